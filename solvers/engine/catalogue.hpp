// Every sparse solver by name, and the one way in which each is run.
#pragma once

#include <sparsop/solvers/engine/method.hpp>

namespace sparsop::detail {

std::vector<std::reference_wrapper<const Method>> catalogue();
const Method& find_method(std::string_view name);
/// Refuses a name that is taken.
void add_method(Method method);

/// Why the solver cannot take this formulation and gauge, or nothing if it can.
std::string objection_to(const SolverInfo& solver, const SparseOptions& options, bool is_complex);

/// Refuses a problem that the method does not take, and names those that do. `own` holds the
/// method's struct of parameters, or else Parameters.
Answer run_method(std::string_view name, const Operator& A, Data data, const SparseOptions& options,
                  const std::any& own);

/// The same as a part of another run, which pays for it and reports its iterations. Of the options
/// for stopping, only the tolerance is read.
Answer run_within(Run& outer, std::string_view name, Data data, SparseOptions options,
                  const Parameters& own = {});

Method automatic_method();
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
