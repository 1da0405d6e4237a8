#pragma once

#include <sparsop/solvers/automatic/phase.hpp>
#include <sparsop/solvers/methods/sums/sum_methods.hpp>

namespace sparsop::detail {

/// `auto`, the default solver: for one gauge, and for a sum of terms.
Method automatic_method();
SumMethod automatic_sum_method();

struct AutomaticParameters {
  std::vector<Phase> without;
};

void declare_automatic(ParameterTable& table, AutomaticParameters& own);
/// Throws the Error for a problem to which only these phases apply.
[[noreturn]] void refuse_without(const std::vector<Phase>& without);

}  // namespace sparsop::detail
