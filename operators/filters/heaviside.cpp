#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/filters/convolution.hpp>
#include <sparsop/operators/filters/heaviside.hpp>
#include <sparsop/operators/leaves/diagonal.hpp>

namespace sparsop {

// x[i] = y[i] - y[i-1], with y[-1] = 0.
std::optional<PseudoInverse> Heaviside::pseudo_inverse() const {
  const Operator steps =
      convolution(n_, Eigen::Vector2d(1, -1),
                  {.mode = ConvolutionMode::truncated, .method = ConvolutionMethod::direct});
  if (!normalized_) return PseudoInverse::inverse(steps);
  Vector<double> column_norms(n_);
  for (Index j = 0; j < n_; ++j) column_norms[j] = 1 / column_scale(j);
  return PseudoInverse::inverse(product({diag(column_norms), steps}));
}

}  // namespace sparsop
