#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

#include <sparsop/base/memory.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/numpy/npy.hpp>
#include <sparsop/io/text/lines.hpp>

namespace sparsop::io::detail {
namespace {

using sparsop::detail::checked_product;
using sparsop::detail::fail;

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

template <class T>
auto load_entry(const char* bytes, bool big_endian) {
  if constexpr (Eigen::NumTraits<T>::IsComplex) {
    using Real = typename T::value_type;
    return Complex(load_entry<Real>(bytes, big_endian),
                   load_entry<Real>(bytes + sizeof(Real), big_endian));
  } else if constexpr (std::same_as<T, bool>) {
    return *bytes != 0;
  } else {
    std::array<char, sizeof(T)> raw{};
    std::copy_n(bytes, sizeof(T), raw.begin());
    if (big_endian) std::ranges::reverse(raw);
    return static_cast<double>(std::bit_cast<T>(raw));
  }
}

template <class T>
Array decode_entries(const NpyHeader& header, std::string_view data) {
  const Index rows = header.shape.empty() ? 1 : header.shape[0];
  const Index cols = header.shape.size() == 2 ? header.shape[1] : 1;
  const Index needed = checked_product("shape", checked_product("shape", rows, cols), sizeof(T));
  require(std::max(rows, cols) <= Index{1} << 53, "the size {} x {} is too large", rows, cols);
  require(std::ssize(data) == needed, "a {} x {} array takes {} bytes but the file holds {}", rows,
          cols, needed, data.size());

  using Wide = decltype(load_entry<T>(nullptr, false));
  sparsop::detail::require_memory("the array", static_cast<double>(rows * cols) * (8 + sizeof(T)));
  Matrix<Wide> values(rows, cols);
  for (Index k = 0; k < values.size(); ++k) {
    Wide& entry = header.fortran_order ? values(k) : values(k / cols, k % cols);
    entry = load_entry<T>(data.data() + (k * sizeof(T)), header.big_endian);
  }
  if constexpr (std::same_as<T, bool>) {
    return header.shape.size() == 2 ? Array(values) : Array(values.col(0));
  } else {
    return Array::owning(std::move(values), header.shape.size() < 2);
  }
}

struct Type {
  std::string_view code;
  Array (*decode)(const NpyHeader&, std::string_view);
};

constexpr std::array types{Type{"b1", decode_entries<bool>},
                           Type{"i1", decode_entries<std::int8_t>},
                           Type{"u1", decode_entries<std::uint8_t>},
                           Type{"i2", decode_entries<std::int16_t>},
                           Type{"u2", decode_entries<std::uint16_t>},
                           Type{"i4", decode_entries<std::int32_t>},
                           Type{"u4", decode_entries<std::uint32_t>},
                           Type{"i8", decode_entries<std::int64_t>},
                           Type{"u8", decode_entries<std::uint64_t>},
                           Type{"f4", decode_entries<float>},
                           Type{"f8", decode_entries<double>},
                           Type{"c8", decode_entries<std::complex<float>>},
                           Type{"c16", decode_entries<Complex>},
                           Type{"f2", decode_entries<Eigen::half>},
                           Type{"f16", decode_entries<long double>},
                           Type{"c32", decode_entries<std::complex<long double>>}};

const Type& type_of(const NpyHeader& header) {
  require(header.type != "O",
          "it holds Python objects, which are never read; save an array of numbers");
  const auto* type = std::ranges::find(types, header.type, &Type::code);
  if (type == types.end())
    fail("entries of type {} are not numbers; save the array as float64", quoted_cell(header.type));
  return *type;
}

}  // namespace

NpyHeader take_npy_header(std::string_view& bytes) {
  require(bytes.starts_with(magic) && bytes.size() >= magic.size() + 6, "this is not a .npy file");
  const int version = static_cast<unsigned char>(bytes[magic.size()]);
  require(version >= 1 && version <= 3, "version {} of the .npy format is not supported", version);
  bytes.remove_prefix(magic.size() + 2);
  const std::size_t length_bytes = version == 1 ? 2 : 4;
  std::size_t length = 0;
  for (std::size_t i = length_bytes; i-- > 0;) {
    length = (length * 256) + static_cast<unsigned char>(bytes[i]);
  }
  bytes.remove_prefix(length_bytes);
  require(length <= bytes.size(), "the file ends inside its .npy header");
  const std::string_view dictionary = bytes.substr(0, length);
  bytes.remove_prefix(length);

  const std::string_view type = field(dictionary, "descr");
  require(type.size() > 2 && (type[0] == '\'' || type[0] == '"'),
          "structured arrays are not supported; save one numeric field");
  require(std::string_view("<>|=").find(type[1]) != std::string_view::npos,
          "the type in the .npy header has no byte order");
  const std::string_view order = field(dictionary, "fortran_order");
  require(order.starts_with("True") || order.starts_with("False"),
          "the order in the .npy header is damaged");
  return {.type = type.substr(2, type.find(type[0], 2) - 2),
          .big_endian = type[1] == '>',
          .fortran_order = order.starts_with("True"),
          .shape = parse_shape(field(dictionary, "shape"))};
}

Index npy_entry_bytes(const NpyHeader& header) {
  const std::string_view digits = type_of(header).code.substr(1);
  return std::stoi(std::string(digits));
}

Array npy_entries(const NpyHeader& header, std::string_view data) {
  const Type& type = type_of(header);
  require(header.shape.size() <= 2,
          "the array has {} dimensions; save a vector, as ravel(order='F'), or a matrix",
          header.shape.size());
  return type.decode(header, data);
}

std::string npy_header(std::string_view type, const std::vector<Index>& shape) {
  std::string lengths;
  for (const Index length : shape) lengths += fmt::format("{},", length);
  const std::string dictionary =
      fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}), }}", type,
                  shape.size() > 1 ? "True" : "False", lengths);
  // The data starts at a multiple of 64 bytes, and 128 holds the header of any two sizes.
  constexpr int length = 128 - magic.size() - 4;
  return fmt::format("{}{:c}{:c}{:c}{:c}{:{}}\n", magic, 1, 0, length, 0, dictionary, length - 1);
}

void write_npy(const Array& values, std::ostream& out) {
  const std::vector<Index> shape =
      values.is_flat() ? std::vector{values.size()} : std::vector{values.rows(), values.cols()};
  const auto write = [&](std::string_view type, const auto& entries) {
    out << npy_header(type, shape) << raw_bytes(entries.data(), entries.size());
  };
  if (values.is_mask()) {
    write("|b1", Matrix<bool>(values.matrix().cast<bool>()));
  } else {
    values.visit(
        [&](const auto& entries) { write(values.is_complex() ? "<c16" : "<f8", entries); });
  }
}

Contents decode_npy(Source& file) {
  std::string_view bytes = file.bytes;
  const NpyHeader header = take_npy_header(bytes);
  return {npy_entries(header, bytes)};
}

void encode_npy(const Sink& sink) {
  sink.variables.front().visit_dense([&](const Array& values) { write_npy(values, sink.out); });
}

}  // namespace sparsop::io::detail
