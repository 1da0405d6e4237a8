#include <algorithm>
#include <charconv>
#include <fstream>

#include <sparsop/base/staged_file.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/numpy/npy.hpp>
#include <sparsop/io/scanners/cfl.hpp>
#include <sparsop/io/scanners/single.hpp>
#include <sparsop/io/text/lines.hpp>

namespace sparsop::io::detail {
namespace {

using CflEntry = std::complex<float>;

constexpr std::string_view cfl_keyword = "# Dimensions";
constexpr std::size_t cfl_most_axes = 16;

/// The path of the pair's file with this extension.
std::filesystem::path cfl_member(const FileName& name, std::string_view extension) {
  return name.extension() == extension ? name.path : partner_of(name).value_or("");
}

std::ifstream open_cfl_member(const std::filesystem::path& path) {
  std::error_code error;
  const bool is_regular = is_regular_file(path, error);
  require(is_regular, "cannot read {}: {}", path.string(),
          error ? error.message() : "it is not a regular file");
  std::ifstream file(path, std::ios::binary);
  require(file.is_open(), "cannot read {}: {}", path.string(),
          sparsop::detail::last_system_error());
  return file;
}

/// The whole lines of the first 64 KiB. The dimensions come first, and notes follow them.
std::string cfl_header_text(const std::filesystem::path& path) {
  std::string text(1 << 16, '\0');
  std::ifstream file = open_cfl_member(path);
  text.resize(file.read(text.data(), std::ssize(text)).gcount());
  if (!file.eof()) text.resize(text.rfind('\n') + 1);
  return text;
}

}  // namespace

Shape parse_cfl_header(std::string_view text) {
  Lines lines(text);
  do {
    require(!lines.has_ended(), "this is not a header of BART, which has the line '{}'",
            cfl_keyword);
  } while (trimmed(lines.take().text) != cfl_keyword);
  const std::string_view lengths = trimmed(lines.take().text);
  require(!lengths.empty(), "the header lists no dimensions");
  Cells cells;
  split(lengths, ' ', cells);
  Shape shape;
  for (const std::string_view cell : cells) {
    const auto [end, error] = std::from_chars(cell.begin(), cell.end(), shape.emplace_back());
    require(error == std::errc() && end == cell.end() && shape.back() > 0,
            "the dimension {} in the header is not a length", quoted_cell(cell));
  }
  while (shape.size() > 1 && shape.back() == 1) shape.pop_back();
  sparsop::detail::checked_size("the header", shape);
  return shape;
}

std::string cfl_header(const Shape& shape) {
  std::string text = fmt::format("{}\n", cfl_keyword);
  for (const Index length : shape) text += fmt::format("{} ", length);
  return text + '\n';
}

Contents decode_cfl(Source& source) {
  const Shape shape = parse_cfl_header(cfl_header_text(cfl_member(source, ".hdr")));
  const Index count = sparsop::detail::checked_size("the header", shape);
  const Index bytes = sparsop::detail::checked_product("the header", count, sizeof(CflEntry));
  const std::filesystem::path path = cfl_member(source, ".cfl");
  std::ifstream file = open_cfl_member(path);
  const Index held = file.seekg(0, std::ios::end).tellg();
  require(held == bytes, "a {} array takes {} bytes but {} holds {}",
          sparsop::detail::shape_text(shape), bytes, path.string(), held);
  const ByteStream entries(held, file.seekg(0));
  return {npy_entries({.type = "c8", .fortran_order = true, .shape = shape}, entries)};
}

void encode_cfl(const Sink& sink) {
  sink.variables.front().visit_dense([&](const Array& values) {
    require_single_range(values);
    values.visit_stored([&]<class T>(const Matrix<T>& entries) {
      constexpr Index at_once = 1 << 13;
      for (Index first = 0; first < entries.size(); first += at_once) {
        const In<T> given(entries.data() + first, std::min(at_once, entries.size() - first));
        const Vector<CflEntry> piece = given.template cast<CflEntry>();
        sink.out << raw_bytes(piece.data(), piece.size());
      }
    });
  });
}

void encode_cfl_header(const Sink& sink) {
  sink.variables.front().visit([&](const auto& values) {
    const auto* dense = std::get_if<Array>(&sink.variables.front().output->contents);
    const Shape shape = dense != nullptr ? dense->shape() : Shape{values.rows(), values.cols()};
    require(values.rows() > 0 && values.cols() > 0, "BART has no empty arrays");
    require(shape.size() <= cfl_most_axes, "BART's arrays have at most {} axes, not {}",
            cfl_most_axes, shape.size());
    sink.out << cfl_header(shape);
  });
}

/// Analyze and ENVI give their headers the same extension.
void check_cfl_header_output(const FileName& name) {
  require(name.options.empty(), "a .hdr file takes no options");
  std::error_code ignored;
  if (!is_regular_file(name.path, ignored) || is_empty(name.path, ignored)) return;
  require(cfl_header_text(name.path).find(cfl_keyword) != std::string::npos,
          "it is the header of another format, and would be lost; name another file");
}

}  // namespace sparsop::io::detail
