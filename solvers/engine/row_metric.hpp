#pragma once

#include <optional>
#include <vector>

#include <sparsop/solvers/engine/search.hpp>

namespace sparsop::detail {

/// c such that AA' = cI, as the operator claims it or as one to three products show.
std::optional<double> find_row_gram(Search& search, const Iterate& start);

/// A matrix M that is no less than AA' and easy to invert: cI, plus a term for each eigenvector of
/// AA' whose value stands far above the rest.
class RowMetric {
 public:
  /// For AA' = gram I.
  explicit RowMetric(double gram) : floor_(gram), is_exact_(true) {}
  /// By Lanczos's method, with some tens of products.
  explicit RowMetric(Search& search);

  /// Whether M = AA'.
  bool is_exact() const { return is_exact_; }
  double floor() const { return floor_; }
  Index rank() const { return std::ssize(directions_); }
  /// Raises M if the length of A'v shows that it is too small.
  void cover(const WorkVector& v, double lifted_length);

  /// The w that minimises <w, Mw> / 2 + damping |w|^2 / 2 + radius |w| - Re <r, w>, and Mw.
  void solve(const WorkVector& r, double damping, double radius, WorkVector& w,
             WorkVector& image) const;
  /// The same for the dual step of length t: with sigma as the radius, or else damped by 1 / t.
  void solve_for(const Formulation& goal, double t, const WorkVector& r, WorkVector& w,
                 WorkVector& image) const {
    const bool is_ball = goal.kind == Formulation::sigma;
    solve(r, is_ball ? 0 : 1 / t, is_ball ? goal.value : 0, w, image);
  }
  /// <v, M^power v>
  double form(const WorkVector& v, int power) const;
  void multiply(const WorkVector& v, WorkVector& image) const;

 private:
  /// The parts of v along the directions.
  void split(const WorkVector& v, double* parts) const;
  /// result = f(M) v
  template <class Function>
  void apply(const Function& f, const WorkVector& v, const double* parts, WorkVector& result) const;
  /// Finds the floor, and returns whether it took further directions out from under it.
  bool deflate(Search& search, Index round);

  double floor_ = 0;
  bool is_exact_ = false;
  /// Orthonormal over the reals. M has the value floor + excess along each.
  std::vector<WorkVector> directions_;
  std::vector<double> excesses_;
};

}  // namespace sparsop::detail
