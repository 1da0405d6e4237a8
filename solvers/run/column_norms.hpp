#pragma once

#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

/// The lengths of A's columns, to within a small factor, from so many products in the scalar T.
/// The caller has made sure that the run affords them.
template <class T>
Vector<double> estimate_column_norms(Run& run, Index probes);

}  // namespace sparsop::detail
