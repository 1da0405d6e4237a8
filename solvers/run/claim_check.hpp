#pragma once

#include <optional>

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

/// |Ax| / |x| and |A'y| / |y|, for some x and y.
struct Gains {
  std::optional<double> forward{};
  std::optional<double> backward{};
};

/// A itself, or if the gains refute its Structure, the same map with no claims. A false claim
/// cannot mislead the judge, but a solver that took a shortcut by it would get nowhere.
Operator with_sound_claims(const Operator& A, const Gains& gains);

}  // namespace sparsop::detail
