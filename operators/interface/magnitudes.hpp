// Norms and structure constants of any magnitude. A double's square overflows above about 1e154,
// and underflows below 1e-154.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include <sparsop/operators/interface/space.hpp>

namespace sparsop::detail {

/// Whether a norm of this size is safe from overflow and underflow when computed from squares.
inline bool survives_squaring(double norm) { return norm > 1e-140 && norm < 1e140; }

/// |x|, at the cost of Space::norm unless the squares leave their range.
template <class X>
double safe_norm(const Space& space, const X& x) {
  const double plain = space.norm(x);
  if (std::same_as<RealOf<typename X::Scalar>, float> || survives_squaring(plain)) return plain;
  const double largest = space.max_norm(x);
  if (largest == 0 || !std::isfinite(largest)) return largest;
  const auto* reals = real_data(x.data());
  double squares = 0;
  for (Index i = 0; i < x.size() * reals_per_entry<typename X::Scalar>; ++i) {
    const double scaled = reals[i] / largest;
    squares += scaled * scaled;
  }
  return largest * std::sqrt(space.sum(squares));
}

/// The power of two next below a positive size, and otherwise 1. Dividing by it rounds nothing.
inline double binary_unit(double size) {
  if (size == 0 || !std::isfinite(size)) return 1;
  return std::ldexp(1.0, std::ilogb(std::max(size, std::numeric_limits<double>::min())));
}

/// A Gram constant a times b, or no claim if b or the product has over- or underflowed.
inline std::optional<double> gram_product(std::optional<double> a, std::optional<double> b) {
  if (!a || !b) return std::nullopt;
  if (*a == 0) return 0;
  const bool is_exact = std::isnormal(*a) && std::isnormal(*b) && std::isnormal(*a * *b);
  return is_exact ? std::optional(*a * *b) : std::nullopt;
}

/// The product of two norm bounds. It is 0, which says that A = 0, only if one of them is.
inline double bound_product(double a, double b) {
  return a == 0 || b == 0 ? 0 : std::max(a * b, std::numeric_limits<double>::min());
}

}  // namespace sparsop::detail
