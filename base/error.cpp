#include <sparsop/base/error.hpp>

namespace sparsop::detail {

void throw_error(fmt::string_view format, fmt::format_args arguments) {
  throw Error(fmt::vformat(format, arguments));
}

std::ptrdiff_t checked_product(std::string_view who, std::ptrdiff_t a, std::ptrdiff_t b) {
  std::ptrdiff_t product = 0;
  require(!__builtin_mul_overflow(a, b, &product), "{}: the size {} x {} is too large", who, a, b);
  return product;
}

std::ptrdiff_t checked_sum(std::string_view who, std::ptrdiff_t a, std::ptrdiff_t b) {
  std::ptrdiff_t sum = 0;
  require(!__builtin_add_overflow(a, b, &sum), "{}: the size {} + {} is too large", who, a, b);
  return sum;
}

}  // namespace sparsop::detail
