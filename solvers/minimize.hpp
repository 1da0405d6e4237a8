// Minimising a sum of terms:
//
//     minimize(terms::least_squares(A, b) + 2 * terms::total_variation(D) + terms::nonnegative())
#pragma once

#include <vector>

#include <sparsop/solvers/engine/solver_info.hpp>
#include <sparsop/solvers/engine/sums/sum_options.hpp>
#include <sparsop/solvers/objective/certificates/sum_certificate.hpp>
#include <sparsop/solvers/objective/terms/terms.hpp>

namespace sparsop {

/// Finds x, and a dual vector for each term that proves how good x is. It works in single precision
/// if all the data is single. Its `products` are those with the first term's K.
SumResult minimize(const terms::Sum& problem, const MinimizeOptions& options = {});

/// The solvers for sums. Their `formulations`, `norms` and `features` are empty.
std::vector<SolverInfo> list_sum_solvers();

}  // namespace sparsop
