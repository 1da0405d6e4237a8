#include <algorithm>
#include <array>

#include <sparsop/base/text.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/text/lines.hpp>

namespace sparsop::io::detail {
namespace {

constexpr Format table_format(std::string_view name) {
  return {.name = name,
          .decode = decode_table,
          .encode = encode_table,
          .check_output = check_table_output,
          .reads_options = true};
}

constexpr Format nifti_format(std::string_view name) {
#ifdef SPARSOP_WITHOUT_NIFTI
  return {.name = name, .decode = nullptr, .missing = SPARSOP_WITHOUT_NIFTI};
#else
  return {name, decode_nifti, encode_nifti};
#endif
}

constexpr Format segy_format(std::string_view name) {
#ifdef SPARSOP_WITHOUT_SEGY
  return {.name = name, .decode = nullptr, .missing = SPARSOP_WITHOUT_SEGY};
#else
  return {.name = name,
          .decode = decode_segy,
          .encode = encode_segy,
          .needs_bytes = false,
          .reads_options = true,
          .is_for_signals = true};
#endif
}

constexpr Format hdf5_format(std::string_view name) {
  return {.name = name,
          .decode = decode_hdf5,
          .encode = encode_hdf5,
          .list = list_hdf5,
          .needs_bytes = false,
          .has_groups = true};
}

constexpr std::array formats{
    Format{.name = ".npy", .decode = decode_npy, .encode = encode_npy, .needs_bytes = false},
    Format{".npz", decode_npz, encode_npz, check_npz_output, list_npz, false},
    Format{".mat", decode_mat, encode_mat, check_mat_output, list_mat, false},
    hdf5_format(".h5"),
    hdf5_format(".hdf5"),
    hdf5_format(".hdf"),
    hdf5_format(".he5"),
    hdf5_format(".nxs"),
    Format{".mtx", decode_matrix_market, encode_matrix_market},
    Format{".mtx.gz", decode_matrix_market, encode_matrix_market},
    nifti_format(".nii"),
    nifti_format(".nii.gz"),
    segy_format(".sgy"),
    segy_format(".segy"),
    Format{.name = ".cfl",
           .decode = decode_cfl,
           .encode = encode_cfl,
           .needs_bytes = false,
           .partner = ".hdr"},
    Format{.name = ".hdr",
           .decode = decode_cfl,
           .encode = encode_cfl_header,
           .check_output = check_cfl_header_output,
           .needs_bytes = false,
           .partner = ".cfl"},
    table_format(".csv"),
    table_format(".tsv"),
    table_format(".txt"),
    table_format(".dat"),
    Format{".png", decode_png},
    Format{".jpg", decode_jpeg},
    Format{".jpeg", decode_jpeg},
    Format{.name = ".tif", .decode = decode_tiff, .needs_bytes = false},
    Format{.name = ".tiff", .decode = decode_tiff, .needs_bytes = false},
    Format{".bmp", decode_bmp},
    Format{".pgm", decode_netpbm},
    Format{".ppm", decode_netpbm},
    Format{".pnm", decode_netpbm},
    Format{".wav", decode_wav}};

}  // namespace

void Variable::visit_dense(const std::function<void(const Array&)>& visitor) const {
  const auto* dense = std::get_if<Array>(&output->contents);
  dense != nullptr ? visitor(*dense) : visitor(std::get<SparseArray>(output->contents).dense());
}

FileName parse_file_name(const std::filesystem::path& given) {
  return parse_file_name(given, [](std::string_view extension) {
    const auto* format = std::ranges::find(formats, extension, &Format::name);
    if (format == formats.end()) return Suffix::none;
    return format->has_groups ? Suffix::path : Suffix::variable_and_options;
  });
}

const Format& format_of(const FileName& name, Use use) {
  const std::string extension = name.extension();
  std::vector<std::string> usable;
  for (const Format& format : formats) {
    require(format.name != extension || format.missing.empty(),
            "{}: this build of sparsop leaves out {} files; install {} and build it again",
            name.path.string(), extension, format.missing);
    if (use == Use::writing ? format.encode == nullptr : format.decode == nullptr) continue;
    if (format.name == extension) return format;
    usable.emplace_back(format.name);
  }
  const bool is_workbook = extension.starts_with(".xls") || extension == ".ods";
  sparsop::detail::fail("{}: unknown file format{}; {}the name must end in one of {}",
                        name.path.string(), use == Use::writing ? " for writing an array" : "",
                        is_workbook && use == Use::reading ? "save the sheet as CSV, since " : "",
                        sparsop::detail::joined(usable));
}

std::optional<std::filesystem::path> partner_of(const FileName& name) {
  const auto* format = std::ranges::find(formats, name.extension(), &Format::name);
  if (format == formats.end() || format->partner.empty()) return std::nullopt;
  std::string partner(format->partner);
  if (name.path.extension() != format->name) {  // X.CFL goes with X.HDR.
    for (char& letter : partner)
      letter = letter == '.' ? '.' : static_cast<char>(letter - 'a' + 'A');
  }
  return std::filesystem::path(name.path).replace_extension(partner);
}

std::string choose_variable(const FileName& file, const std::vector<std::string>& names) {
  require(!names.empty(), "the file holds no variable");
  if (file.variable.empty()) {
    require(names.size() == 1, "it holds {}; choose one, as in {}:{}",
            sparsop::detail::joined(names), file.path.filename().string(), names[0]);
    return names[0];
  }
  if (std::ranges::count(names, file.variable) == 0)
    sparsop::detail::fail_unknown("variable", file.variable, names);
  return file.variable;
}

bool is_identifier(std::string_view name) {
  const auto is_letter = [](char c) { return (c | ' ') >= 'a' && (c | ' ') <= 'z'; };
  constexpr std::size_t longest = 63;
  return !name.empty() && name.size() <= longest && is_letter(name[0]) &&
         std::ranges::all_of(name, [&](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
}

std::string written_name(const FileName& file) {
  if (!file.variable.empty()) return file.variable;
  const std::string stem = file.path.stem().string();
  return is_identifier(stem) ? stem : "x";
}

void require_two_axes(const Array& values, std::string_view format) {
  const Shape shape = values.shape();
  require(shape.size() <= 2, "{} has two axes, but the array is {}; write a .npy, .mat or .h5 file",
          format, sparsop::detail::shape_text(shape));
}

SparseArray as_mask(const SparseArray& values) {
  return values.visit([]<class T>(const sparsop::detail::Sparse<T>& M) {
    return SparseArray(M.unaryExpr([](const T& entry) { return entry != T(0); }));
  });
}

}  // namespace sparsop::io::detail

bool sparsop::io::can_hold_array(const std::filesystem::path& path) {
  const std::string extension = detail::parse_file_name(path).extension();
  const auto* format = std::ranges::find(detail::formats, extension, &detail::Format::name);
  return format != detail::formats.end() && (format->encode != nullptr || !format->missing.empty());
}
