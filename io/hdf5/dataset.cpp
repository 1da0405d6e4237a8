#include <algorithm>
#include <cstring>
#include <memory>

#include <sparsop/base/text.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/hdf5/dataset.hpp>

namespace sparsop::io::detail {
namespace {

using Hdf5Lengths = std::array<hsize_t, H5S_MAX_RANK>;

Hdf5Lengths hdf5_lengths(const Shape& shape) {
  Hdf5Lengths lengths{};
  std::ranges::copy(shape, lengths.begin());
  return lengths;
}

/// Of a compound type or an enumeration.
std::string member_name(hid_t type, unsigned member) {
  const std::unique_ptr<char, herr_t (*)(void*)> name(H5Tget_member_name(type, member),
                                                      H5free_memory);
  return name != nullptr ? name.get() : "";
}

bool is_short_float(hid_t type) {
  return H5Tget_class(type) == H5T_FLOAT && H5Tget_size(type) <= sizeof(float);
}

bool is_real_number(hid_t type) {
  return H5Tget_class(type) == H5T_FLOAT || H5Tget_class(type) == H5T_INTEGER;
}

void require_filters(hid_t properties, const std::string& path) {
  for (int i = 0; i < H5Pget_nfilters(properties); ++i) {
    std::array<char, 64> name{};
    const H5Z_filter_t filter =
        H5Pget_filter2(properties, i, nullptr, nullptr, nullptr, name.size(), name.data(), nullptr);
    const std::string_view words = name.data();
    require(filter < 0 || H5Zfilter_avail(filter) > 0,
            "{} needs HDF5's filter {} ({}), which is not installed; set HDF5_PLUGIN_PATH to a "
            "folder with its plugin, or compress with gzip",
            path, filter, words.empty() ? "unnamed" : words.substr(0, words.find(';')));
  }
}

}  // namespace

Hdf5Handle hdf5_scalar(EntryKind kind, const PartNames& parts) {
  const hid_t real = kind.is_single || kind.is_mask ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
  if (!kind.is_complex) return Hdf5Handle(H5Tcopy(real));
  Hdf5Handle pair(H5Tcreate(H5T_COMPOUND, 2 * H5Tget_size(real)));
  check_hdf5(H5Tinsert(pair, parts[0].c_str(), 0, real));
  check_hdf5(H5Tinsert(pair, parts[1].c_str(), H5Tget_size(real), real));
  return pair;
}

Hdf5Handle hdf5_space(const Shape& shape) {
  return Hdf5Handle(
      H5Screate_simple(static_cast<int>(shape.size()), hdf5_lengths(shape).data(), nullptr));
}

Hdf5Handle hdf5_selection(hid_t dataset, const Slab& slab) {
  Hdf5Handle space(H5Dget_space(dataset));
  check_hdf5(H5Sselect_hyperslab(space, H5S_SELECT_SET, hdf5_lengths(slab.start).data(), nullptr,
                                 hdf5_lengths(slab.lengths).data(), nullptr));
  return space;
}

Hdf5Dataset::Hdf5Dataset(const Hdf5File& file, std::string path)
    : path_(std::move(path)),
      file_bytes_(file.bytes()),
      dataset_(file.open(path_)),
      properties_(H5Dget_create_plist(dataset_)),
      obstacle_(inspect()) {}

Array Hdf5Dataset::read() const {
  if (shape_.size() == 1) return read_reversed();
  require_readable();
  return filled_array(path_, shape_, kind_, [&]<class T>(T* entries) {
    read_in_c_order<T>(entries, shape_, chunk(), [&](const Slab& slab, T* part) {
      read_into(part, slab.size, hdf5_selection(dataset_, slab), hdf5_space(slab.lengths));
    });
  });
}

Array Hdf5Dataset::read_reversed() const {
  require_readable();
  const Index count = sparsop::detail::entry_count(path_, shape_);
  return filled_array(path_, {shape_.rbegin(), shape_.rend()}, kind_,
                      [&](void* entries) { read_into(entries, count, H5S_ALL, H5S_ALL); });
}

/// Sets the shape and the kind, and returns the obstacle.
std::string Hdf5Dataset::inspect() {
  // Even to give the size of a virtual dataset, HDF5 may open its sources.
  if (H5Pget_layout(properties_) == H5D_VIRTUAL) return "a virtual view of other datasets";
  if (H5Pget_external_count(properties_) > 0) return "data that is stored in other files";
  const Hdf5Handle space(H5Dget_space(dataset_));
  if (H5Sget_simple_extent_type(space) == H5S_NULL) return "nothing";
  Hdf5Lengths lengths{};
  const int axes = H5Sget_simple_extent_dims(space, lengths.data(), nullptr);
  check_hdf5(axes);
  shape_ = axes > 0 ? Shape(lengths.begin(), lengths.begin() + axes) : Shape{1};
  return inspect_type(Hdf5Handle(H5Dget_type(dataset_)));
}

std::string Hdf5Dataset::inspect_type(hid_t type) {
  kind_.is_single = is_short_float(type);
  const H5T_class_t family = H5Tget_class(type);
  if (family == H5T_ENUM) {
    // h5py's booleans.
    kind_.is_mask = H5Tget_nmembers(type) == 2 && member_name(type, 0) == "FALSE" &&
                    member_name(type, 1) == "TRUE";
  }
  if (family == H5T_ENUM || is_real_number(type)) return {};
  if (family == H5T_STRING) return "text";
  if (family != H5T_COMPOUND) return "entries that are not numbers";

  kind_ = {.is_single = true, .is_complex = true};
  for (unsigned i = 0; i < 2 && H5Tget_nmembers(type) == 2; ++i) {
    const Hdf5Handle part(H5Tget_member_type(type, i));
    if (!is_real_number(part)) break;
    kind_.is_single = kind_.is_single && is_short_float(part);
    const std::string name = member_name(type, i);
    const std::string word = sparsop::detail::lower_case(name);
    if (word == "real" || word == "re" || word == "r") parts_[0] = name;
    if (word == "imag" || word == "im" || word == "i") parts_[1] = name;
  }
  return parts_[0].empty() || parts_[1].empty() ? "records other than complex numbers" : "";
}

// What was never written takes no room and reads as the fill value, so a file of any size may hold
// a small dataset.
void Hdf5Dataset::require_readable() const {
  require(obstacle_.empty(), "{} cannot be read: it holds {}", path_, obstacle_);
  constexpr double always_possible = 0x1p24;
  double most = std::max(best_compression * file_bytes_, always_possible);
  const auto stored = static_cast<double>(H5Dget_storage_size(dataset_));
  if (stored > 0 && H5Pget_layout(properties_) != H5D_CHUNKED) {
    most = std::min(stored, file_bytes_) /
           static_cast<double>(H5Tget_size(Hdf5Handle(H5Dget_type(dataset_))));
  }
  require(static_cast<double>(sparsop::detail::entry_count(path_, shape_)) <= most,
          "{} claims to be {}, more than the file holds", path_,
          sparsop::detail::shape_text(shape_));
}

Shape Hdf5Dataset::chunk() const {
  if (H5Pget_layout(properties_) != H5D_CHUNKED) return {};
  Hdf5Lengths lengths{};
  check_hdf5(H5Pget_chunk(properties_, H5S_MAX_RANK, lengths.data()));
  return {lengths.begin(), lengths.begin() + std::ssize(shape_)};
}

void Hdf5Dataset::read_into(void* entries, Index count, hid_t selection, hid_t memory) const {
  const Hdf5Handle scalar = hdf5_scalar(kind_, parts_);
  // Without a fill value, HDF5 passes over the entries that were never written.
  H5D_fill_time_t time{};
  H5D_fill_value_t value{};
  check_hdf5(H5Pget_fill_time(properties_, &time));
  check_hdf5(H5Pfill_value_defined(properties_, &value));
  if (time == H5D_FILL_TIME_NEVER || value == H5D_FILL_VALUE_UNDEFINED)
    std::memset(entries, 0, count * H5Tget_size(scalar));

  if (H5Dread(dataset_, scalar, memory, selection, H5P_DEFAULT, entries) >= 0) return;
  const std::string fault = hdf5_fault();
  require_filters(properties_, path_);
  sparsop::detail::fail("{} is damaged ({})", path_, fault);
}

}  // namespace sparsop::io::detail
