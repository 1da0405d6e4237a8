#include <sparsop/operators/interface/dot_trial.hpp>
#include <sparsop/operators/interface/work_vector.hpp>

namespace sparsop::detail {

DotTrial dot_trial(const Operator& A, bool on_complex_vectors, Random& random) {
  WorkVector x = WorkVector::zeros(A.domain(), on_complex_vectors || A.is_complex());
  WorkVector y = x.zeros_in(A.range());
  WorkVector Ax = y;
  WorkVector At_y = x;
  x.set_random(random);
  y.set_random(random);
  multiply(A, x, Ax);
  multiply_adjoint(A, y, At_y);
  const auto [forward, backward, xx, yy] =
      reduce(local_dot(Ax, y), local_dot(x, At_y), local_dot(x, x), local_dot(y, y));
  return {.mismatch = std::abs(forward - backward),
          .norm_x = std::sqrt(xx),
          .norm_y = std::sqrt(yy),
          .norm_Ax = Ax.safe_norm(),
          .norm_At_y = At_y.safe_norm()};
}

}  // namespace sparsop::detail
