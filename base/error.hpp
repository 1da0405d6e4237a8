#pragma once

#include <cstddef>
#include <stdexcept>
#include <string_view>

#include <fmt/core.h>

namespace sparsop {

/// Thrown for misuse and bad data. Not converging is a status in the result, never an exception.
class Error : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

namespace detail {

[[noreturn]] void throw_error(fmt::string_view format, fmt::format_args arguments);

template <class... Args>
[[noreturn]] void fail(fmt::format_string<const Args&...> format, const Args&... arguments) {
  throw_error(format, fmt::make_format_args(arguments...));
}

/// a * b and a + b for sizes, or an Error that names `who` if the result would overflow.
std::ptrdiff_t checked_product(std::string_view who, std::ptrdiff_t a, std::ptrdiff_t b);
std::ptrdiff_t checked_sum(std::string_view who, std::ptrdiff_t a, std::ptrdiff_t b);

}  // namespace detail

/// Throws an Error with the formatted message unless the condition holds, in release builds too.
template <class... Args>
void require(bool condition, fmt::format_string<const Args&...> format, const Args&... arguments) {
  if (!condition) [[unlikely]] {
    detail::throw_error(format, fmt::make_format_args(arguments...));
  }
}

}  // namespace sparsop
