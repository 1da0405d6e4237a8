#pragma once

#include <sparsop/solvers/methods/interior/cones.hpp>
#include <sparsop/solvers/methods/interior/dense_copy.hpp>

namespace sparsop::detail {

/// A formulation as: minimise <cost, x> + damping |y|^2 / 2 with Gx + damping y = target, for x in
/// the cones. Each block of the gauge has a cone, whose head bounds its norm; a block with a sign
/// is a ray. Under lambda, y is the residual. Otherwise a further cone holds the residual, and a
/// last row either sets its head to sigma, or bounds the gauge by tau, with a ray for the slack.
class ConeProgram {
 public:
  using Point = Cones::Point;

  ConeProgram(const DenseCopy& copy, const Formulation& formulation, double norm_b);

  Cones cones;
  Point cost;
  Vector<double> target;
  double damping = 0;

  /// Gx and G'y.
  Vector<double> apply(const Point& x) const;
  Point apply_adjoint(const Vector<double>& y) const;
  /// The lower triangle of G W^2 G' + damping I.
  Matrix<double> normal_matrix(const ConeScaling& scaling, const Checkpoint& checkpoint) const;
  /// The part of x that the matrix multiplies.
  Vector<double> unknowns(const Point& x) const;
  /// The row after the matrix's, or zeros.
  const Point& last_row() const { return last_row_; }

 private:
  bool has_ball() const { return damping == 0; }
  Index ball() const { return std::ssize(copy_.blocks); }

  const DenseCopy& copy_;
  Index rows_;
  /// The place in x of each column's unknown.
  std::vector<Index> places_;
  Point last_row_;
};

}  // namespace sparsop::detail
