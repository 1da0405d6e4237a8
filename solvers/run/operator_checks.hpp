// Testing what a user's operator says of itself: its adjoint, and its Structure.
#pragma once

#include <optional>
#include <string_view>

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

/// What check_adjoint and has_finite_products each take.
inline constexpr double dot_trial_products = 2;

/// |Ax| / |x| and |A'y| / |y|, for some x and y.
struct Gains {
  std::optional<double> forward{};
  std::optional<double> adjoint{};
};

/// Whether A has a leaf of the user's that does not vouch for its adjoint.
inline bool needs_adjoint_check(const Operator& A) { return !Access::signature(A).tested_adjoint; }

/// Every certificate rests on A'y, so this refuses an adjoint that is wrong. It returns the gains
/// of its random vectors.
Gains check_adjoint(std::string_view who, const Operator& A, bool on_complex_vectors);

/// Whether the products with random vectors are finite.
bool has_finite_products(const Operator& A);
[[noreturn]] void fail_not_finite(std::string_view who, const Operator& A);

/// A itself, or if the gains refute its Structure, the same map with no claims. A false claim
/// cannot mislead the judge, but a solver that took a shortcut by it would get nowhere.
Operator with_sound_claims(const Operator& A, const Gains& gains);

}  // namespace sparsop::detail
