#pragma once

#include <functional>
#include <string>

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

/// A matrix whose entries are 1 or `low`, which is 0 or -1, held as bits. fill(j, column) is called
/// once for each column.
Operator two_valued_matrix(std::string name, Index rows, Index cols, double low,
                           const std::function<void(Index, Out<double>)>& fill);

}  // namespace sparsop::detail
