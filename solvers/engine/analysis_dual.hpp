#pragma once

#include <sparsop/solvers/engine/search.hpp>

namespace sparsop::detail {

/// For a gauge k(Wx), a pair with A'y = W'u proves k(Wx) >= (<b, y> - sigma |y|) / polar(u). This
/// makes the smallest change that gives a pair that equality, and offers the result. It takes two
/// products, and unless W'W = cI two more for each step of conjugate gradients.
///
/// A run without proofs only notes the pair.
///
/// With norm_of_w = 0 only u changes. That needs an A'y that is orthogonal to the null space of W.
void offer_analysis_dual(Search& search, const Operator& W, double norm_of_w, const WorkVector& y,
                         const WorkVector& u);

}  // namespace sparsop::detail
