#include <lapacke.h>

#include <sparsop/solvers/engine/offers.hpp>
#include <sparsop/solvers/engine/row_metric.hpp>

namespace sparsop::detail {
namespace {

/// Takes from v its parts along orthonormal vectors.
void remove_parts(const std::vector<WorkVector>& basis, WorkVector& v) {
  for (const WorkVector& direction : basis) v -= dot(direction, v) * direction;
}

/// The eigenvalues of a tridiagonal matrix, rising, and its eigenvectors.
std::pair<std::vector<double>, Matrix<double>> ritz_pairs(std::vector<double> diagonal,
                                                          std::vector<double> beside) {
  const auto size = static_cast<lapack_int>(diagonal.size());
  Matrix<double> vectors(size, size);
  require(LAPACKE_dstev(LAPACK_COL_MAJOR, 'V', size, diagonal.data(), beside.data(), vectors.data(),
                        size) == 0,
          "the estimate of an operator's norm failed");
  return {std::move(diagonal), std::move(vectors)};
}

}  // namespace

std::optional<double> find_row_gram(Search& search, const Iterate& start) {
  if (const std::optional<double> claimed = search.run.op().structure().row_gram) return claimed;
  if (search.aspect() > 1 || start.gradient_norm == 0) return std::nullopt;
  const double gram = std::pow(start.gradient_norm / start.residual_norm, 2);
  WorkVector image = search.zeros_like_b();
  const auto is_scaled_back = [&](const WorkVector& v, const WorkVector& lifted) {
    search.run.apply(lifted, image);
    image -= gram * v;
    return image.norm() <= std::pow(v.epsilon(), 0.7) * gram * v.norm();
  };
  if (!is_scaled_back(start.residual, start.negative_gradient)) {
    // The estimate of AA' comes next, and a small budget should not end there with x = 0.
    // A'r / gram has the size of a solution. A multiple far from 1 would be lost in rounding.
    WorkVector step = search.zeros_like_x();
    step = (1 / gram) * start.negative_gradient;
    image *= 1 / gram;
    image += start.residual;
    Offers(search).primal(step, image, search.gauge.value(step));
    return std::nullopt;
  }
  // The residual may be an eigenvector by chance.
  WorkVector probe = image;
  WorkVector lifted = search.zeros_like_x();
  probe.set_random();
  search.run.apply_adjoint(probe, lifted);
  if (!is_scaled_back(probe, lifted)) return std::nullopt;
  return gram;
}

RowMetric::RowMetric(Search& search) {
  if (const std::optional<double> gram = search.run.op().structure().column_gram) {
    floor_ = *gram;
    return;
  }
  // One run sees each eigenvalue once, however often it occurs, so each starts afresh.
  Index round = 0;
  if (!deflate(search, round)) return;
  const double plain_floor = floor_;
  while (deflate(search, ++round)) continue;
  // Where the large values are too many to take out, the directions are not worth their passes.
  if (floor_ < plain_floor / 2) return;
  floor_ = plain_floor;
  directions_.clear();
  excesses_.clear();
}

bool RowMetric::deflate(Search& search, Index round) {
  constexpr Index steps = 8;
  constexpr Index most_directions = 12;
  constexpr double standing_out = 4;
  WorkVector next = search.zeros_like_b();
  WorkVector lifted = search.zeros_like_x();
  next.set_random(round);
  std::vector<WorkVector> basis;
  std::vector<double> diagonal;
  std::vector<double> beside;
  for (double length = next.norm(); std::ssize(basis) < steps;) {
    next *= 1 / length;
    const WorkVector& v = basis.emplace_back(next);
    search.run.apply_adjoint(v, lifted);
    search.run.apply(lifted, next);
    for (Index i = 0; i < rank(); ++i)
      next -= (excesses_[i] * dot(directions_[i], v)) * directions_[i];
    diagonal.push_back(search.run.finite(dot(v, next)));
    remove_parts(basis, next);
    remove_parts(basis, next);
    length = beside.emplace_back(next.norm());
    if (length <= std::sqrt(v.epsilon()) * std::ranges::max(diagonal)) break;
  }
  const auto [values, vectors] = ritz_pairs(diagonal, beside);
  const Index last = std::ssize(values) - 1;
  const Vector<double> errors = (beside.back() * vectors.row(last)).cwiseAbs();
  const double largest = excesses_.empty() ? 0 : std::ranges::max(excesses_);
  floor_ = std::max(1.01 * values[last] + errors[last], 100 * next.epsilon() * largest);
  if (rank() == 0) floor_ = std::min(floor_, std::pow(search.run.op().structure().norm_bound, 2));

  Index kept = last;
  while (kept > 0 && errors[kept] < 0.05 * values[kept - 1] && values[kept] > 1e-9 * floor_ &&
         rank() + last - kept < most_directions)
    --kept;
  if (kept == last || values[last] < standing_out * values[kept]) return false;
  for (Index i = last; i > kept; --i) {
    std::vector<Term> terms;
    terms.reserve(basis.size());
    for (Index j = 0; j <= last; ++j) terms.push_back({vectors(j, i), &basis[j]});
    next.assign(terms);
    remove_parts(directions_, next);
    if (next.norm() < 0.5) return false;
    next *= 1 / next.norm();
    directions_.push_back(next);
    excesses_.push_back(values[i]);
  }
  return true;
}

void RowMetric::cover(const WorkVector& v, double lifted_length) {
  const double squared = lifted_length * lifted_length;
  const double covered = form(v, 1);
  if (!is_exact_ && squared > 1.02 * covered)
    floor_ += 1.5 * (squared - covered) / v.squared_norm();
}

void RowMetric::split(const WorkVector& v, double* parts) const {
  for (Index i = 0; i < rank(); ++i) parts[i] = dot(directions_[i], v);
}

template <class Function>
void RowMetric::apply(const Function& f, const WorkVector& v, const double* parts,
                      WorkVector& result) const {
  const Scratch<Term> terms(rank() + 1);
  terms.data()[0] = {f(floor_), &v};
  for (Index i = 0; i < rank(); ++i)
    terms.data()[i + 1] = {(f(floor_ + excesses_[i]) - f(floor_)) * parts[i], &directions_[i]};
  result.assign({terms.data(), directions_.size() + 1});
}

void RowMetric::multiply(const WorkVector& v, WorkVector& image) const {
  const Scratch<double> parts(rank());
  split(v, parts.data());
  apply([](double value) { return value; }, v, parts.data(), image);
}

double RowMetric::form(const WorkVector& v, int power) const {
  const double plain = std::pow(floor_, power);
  double sum = plain * v.squared_norm();
  for (Index i = 0; i < rank(); ++i)
    sum += (std::pow(floor_ + excesses_[i], power) - plain) * std::pow(dot(directions_[i], v), 2);
  return std::max(sum, 0.0);
}

// w = (M + shift I)^-1 r, where the shift is the damping, or else the one with shift |w| = radius.
void RowMetric::solve(const WorkVector& r, double damping, double radius, WorkVector& w,
                      WorkVector& image) const {
  const double length = r.norm();
  if (length <= radius) {
    w.set_zero();
    image.set_zero();
    return;
  }
  const Scratch<double> parts(rank());
  split(r, parts.data());
  double shift = damping;
  if (radius > 0) {
    // Newton's method on 1 / (shift |w|) as a function of 1 / shift, which is concave, from the
    // left.
    const double rest = std::max((length * length) - parts.vector().squaredNorm(), 0.0);
    double inverse = 0;
    for (int step = 0; step < 100; ++step) {
      double squared = 0;
      double slope = 0;
      for (Index i = 0; i <= rank(); ++i) {
        const double value = floor_ + (i < rank() ? excesses_[i] : 0);
        const double term =
            (i < rank() ? std::pow(parts.data()[i], 2) : rest) / std::pow(1 + (inverse * value), 2);
        squared += term;
        slope += term * value / (1 + (inverse * value));
      }
      const double change = ((std::sqrt(squared) / radius) - 1) * squared / slope;
      inverse += std::max(change, 0.0);
      if (!(change > 1e-14 * inverse)) break;
    }
    shift = std::min(1 / inverse, floor_ / std::pow(w.epsilon(), 2));
  }
  apply([&](double value) { return 1 / (value + shift); }, r, parts.data(), w);
  apply([&](double value) { return value / (value + shift); }, r, parts.data(), image);
}

}  // namespace sparsop::detail
