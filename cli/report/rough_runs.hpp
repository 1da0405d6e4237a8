// Further runs that a page draws. Each may cost as much as the run that the page reports.
#pragma once

#include "report/pages.hpp"

namespace sparsop::cli {

/// A rough Pareto curve that ends at the answer.
ParetoCurve rough_curve(const Solving& solving, const SolveArguments& given,
                        const SparseOutcome& outcome);

/// The run's own history if it took Newton steps on tau. Otherwise, under sigma, SPGL1's.
std::vector<Progress> newton_history(const Solving& solving, const SolveArguments& given,
                                     const Outcome& outcome);

}  // namespace sparsop::cli
