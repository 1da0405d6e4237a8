// Between the arrays that users see and the vectors of a run.
#pragma once

#include <sparsop/operators/interface/work_vector.hpp>

namespace sparsop::detail {

/// The entries of v in its shape and precision.
Array array_of(const WorkVector& v);
/// An array of the right size, as a vector with the space and the scalar of another. A real one
/// takes the real part.
WorkVector vector_from(const Array& values, const WorkVector& like);

}  // namespace sparsop::detail
