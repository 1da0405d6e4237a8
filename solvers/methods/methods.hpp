// The published methods, each of which its own file describes to the catalogue.
#pragma once

#include <sparsop/solvers/engine/catalogue.hpp>

namespace sparsop::detail {

Method spgl1_method();
Method spg_tight_method();
Method pqn_method();
Method parnes_method();
Method nesta_lasso_method();
Method nesta_method();
Method proximity_method();
Method bregman_method();
Method csalsa_method();
Method fista_method();
Method ista_method();
Method fpc_method();
Method fpc_bb_method();
Method fpc_as_method();
Method gpsr_method();
Method sparsa_method();
Method l1ls_method();
Method homotopy_method();
Method omp_method();
Method reweighted_method();
Method boosted_method();
Method rembo_method();

}  // namespace sparsop::detail
