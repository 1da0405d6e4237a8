#include <sparsop/sparco/stand_ins/painting.hpp>

namespace sparsop::sparco::detail {

Matrix<double> paint(Index rows, Index cols, const std::function<double(Index, Index)>& pixel) {
  Matrix<double> picture(rows, cols);
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) picture(i, j) = pixel(i, j);
  }
  return picture;
}

double grid_point(double first, double last, Index n, Index i) {
  if (n == 1) return last;
  return first + ((last - first) * static_cast<double>(i) / static_cast<double>(n - 1));
}

}  // namespace sparsop::sparco::detail
