// NIfTI-1 and NIfTI-2 in one file: a header, perhaps extensions, and the voxels, whose first index
// varies fastest.
//
// The NIfTI library gives the headers, their byte swapping and the types. Its routines for files
// are not used: they print, turn NaN into 0, and open a.nii when asked for a.nii.gz.
#include <algorithm>
#include <array>
#include <cmath>
#include <nifti2_io.h>
#include <ostream>

#include <sparsop/io/bytes.hpp>
#include <sparsop/io/entries.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/gzip.hpp>
#include <sparsop/io/numpy/npy.hpp>

namespace sparsop::io::detail {
namespace {

constexpr int nifti_most_axes = 7;

template <class Header>
constexpr std::string_view nifti_magic =
    std::same_as<Header, nifti_1_header> ? std::string_view("n+1\0", 4)
                                         : std::string_view("n+2\0\r\n\032\n", 8);

/// Four bytes after the header say whether extensions follow.
template <class Header>
constexpr int nifti_first_voxel = sizeof(Header) + 4;

void swap_nifti(nifti_1_header& header) { nifti_swap_as_nifti1(&header); }
void swap_nifti(nifti_2_header& header) { nifti_swap_as_nifti2(&header); }

struct VoxelType {
  int code;
  /// The NumberType of a voxel, or of each of its two parts if it is complex.
  std::string_view part;
  int parts = 1;
};

constexpr std::array voxel_types{
    VoxelType{DT_INT8, "i1"},         VoxelType{DT_UINT8, "u1"},
    VoxelType{DT_INT16, "i2"},        VoxelType{DT_UINT16, "u2"},
    VoxelType{DT_INT32, "i4"},        VoxelType{DT_UINT32, "u4"},
    VoxelType{DT_INT64, "i8"},        VoxelType{DT_UINT64, "u8"},
    VoxelType{DT_FLOAT32, "f4"},      VoxelType{DT_FLOAT64, "f8"},
    VoxelType{DT_COMPLEX64, "f4", 2}, VoxelType{DT_COMPLEX128, "f8", 2}};

template <class Header>
Shape nifti_shape(const Header& header) {
  const Index axes = header.dim[0];
  require(axes >= 1 && axes <= nifti_most_axes, "the header gives {} axes, but NIfTI has 1 to {}",
          axes, nifti_most_axes);
  Shape shape;
  for (Index axis = 1; axis <= axes; ++axis) shape.push_back(Index{header.dim[axis]});
  require(std::ranges::min(shape) > 0, "the header gives the shape {}",
          sparsop::detail::shape_text(shape));
  return shape;
}

template <class Header>
Array read_voxels(const Header& header, std::endian order, ByteStream bytes) {
  const int code = header.datatype;
  const auto* type = std::ranges::find(voxel_types, code, &VoxelType::code);
  require(type != voxel_types.end(),
          "voxels of type {} (code {}) are not read; save them as FLOAT32 or FLOAT64",
          nifti_datatype_string(code), code);
  const NumberType& part = *number_type(type->part);
  const Shape shape = nifti_shape(header);
  const Index count = sparsop::detail::checked_size("the header", shape);
  const Index needed =
      sparsop::detail::checked_product("the header", count, type->parts * part.bytes);
  require(needed <= bytes.left(), "an array of {} takes {} bytes but the file holds {}",
          sparsop::detail::shape_text(shape), needed, bytes.left());

  // A slope of 0 or NaN means that the voxels are the values.
  const double slope = header.scl_slope;
  const double intercept = header.scl_inter;
  const bool is_scaled = slope != 0 && std::isfinite(slope) && (slope != 1 || intercept != 0);
  require(!is_scaled || std::isfinite(intercept),
          "the header scales the voxels with the intercept {}", intercept);
  const EntryKind kind{.is_single = part.code == "f4" && !is_scaled,
                       .is_complex = type->parts == 2};
  return filled_array("the array", shape, kind, [&]<class T>(T* voxels) {
    read_numbers(bytes, part, order, real_numbers(voxels), count * type->parts);
    using Real = typename Eigen::NumTraits<T>::Real;
    for (Index k = 0; is_scaled && k < count; ++k)
      voxels[k] = (static_cast<Real>(slope) * voxels[k]) + static_cast<Real>(intercept);
  });
}

template <class Header>
Contents decode_nifti_as(std::string_view bytes, std::endian order) {
  Header header{};
  require(bytes.size() >= sizeof(header), "the file ends inside its header");
  bytes.copy(reinterpret_cast<char*>(&header), sizeof(header));
  if (order != std::endian::native) swap_nifti(header);
  require(std::string_view(header.magic, 4) == nifti_magic<Header>.substr(0, 4),
          "this is not a NIfTI file that holds its own voxels");
  // Some writers leave the offset at 0.
  const double offset =
      header.vox_offset == 0 ? nifti_first_voxel<Header> : static_cast<double>(header.vox_offset);
  require(offset >= nifti_first_voxel<Header> && offset <= static_cast<double>(bytes.size()),
          "the header puts the voxels at byte {}, of {}", offset, bytes.size());
  bytes.remove_prefix(static_cast<std::size_t>(offset));
  return {.values = read_voxels(header, order, ByteStream(bytes)), .header = header};
}

/// The header of the file that the values came from, if they still lie on its grid in space.
template <class Header>
const Header* fitting_header(const Output& output, Shape shape) {
  const auto* header = std::any_cast<Header>(&output.header);
  if (header == nullptr) return nullptr;
  Shape before = nifti_shape(*header);
  before.resize(3, 1);
  shape.resize(3, 1);
  return before == shape ? header : nullptr;
}

/// Voxel size, units and orientation are those of `model`. Without one, a voxel has size 1.
template <class Header>
void write_nifti(const Array& values, const Header* model, std::ostream& out) {
  Header header{};
  if (model != nullptr) header = *model;
  header.sizeof_hdr = sizeof(header);
  std::ranges::copy(nifti_magic<Header>, header.magic);
  header.vox_offset = nifti_first_voxel<Header>;
  // What described the old values does not describe these.
  header.scl_slope = 1;
  header.scl_inter = header.cal_min = header.cal_max = 0;
  header.intent_code = NIFTI_INTENT_NONE;

  Shape dim = values.shape();
  dim.insert(dim.begin(), std::ssize(dim));
  dim.resize(nifti_most_axes + 1, 1);
  for (int axis = 0; axis <= nifti_most_axes; ++axis) {
    header.dim[axis] = static_cast<std::remove_extent_t<decltype(header.dim)>>(dim[axis]);
    if (model == nullptr) header.pixdim[axis] = 1;
  }
  const std::int16_t real_type = values.is_single() ? DT_FLOAT32 : DT_FLOAT64;
  const std::int16_t complex_type = values.is_single() ? DT_COMPLEX64 : DT_COMPLEX128;
  header.datatype = values.is_complex() ? complex_type : real_type;
  values.visit_stored([&]<class T>(const Matrix<T>& voxels) {
    header.bitpix = 8 * sizeof(T);
    out << raw_bytes(&header, 1) << std::string(4, '\0') << raw_bytes(voxels.data(), voxels.size());
  });
}

}  // namespace

Contents decode_nifti(Source& source) {
  if (is_gzip(source.bytes)) source.bytes = gunzip(source.bytes);
  // A header begins with its own size, which tells the version and the byte order.
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    const std::uint64_t size = unsigned_at(source.bytes, 0, 4, order);
    if (size == sizeof(nifti_1_header)) return decode_nifti_as<nifti_1_header>(source.bytes, order);
    if (size == sizeof(nifti_2_header)) return decode_nifti_as<nifti_2_header>(source.bytes, order);
  }
  sparsop::detail::fail("this is not a NIfTI file");
}

void encode_nifti(const Sink& sink) {
  const Variable& volume = sink.variables.front();
  volume.visit_dense([&](const Array& values) {
    const Shape shape = values.shape();
    require(values.size() > 0, "NIfTI has no empty arrays");
    require(std::ssize(shape) <= nifti_most_axes, "NIfTI has at most {} axes, not {}",
            nifti_most_axes, shape.size());
    const auto write = [&](std::ostream& out) {
      // More programs read version 1, but its lengths have 16 bits.
      const auto* model = fitting_header<nifti_2_header>(*volume.output, shape);
      if (model != nullptr || std::ranges::max(shape) > INT16_MAX) {
        write_nifti(values, model, out);
      } else {
        write_nifti(values, fitting_header<nifti_1_header>(*volume.output, shape), out);
      }
    };
    volume.name.extension().ends_with(".gz") ? gzip(sink.out, write) : write(sink.out);
  });
}

}  // namespace sparsop::io::detail
