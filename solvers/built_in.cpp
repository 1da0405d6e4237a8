#include <sparsop/solvers/automatic/automatic.hpp>
#include <sparsop/solvers/methods/methods.hpp>

namespace sparsop::detail {

std::vector<Method> built_in_methods() {
  return {automatic_method(),  spgl1_method(),       spg_tight_method(), pqn_method(),
          parnes_method(),     nesta_lasso_method(), nesta_method(),     proximity_method(),
          bregman_method(),    csalsa_method(),      fista_method(),     ista_method(),
          fpc_method(),        fpc_bb_method(),      fpc_as_method(),    gpsr_method(),
          sparsa_method(),     l1ls_method(),        homotopy_method(),  omp_method(),
          reweighted_method(), boosted_method(),     rembo_method()};
}

}  // namespace sparsop::detail
