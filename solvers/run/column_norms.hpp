#pragma once

#include <sparsop/solvers/run/counted_operator.hpp>

namespace sparsop::detail {

/// The lengths of A's columns, to within a small factor, from so many products. The caller has made
/// sure that the budget affords them.
Vector<double> estimate_column_norms(CountedOperator& A, bool on_complex_vectors, Index probes);
/// The same for any map, from its adjoint and a vector g like its output.
Vector<double> estimate_column_norms(const LinearMap& adjoint, WorkVector g, const Space& domain,
                                     Index probes);

}  // namespace sparsop::detail
