#include <cmath>
#include <limits>
#include <vector>

#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {
namespace {

/// Minimises |e_1 - H y| as the Hessenberg matrix H gains columns, by Givens rotations.
class HessenbergProblem {
 public:
  /// Takes the entries down to the diagonal, and the one below it. Returns the new pivot's size.
  double add_column(std::vector<Complex> column, double below) {
    for (std::size_t i = 0; i < rotations_.size(); ++i) {
      const auto [cosine, sine] = rotations_[i];
      const Complex upper = column[i];
      column[i] = (std::conj(cosine) * upper) + (sine * column[i + 1]);
      column[i + 1] = (cosine * column[i + 1]) - (sine * upper);
    }
    const double pivot = std::hypot(std::abs(column.back()), below);
    rotations_.push_back({column.back() / pivot, below / pivot});
    column.back() = pivot;
    columns_.push_back(std::move(column));
    right_side_.push_back(std::conj(rotations_.back().cosine) * remainder_);
    remainder_ *= -rotations_.back().sine;
    residuals_.push_back(std::abs(remainder_));
    return pivot;
  }

  double residual() const { return residuals_.back(); }

  /// The solution over up to `count` columns that leaves the least residual, given that rounding
  /// adds `error` times its length. Where H is nearly singular, that is not the last.
  std::vector<Complex> best_solution(std::size_t count, double error) const {
    std::vector<Complex> best;
    double least = 1;
    for (; count > 0 && residuals_[count] <= least; --count) {
      std::vector<Complex> y = solution(count);
      double length = 0;
      for (const Complex entry : y) length = std::hypot(length, std::abs(entry));
      const double bound = residuals_[count] + (error * length);
      if (!(bound < least)) continue;
      least = bound;
      best = std::move(y);
    }
    return best;
  }

 private:
  /// Over the first `count` columns.
  std::vector<Complex> solution(std::size_t count) const {
    std::vector<Complex> y(right_side_.begin(), right_side_.begin() + static_cast<Index>(count));
    for (std::size_t j = count; j-- > 0;) {
      y[j] /= columns_[j][j];
      for (std::size_t i = 0; i < j; ++i) y[i] -= columns_[j][i] * y[j];
    }
    return y;
  }

  struct Rotation {
    Complex cosine;
    double sine;
  };
  std::vector<Rotation> rotations_;
  std::vector<std::vector<Complex>> columns_;
  std::vector<Complex> right_side_;
  double remainder_ = 1;
  /// For each number of columns.
  std::vector<double> residuals_{1};
};

}  // namespace

// Arnoldi's process on A M, by modified Gram-Schmidt. With M on the right, the residual that is
// minimised is the true one.
void gmres_cycle(SquareSystem& system) {
  std::vector<WorkVector> basis{system.r()};
  HessenbergProblem problem;
  const double epsilon = system.r().epsilon();
  double largest = 0;
  std::size_t steps = 0;
  while (static_cast<Index>(steps) < system.restart() && system.affords(1)) {
    WorkVector w = system.zeros();
    system.apply(system.preconditioner().apply(basis.back()), w);
    largest = std::max(largest, w.safe_norm());
    std::vector<Complex> column;
    for (const WorkVector& v : basis) {
      column.push_back(system.inner(v, w));
      w -= column.back() * v;
    }
    const double length = w.safe_norm();
    if (!(problem.add_column(std::move(column), length) > 10 * epsilon * largest)) {
      system.break_down("A is singular to working precision");
      break;
    }
    ++steps;
    if (!system.count_iteration(problem.residual())) break;
    if (normalize_by(length, w) == 0) break;
    basis.push_back(std::move(w));
  }

  WorkVector combination = system.zeros();
  const std::vector<Complex> y = problem.best_solution(steps, epsilon * largest);
  for (std::size_t j = 0; j < y.size(); ++j) combination += y[j] * basis[j];
  system.d() = system.preconditioner().apply(combination);
}

}  // namespace sparsop::detail
