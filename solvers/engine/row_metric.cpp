#include <sparsop/operators/interface/lanczos.hpp>
#include <sparsop/solvers/engine/offers.hpp>
#include <sparsop/solvers/engine/row_metric.hpp>

namespace sparsop::detail {
namespace {

/// Lanczos steps in a round. An eigenvalue that stands far out converges in so few.
constexpr Index steps_per_round = 8;
/// Each eigenvector adds passes to every solve, and holds a vector.
constexpr Index most_eigenvectors = 12;
/// Eigenvalues are taken out only if the largest is this many times the next one that stays.
constexpr double least_separation = 4;
/// A Ritz pair has converged if its error is this share of the next Ritz value below it.
constexpr double converged_error = 0.05;
/// Below this share of the largest, a Ritz value is rounding error.
constexpr double negligible_eigenvalue = 1e-9;
/// Ritz values approach from below, and M must not be less than AA'.
constexpr double floor_margin = 1.01;

/// How many of the largest Ritz pairs have converged, up to `most`.
Index count_converged(const Lanczos::RitzPairs& ritz, double floor, Index most) {
  const Index last = ritz.values.size() - 1;
  Index i = last;
  while (i > 0 && last - i < most && ritz.errors[i] < converged_error * ritz.values[i - 1] &&
         ritz.values[i] > negligible_eigenvalue * floor)
    --i;
  return last - i;
}

}  // namespace

std::optional<double> find_row_gram(Search& search, const Iterate& start) {
  if (const std::optional<double> claimed = search.A.structure().row_gram) return claimed;
  if (search.aspect_ratio() > 1 || start.gradient_norm == 0) return std::nullopt;
  const double gram = std::pow(start.gradient_norm / start.residual_norm, 2);
  // Between the rounding error of two products and the square root of it.
  const double allowed = std::pow(search.b.epsilon(), 0.7) * gram;
  WorkVector misfit = search.zeros_like_b();
  const auto is_eigenvector = [&](const WorkVector& v, const WorkVector& At_v) {
    search.A.apply(At_v, misfit);
    misfit -= gram * v;
    return misfit.norm() <= allowed * v.norm();
  };
  if (!is_eigenvector(start.residual, start.negative_gradient)) {
    // The estimate of AA' comes next, and a small budget should not end there with x = 0.
    // A'r / gram has the size of a solution. A multiple far from 1 would be lost in rounding.
    WorkVector x = search.zeros_like_x();
    x = (1 / gram) * start.negative_gradient;
    WorkVector& Ax = misfit;
    Ax *= 1 / gram;
    Ax += start.residual;
    Offers(search).primal(x, Ax, search.gauge.value(x));
    return std::nullopt;
  }
  // The residual may be an eigenvector by chance.
  WorkVector probe = search.zeros_like_b();
  WorkVector At_probe = search.zeros_like_x();
  probe.set_random();
  search.A.apply_adjoint(probe, At_probe);
  if (!is_eigenvector(probe, At_probe)) return std::nullopt;
  return gram;
}

RowMetric::RowMetric(WorkProblem& problem) {
  if (const std::optional<double> gram = problem.A.structure().column_gram) {
    floor_ = *gram;
    return;
  }
  // A Krylov space holds one eigenvector of a repeated eigenvalue, so each round starts afresh.
  Index round = 0;
  if (!deflate(problem, round)) return;
  const double plain_floor = floor_;
  while (deflate(problem, ++round)) continue;
  // Where the large eigenvalues are too many to take out, the vectors are not worth their passes.
  if (floor_ < plain_floor / 2) return;
  floor_ = plain_floor;
  eigenvectors_.clear();
  excesses_.clear();
}

bool RowMetric::deflate(WorkProblem& problem, Index seed) {
  WorkVector At_v = problem.zeros_like_x();
  const auto rest_of_gram = [&](const WorkVector& v, WorkVector& result) {
    problem.A.apply_adjoint(v, At_v);
    problem.A.apply(At_v, result);
    for (Index i = 0; i < rank(); ++i)
      result -= (excesses_[i] * dot(eigenvectors_[i], v)) * eigenvectors_[i];
    problem.A.finite(dot(v, result));
  };
  WorkVector start = problem.zeros_like_b();
  start.set_random(seed);
  Lanczos lanczos(rest_of_gram, std::move(start), Lanczos::Keep::whole_basis);
  for (Index step = 0; step < steps_per_round && lanczos.step(); ++step) continue;

  const Lanczos::RitzPairs ritz = lanczos.ritz_pairs();
  const Index last = ritz.values.size() - 1;
  const double rounding_error =
      excesses_.empty() ? 0 : 100 * problem.b.epsilon() * std::ranges::max(excesses_);
  floor_ = std::max((floor_margin * ritz.values[last]) + ritz.errors[last], rounding_error);
  if (rank() == 0) floor_ = std::min(floor_, std::pow(problem.A.structure().norm_bound, 2));

  const Index count = count_converged(ritz, floor_, most_eigenvectors - rank());
  if (count == 0 || ritz.values[last] < least_separation * ritz.values[last - count]) return false;
  for (Index i = last; i > last - count; --i) {
    WorkVector v = lanczos.ritz_vector(ritz, i);
    orthogonalize_against(eigenvectors_, v);
    const double norm = v.norm();
    if (norm < 0.5) return false;  // It is mostly a vector that is known already.
    v *= 1 / norm;
    eigenvectors_.push_back(std::move(v));
    excesses_.push_back(ritz.values[i]);
  }
  return true;
}

void RowMetric::cover(const WorkVector& v, double norm_At_v) {
  // A small excess may be rounding. A true one shows only a part of the error, so M rises by more.
  constexpr double tolerated = 1.02;
  constexpr double overshoot = 1.5;
  const double squared = norm_At_v * norm_At_v;
  const double covered = form(v, 1);
  if (!is_exact_ && squared > tolerated * covered)
    floor_ += overshoot * (squared - covered) / v.squared_norm();
}

double RowMetric::split(const WorkVector& v, std::span<double> parts) const {
  std::array<LocalSum, most_eigenvectors + 1> sums{local_dot(v, v)};
  for (Index i = 0; i < rank(); ++i) sums[i + 1] = local_dot(eigenvectors_[i], v);
  reduce_in_place(std::span(sums).first(rank() + 1));
  for (Index i = 0; i < rank(); ++i) parts[i] = sums[i + 1].value;
  return sums[0].value;
}

void RowMetric::multiply(const WorkVector& v, WorkVector& Mv) const {
  std::array<double, most_eigenvectors> parts{};
  split(v, parts);
  apply([](double value) { return value; }, v, parts, Mv);
}

double RowMetric::form(const WorkVector& v, int power) const {
  std::array<double, most_eigenvectors> parts{};
  const double plain = std::pow(floor_, power);
  double sum = plain * split(v, parts);
  for (Index i = 0; i < rank(); ++i)
    sum += (std::pow(eigenvalue(i), power) - plain) * std::pow(parts[i], 2);
  return std::max(sum, 0.0);
}

}  // namespace sparsop::detail
