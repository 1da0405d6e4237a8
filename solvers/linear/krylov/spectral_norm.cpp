#include <lapacke.h>
#include <vector>

#include <sparsop/solvers/linear/krylov/spectral_norm.hpp>

namespace sparsop::detail {
namespace {

constexpr double norm_margin = 1.02;

double largest_of_tridiagonal(std::vector<double> diagonal, std::vector<double> beside) {
  const auto size = static_cast<lapack_int>(diagonal.size());
  require(LAPACKE_dsterf(size, diagonal.data(), beside.data()) == 0,
          "the estimate of an operator's norm failed");
  return diagonal.back();
}

}  // namespace

double spectral_norm_bound(const Structure& structure, const WorkVector& like,
                           const std::function<void(const WorkVector&, WorkVector&)>& gram) {
  if (structure.row_gram) return std::sqrt(*structure.row_gram);
  if (structure.column_gram) return std::sqrt(*structure.column_gram);
  // An isolated largest value takes some steps to stand out from a cluster below it.
  constexpr int fewest_steps = 8;
  constexpr int most_steps = 60;

  WorkVector v = like;
  v.set_random();
  v *= 1 / v.norm();
  WorkVector previous = like.zeros();
  WorkVector next = like.zeros();
  std::vector<double> diagonal;
  std::vector<double> beside{};
  double estimate = 0;
  for (int step = 1; step <= most_steps; ++step) {
    gram(v, next);
    diagonal.push_back(dot(v, next));
    next = next - diagonal.back() * v - (beside.empty() ? 0 : beside.back()) * previous;
    beside.push_back(next.norm());
    const double before =
        std::exchange(estimate, std::sqrt(largest_of_tridiagonal(diagonal, beside)));
    const bool is_exhausted = beside.back() <= std::sqrt(like.epsilon()) * estimate * estimate;
    const bool is_steady = step >= fewest_steps && estimate - before <= 1e-3 * estimate;
    if (is_exhausted || is_steady || norm_margin * estimate >= structure.norm_bound) break;
    std::swap(previous, v);
    v = (1 / beside.back()) * next;
  }
  return std::min(norm_margin * estimate, structure.norm_bound);
}

double spectral_norm_estimate(const WorkVector& like,
                              const std::function<void(const WorkVector&, WorkVector&)>& gram) {
  return spectral_norm_bound({}, like, gram) / norm_margin;
}

double analysis_norm_bound(const Operator& W, const WorkVector& like) {
  WorkVector Wv = like.zeros_in(W.range());
  return spectral_norm_bound(W.structure(), like, [&](const WorkVector& v, WorkVector& Wt_Wv) {
    multiply(W, v, Wv);
    multiply_adjoint(W, Wv, Wt_Wv);
  });
}

}  // namespace sparsop::detail
