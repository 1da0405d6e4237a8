// A dense matrix whose entries stay where they are, for front ends with arrays of their own.
#pragma once

#include <sparsop/operators/matrices/matrix.hpp>

namespace sparsop::detail {

/// The entries must not change, and must last as long as `owner` does.
template <class S>
Operator borrowed_matrix(DenseView<S> entries, std::shared_ptr<const void> owner,
                         MatrixOptions options = {});

}  // namespace sparsop::detail
