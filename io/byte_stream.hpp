// Bytes and binary numbers that are read in order, so that a large file is never held whole.
#pragma once

#include <bit>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

#include <sparsop/base/types.hpp>

namespace sparsop::io::detail {

class ByteStream {
 public:
  /// `fill` gives exactly so many of the next bytes, or throws.
  ByteStream(Index size, std::function<void(char*, Index)> fill)
      : left_(size), fill_(std::move(fill)) {}
  ByteStream(Index size, std::istream& file);
  ByteStream(std::string_view bytes);

  Index left() const { return left_; }
  void read(char* bytes, Index count);
  std::string take(Index count);

 private:
  Index left_;
  std::function<void(char*, Index)> fill_;
};

struct NumberType {
  /// As in NumPy: b for boolean, i, u or f, and then the size.
  std::string_view code;
  Index bytes;
  void (*widen)(const char* stored, Index count, double* numbers);
};

/// Null if there is no such type of real number.
const NumberType* number_type(std::string_view code);

/// Reads `count` numbers into every `step`-th place. T is float or double.
template <class T>
void read_numbers(ByteStream& bytes, const NumberType& type, std::endian order, T* numbers,
                  Index count, Index step = 1);

/// The entries as real numbers, of which a complex entry has two.
template <class T>
auto* real_numbers(T* entries) {
  return reinterpret_cast<typename Eigen::NumTraits<T>::Real*>(entries);
}

}  // namespace sparsop::io::detail
