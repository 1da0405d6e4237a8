#include <algorithm>
#include <bit>
#include <charconv>
#include <ostream>
#include <string>
#include <vector>

#include <sparsop/io/bytes.hpp>
#include <sparsop/io/entries.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/numpy/npy.hpp>
#include <sparsop/io/slabs.hpp>
#include <sparsop/io/text/lines.hpp>

namespace sparsop::io::detail {
namespace {

static_assert(std::endian::native == std::endian::little);
constexpr std::string_view magic = "\x93NUMPY";

/// The text after "'key':" in the dictionary.
std::string_view field(std::string_view dictionary, std::string_view key) {
  const std::size_t colon = dictionary.find(':', dictionary.find(key));
  const std::size_t start = dictionary.find_first_not_of(": ", colon);
  require(start != std::string_view::npos, "the .npy header has no {}", key);
  return dictionary.substr(start);
}

std::vector<Index> parse_shape(std::string_view text) {
  require(text.starts_with('('), "the shape in the .npy header is not a tuple");
  std::vector<Index> shape;
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of("(, L"), text.size()));
    if (text.starts_with(')')) return shape;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), shape.emplace_back());
    require(error == std::errc() && shape.back() >= 0, "the shape in the .npy header is damaged");
    text = {end, text.end()};
  }
}

bool is_complex(const NpyHeader& header) { return header.type.starts_with('c'); }

/// The type of an entry, or of each part of a complex one.
const NumberType& part_type(const NpyHeader& header) {
  require(header.type != "O",
          "it holds Python objects, which are never read; save an array of numbers");
  std::string_view code = header.type;
  if (code == "c8") code = "f4";
  if (code == "c16") code = "f8";
  if (code == "c32") code = "f16";
  if (const NumberType* type = number_type(code)) return *type;
  sparsop::detail::fail("entries of type {} are not numbers; save the array as float64",
                        quoted_cell(header.type));
}

Shape array_shape(const NpyHeader& header) {
  return header.shape.empty() ? Shape{1} : header.shape;
}

}  // namespace

NpyHeader take_npy_header(ByteStream& bytes) {
  require(bytes.left() >= std::ssize(magic) + 6 && bytes.take(magic.size()) == magic,
          "this is not a .npy file");
  const int version = static_cast<unsigned char>(bytes.take(2)[0]);
  require(version >= 1 && version <= 3, "version {} of the .npy format is not supported", version);
  const int width = version == 1 ? 2 : 4;
  const auto length =
      static_cast<Index>(unsigned_at(bytes.take(width), 0, width, std::endian::little));
  require(length <= bytes.left(), "the file ends inside its .npy header");
  const std::string dictionary = bytes.take(length);

  const std::string_view type = field(dictionary, "descr");
  require(type.size() > 2 && (type[0] == '\'' || type[0] == '"'),
          "structured arrays are not supported; save one numeric field");
  require(std::string_view("<>|=").find(type[1]) != std::string_view::npos,
          "the type in the .npy header has no byte order");
  const std::string_view order = field(dictionary, "fortran_order");
  require(order.starts_with("True") || order.starts_with("False"),
          "the order in the .npy header is damaged");
  return {.type = std::string(type.substr(2, type.find(type[0], 2) - 2)),
          .big_endian = type[1] == '>',
          .fortran_order = order.starts_with("True"),
          .shape = parse_shape(field(dictionary, "shape"))};
}

Index npy_entry_bytes(const NpyHeader& header) {
  return part_type(header).bytes * (is_complex(header) ? 2 : 1);
}

void require_npy_size(const NpyHeader& header, Index data_bytes) {
  const Shape shape = array_shape(header);
  const Index needed = sparsop::detail::checked_product(
      "shape", sparsop::detail::entry_count("shape", shape), npy_entry_bytes(header));
  require(data_bytes == needed, "an array of {} takes {} bytes but the file holds {}",
          sparsop::detail::shape_text(shape), needed, data_bytes);
}

Array npy_entries(const NpyHeader& header, ByteStream data) {
  require_npy_size(header, data.left());
  const NumberType& type = part_type(header);
  const EntryKind kind{.is_single = type.code == "f2" || type.code == "f4",
                       .is_complex = is_complex(header),
                       .is_mask = type.code == "b1"};
  return filled_array("the array", array_shape(header), kind, [&]<class T>(T* entries) {
    const auto read = [&](T* part, Index length) {
      read_numbers(data, type, header.big_endian ? std::endian::big : std::endian::little,
                   real_numbers(part), length * (kind.is_complex ? 2 : 1));
    };
    if (header.fortran_order || header.shape.size() < 2) {
      read(entries, data.left() / npy_entry_bytes(header));
    } else {
      read_in_c_order<T>(entries, header.shape, {},
                         [&](const Slab& slab, T* part) { read(part, slab.size); });
    }
  });
}

Array read_npy(ByteStream bytes) {
  const NpyHeader header = take_npy_header(bytes);
  return npy_entries(header, std::move(bytes));
}

std::string npy_header(std::string_view type, const Shape& shape) {
  std::string lengths;
  for (const Index length : shape) lengths += fmt::format("{},", length);
  const std::string dictionary =
      fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}), }}", type,
                  shape.size() > 1 ? "True" : "False", lengths);
  // Spaces and a line end follow, so that the data starts at a multiple of 64 bytes.
  constexpr std::size_t before = magic.size() + 4;
  const std::size_t length = ((before + dictionary.size() + 64) / 64 * 64) - before;
  return fmt::format("{}{:c}{:c}{}{}{:{}}\n", magic, 1, 0, static_cast<char>(length % 256),
                     static_cast<char>(length / 256), dictionary, length - 1);
}

NpyPieces npy_pieces(const Array& values) {
  return values.visit_stored([&]<class T>(const Matrix<T>& entries) -> NpyPieces {
    if (values.is_mask())
      return {npy_header("|b1", values.shape()) + truth_bytes(entries.data(), entries.size())};
    const std::string type = fmt::format("<{}{}", ComplexScalar<T> ? 'c' : 'f', sizeof(T));
    return {npy_header(type, values.shape()), raw_bytes(entries.data(), entries.size())};
  });
}

Contents decode_npy(Source& file) { return {read_npy(file.stream())}; }

void encode_npy(const Sink& sink) {
  sink.variables.front().visit_dense([&](const Array& values) {
    const NpyPieces pieces = npy_pieces(values);
    sink.out << pieces.front << pieces.rest;
  });
}

}  // namespace sparsop::io::detail
