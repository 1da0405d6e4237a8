#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <istream>
#include <vector>

#include <sparsop/base/error.hpp>
#include <sparsop/base/memory.hpp>
#include <sparsop/io/byte_stream.hpp>

namespace sparsop::io::detail {
namespace {

template <class Stored>
void widen_numbers(const char* stored, Index count, double* numbers) {
  for (Index i = 0; i < count; ++i) {
    std::array<char, sizeof(Stored)> raw{};
    std::memcpy(raw.data(), stored + (i * sizeof(Stored)), sizeof(Stored));
    numbers[i] = static_cast<double>(std::bit_cast<Stored>(raw));
  }
}

template <class Stored>
constexpr NumberType stored_as(std::string_view code) {
  return {code, sizeof(Stored), widen_numbers<Stored>};
}

constexpr std::array number_types{
    stored_as<std::uint8_t>("b1"),  stored_as<std::int8_t>("i1"),   stored_as<std::uint8_t>("u1"),
    stored_as<std::int16_t>("i2"),  stored_as<std::uint16_t>("u2"), stored_as<std::int32_t>("i4"),
    stored_as<std::uint32_t>("u4"), stored_as<std::int64_t>("i8"),  stored_as<std::uint64_t>("u8"),
    stored_as<Eigen::half>("f2"),   stored_as<float>("f4"),         stored_as<double>("f8"),
    stored_as<long double>("f16")};

}  // namespace

ByteStream::ByteStream(Index size, std::istream& file)
    : ByteStream(size, [&file](char* bytes, Index count) {
        require(file.read(bytes, count).good(), "it ends early, or cannot be read");
      }) {}

ByteStream::ByteStream(std::string_view bytes)
    : ByteStream(std::ssize(bytes), [bytes](char* copy, Index count) mutable {
        bytes.remove_prefix(bytes.copy(copy, count));
      }) {}

void ByteStream::read(char* bytes, Index count) {
  require(count <= left_, "the file is cut short");
  left_ -= count;
  fill_(bytes, count);
}

// Piece by piece, so that a false size costs nothing.
std::string ByteStream::take(Index count) {
  sparsop::detail::require_memory("the file", 2 * static_cast<double>(count));
  std::string bytes;
  for (Index start = 0; start < count; start = std::ssize(bytes)) {
    bytes.resize(std::min(count, start + (1 << 16)));
    read(&bytes[start], std::ssize(bytes) - start);
  }
  return bytes;
}

const NumberType* number_type(std::string_view code) {
  const auto* type = std::ranges::find(number_types, code, &NumberType::code);
  return type != number_types.end() ? type : nullptr;
}

template <class T>
void read_numbers(ByteStream& bytes, const NumberType& type, std::endian order, T* numbers,
                  Index count, Index step) {
  const Index at_once = std::min<Index>(count, 1 << 13);
  std::vector<char> stored(at_once * type.bytes);
  std::vector<double> wide(at_once);
  for (Index first = 0; first < count; first += at_once) {
    const Index length = std::min(at_once, count - first);
    bytes.read(stored.data(), length * type.bytes);
    for (Index i = 0; order != std::endian::native && i < length; ++i)
      std::reverse(stored.data() + (i * type.bytes), stored.data() + ((i + 1) * type.bytes));
    type.widen(stored.data(), length, wide.data());
    for (Index i = 0; i < length; ++i) numbers[(first + i) * step] = static_cast<T>(wide[i]);
  }
}

template void read_numbers(ByteStream&, const NumberType&, std::endian, float*, Index, Index);
template void read_numbers(ByteStream&, const NumberType&, std::endian, double*, Index, Index);

}  // namespace sparsop::io::detail
