#pragma once

#include <vector>

#include <sparsop/solvers/core/run.hpp>
#include <sparsop/solvers/gauges/gauge.hpp>

namespace sparsop {

/// What spectral projected gradients do when a step fails to descend enough.
enum class LineSearch : char {
  /// Go part of the way to the projected point, which costs no product.
  backtracking,
  /// Halve the step and project again, at one product each; backtrack if that keeps failing.
  curvilinear,
};

namespace detail {

/// Spectral projected gradients (Birgin, Martinez and Raydan, 2000) for the subproblem
///
///     minimise f(x) = |b - Ax|^2 / 2  subject to  k(x) <= tau,
///
/// one step at a time, so that the caller may change tau between steps.
template <Scalar T>
class Spg {
 public:
  /// The run and b must outlive it.
  Spg(Run& run, const Vector<T>& b, Gauge gauge, Index memory, LineSearch line_search);

  /// Goes to x = 0, with one product.
  void start_from_zero();
  /// Goes to the projection of x, with two products.
  void start_from(const Vector<T>& x, double tau);
  /// Two products, or more in a curvilinear search. Returns false, at no cost, if the projected
  /// gradient leaves x where it is.
  bool step(double tau);

  const Vector<T>& x() const { return x_; }
  const Vector<T>& residual() const { return residual_; }
  double residual_norm() const { return residual_norm_; }
  /// The gauge's polar at A'r.
  double polar() const { return polar_; }
  /// The size of the rounding error in r.
  double residual_noise() const;
  /// Whether A'r is lost in rounding while r is not, so that no x has a smaller residual.
  bool at_least_squares() const;

 private:
  /// What a trial point x + d says of f(x + a d) = f(x) - a descent + a^2 curvature / 2.
  struct Trial {
    double squared_length = 0;
    double descent = 0;
    double curvature = 0;
    /// |b - A(x + d)|
    double residual_norm = 0;
  };

  bool try_step(double length, double tau, Trial& trial);
  bool descends_enough(const Trial& trial) const;
  void adopt_residual();
  void choose_step_length(const Trial& trial);

  Run& run_;
  const Vector<T>& b_;
  Gauge gauge_;
  LineSearch line_search_;
  double norm_b_;

  Vector<T> x_;
  Vector<T> residual_;
  /// A'r, the negative gradient.
  Vector<T> downhill_;
  Vector<T> trial_x_;
  Vector<T> trial_residual_;
  /// d and A d.
  Vector<T> direction_;
  Vector<T> image_;

  double residual_norm_ = 0;
  double downhill_norm_ = 0;
  double x_norm_ = 0;
  double polar_ = 0;
  double step_length_ = 0;
  /// The largest stretch seen, a lower bound on |A|.
  double operator_norm_ = 0;
  /// The latest values of f, in a ring.
  std::vector<double> recent_;
  std::size_t steps_ = 0;
};

}  // namespace detail
}  // namespace sparsop
