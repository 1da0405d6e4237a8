// Pictures from a formula for each pixel.
#pragma once

#include <functional>

#include <sparsop/base/types.hpp>

namespace sparsop::sparco::detail {

/// Calls pixel(row, column), column by column.
Matrix<double> paint(Index rows, Index cols, const std::function<double(Index, Index)>& pixel);

/// Point i of n that are evenly spaced from first to last.
double grid_point(double first, double last, Index n, Index i);

}  // namespace sparsop::sparco::detail
