// Arrays as HDF5 datasets, with booleans and complex numbers in the types that h5py gives them.
#include <algorithm>
#include <cstdint>

#include <sparsop/base/staged_file.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/hdf5/dataset.hpp>

namespace sparsop::io::detail {
namespace {

Hdf5Handle stored_type(const Array& values) {
  if (!values.is_mask()) return hdf5_scalar({values.is_single(), values.is_complex()}, {"r", "i"});
  Hdf5Handle type(H5Tenum_create(H5T_NATIVE_INT8));
  for (const std::int8_t truth : std::array<std::int8_t, 2>{0, 1})
    check_hdf5(H5Tenum_insert(type, truth != 0 ? "TRUE" : "FALSE", &truth));
  return type;
}

Hdf5Handle create_dataset(hid_t file, const std::string& path, hid_t type, const Shape& shape) {
  const Hdf5Handle link(H5Pcreate(H5P_LINK_CREATE));
  check_hdf5(H5Pset_create_intermediate_group(link, 1));
  check_hdf5(H5Pset_char_encoding(link, H5T_CSET_UTF8));
  const Hdf5Handle properties(H5Pcreate(H5P_DATASET_CREATE));
  check_hdf5(H5Pset_obj_track_times(properties, false));
  return Hdf5Handle(
      H5Dcreate2(file, path.c_str(), type, hdf5_space(shape), link, properties, H5P_DEFAULT));
}

void write_dataset(hid_t file, const std::string& path, const Array& values) {
  const Hdf5Handle type = stored_type(values);
  const Hdf5Handle dataset = create_dataset(file, path, type, values.shape());
  const auto write = [&](const Slab& slab, const void* part) {
    check_hdf5(H5Dwrite(dataset, type, hdf5_space(slab.lengths), hdf5_selection(dataset, slab),
                        H5P_DEFAULT, part));
  };
  values.visit_stored([&]<class T>(const Matrix<T>& entries) {
    write_in_c_order<T>(entries.data(), values.shape(), [&](const Slab& slab, const T* part) {
      values.is_mask() ? write(slab, truth_bytes(part, slab.size).data()) : write(slab, part);
    });
  });
  // Closing it would write its last entries too, but hide a failure.
  check_hdf5(H5Dflush(dataset));
}

/// At least what the array takes in the file, with its groups.
double hdf5_room(const std::string& path, const Array& values) {
  constexpr Index for_an_object = 4096;
  const Index objects = 2 + std::ranges::count(path, '/');
  const auto entry = static_cast<Index>(H5Tget_size(stored_type(values)));
  return static_cast<double>((values.size() * entry) + (objects * for_an_object) +
                             (2 * std::ssize(path)));
}

const Array& dense_values(const Variable& variable) {
  const auto* values = std::get_if<Array>(&variable.output->contents);
  if (values == nullptr)
    sparsop::detail::fail("HDF5 has no sparse matrices; write a .npz, .mat or .mtx file");
  return *values;
}

}  // namespace

void encode_hdf5(const Sink& sink) {
  const Hdf5Session session;
  // HDF5 cannot close a file on a full disk, so the room is claimed beforehand.
  double bytes = 0;
  for (const Variable& variable : sink.variables)
    bytes += hdf5_room(written_name(variable.name), dense_values(variable));
  sparsop::detail::claim_room(sink.path, bytes);

  const Hdf5Handle file(H5Fcreate(sink.path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT));
  for (const Variable& variable : sink.variables)
    write_dataset(file, written_name(variable.name), dense_values(variable));
  check_hdf5(H5Fflush(file, H5F_SCOPE_LOCAL));
}

}  // namespace sparsop::io::detail
