// The published methods for sums of terms.
#pragma once

#include <sparsop/solvers/engine/method.hpp>
#include <sparsop/solvers/engine/sums/sum_search.hpp>

namespace sparsop::detail {

using SumMethod = MethodFor<SumSearch>;

SumMethod chambolle_pock_method();
SumMethod condat_vu_method();
SumMethod admm_method();
SumMethod proximal_gradient_method();

}  // namespace sparsop::detail
