#pragma once

#include <sparsop/solvers/engine/search.hpp>

namespace sparsop::detail {

/// Finds the w that minimises
///
///     |A'w|^2 / 2 + damping |w|^2 / 2 + radius |w| - Re <r, w>.
///
/// With radius 0 that solves (AA' + damping I) w = r. With damping 0 and r = b - Aq, the point
/// q + A'w is the nearest to q with |b - Ax| <= radius.
///
/// Where AA' = cI it takes one product. Otherwise it runs conjugate gradients with exact line
/// searches, at two products a step, from the last w.
class RowSolver {
 public:
  RowSolver(Search& search, double damping, double radius);

  /// Until the gradient has shrunk by this factor.
  void solve(const WorkVector& r, double reduction);
  /// With no product, where AA' = cI and A'r is at hand.
  void solve_tight(const WorkVector& r, const WorkVector& lifted_r);
  /// Moves the next starting point by a multiple of another solver's w.
  void anticipate(double factor, const RowSolver& other);
  /// Scales the last w, and clears the rounding errors in its images with two products.
  void rescale(double factor);
  void forget();

  const WorkVector& w() const { return w_; }
  /// A'w and AA'w.
  const WorkVector& lifted() const { return lifted_; }
  const WorkVector& image() const { return image_; }

 private:
  /// Sets w and AA'w where AA' = cI, and returns w over r.
  double scale_directly(const WorkVector& r);
  void iterate(const WorkVector& r, double reduction);
  void find_negative_gradient(const WorkVector& r);
  double exact_length(double descent, double curvature) const;

  Search& search_;
  double damping_;
  double radius_;
  std::optional<double> gram_;
  WorkVector w_;
  WorkVector lifted_;
  WorkVector image_;
  /// For conjugate gradients only: the negative gradient, the one before, d, A'd and AA'd.
  WorkVector negative_gradient_;
  WorkVector last_negative_gradient_;
  WorkVector direction_;
  WorkVector lifted_direction_;
  WorkVector direction_image_;
};

}  // namespace sparsop::detail
