// What `minimize` works on.
#pragma once

#include <sparsop/solvers/objective/terms/sum.hpp>

#include "target.hpp"

namespace sparsop::cli {

struct SumTarget {
  terms::Sum sum;
  /// A problem; or the K of the first term that has measurements, with data that has the shape of x
  /// and the facts of their file. The data has no values unless it is known what Kx should fit.
  Target target;
};

/// The sum of an expression or of a problem, in the precision of --precision if that is given.
SumTarget load_sum(const Arguments& arguments);

}  // namespace sparsop::cli
