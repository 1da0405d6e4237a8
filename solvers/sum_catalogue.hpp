// The solvers for sums by name, and the passage between a sum and a problem of `solve`.
#pragma once

#include <sparsop/solvers/engine/incumbent.hpp>
#include <sparsop/solvers/methods/sums/sum_methods.hpp>

namespace sparsop::detail {

/// Null if there is none of that name.
const SumMethod* find_sum_method(std::string_view name);

/// Runs the solver that the options name.
SumAnswer run_sum_method(const terms::Sum& problem, const SumLayout& layout,
                         const MinimizeOptions& options);

/// As run_method. But a solver for sums takes the problem if only it has that name, or if only a
/// sum can pose the gauge.
Answer run_by_name(std::string_view name, const Operator& A, Data data,
                   const SparseOptions& options, const std::any& own);

/// If the sum is one gauge and a two-norm misfit, the answer of the named sparse solver to it.
std::optional<SumAnswer> minimize_as_gauge(const terms::Sum& problem, const SumLayout& layout,
                                           const MinimizeOptions& options);

}  // namespace sparsop::detail
