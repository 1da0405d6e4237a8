// Further runs that a page draws. Each may cost as much again as the one that the page is about.
#pragma once

#include "report/pages.hpp"

namespace sparsop::cli {

/// A rough Pareto curve that ends at the answer.
ParetoCurve rough_curve(const Solving& solving, const SolveArguments& given,
                        const SparseOutcome& outcome);

/// The run's own history if it took Newton steps on tau. Otherwise, under sigma, that of SPGL1.
std::vector<Progress> newton_history(const Solving& solving, const SolveArguments& given,
                                     const Outcome& outcome);

}  // namespace sparsop::cli
