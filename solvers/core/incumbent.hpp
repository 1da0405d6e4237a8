// The best x and the best y of a run. Only this decides that a run is optimal.
#pragma once

#include <optional>
#include <utility>

#include <sparsop/solvers/core/formulation.hpp>
#include <sparsop/solvers/core/run.hpp>
#include <sparsop/solvers/gauges/gauge.hpp>

namespace sparsop::detail {

/// Measures x and y afresh, with two products.
template <Scalar T>
std::pair<PrimalMeasures, DualMeasures> measure(Run& run, const Gauge& gauge, const Vector<T>& b,
                                                const Vector<T>& x, const Vector<T>& y);

/// A solver offers what it finds, at no cost in products, and the best of each kind is kept. The
/// two may come from different iterations: any y bounds the optimum from below.
template <Scalar T>
class Incumbent {
 public:
  /// Checks b, and starts from x = 0 with no dual bound. The run and b must outlive it.
  Incumbent(Run& run, const Vector<T>& b, Formulation formulation, Gauge gauge, double tolerance);

  void offer_primal(const Vector<T>& x, double residual_norm);
  /// `polar` is the gauge's polar at A'y. Returns whether y raised the bound.
  bool offer_dual(const Vector<T>& y, double polar);
  /// Ends the run as optimal if the best pair passes the test.
  void end_if_optimal();

  double norm_b() const { return norm_b_; }
  double tolerance() const { return tolerance_; }
  double dual_bound() const { return dual_.value_or(0); }
  /// The x last offered, against the best bound.
  Certificate latest() const { return judge(latest_); }
  /// Counts and reports an iteration that ended at that x.
  void record_iteration();

  Result<T> take_result();

 private:
  Certificate judge(const PrimalMeasures& x) const {
    return formulation_.judge(x, dual_bound(), norm_b_, tolerance_);
  }
  bool improves(const PrimalMeasures& candidate) const;
  void remeasure_in_double();

  Run& run_;
  const Vector<T>& b_;
  Formulation formulation_;
  Gauge gauge_;
  double tolerance_;
  double norm_b_ = 0;

  Vector<T> x_;
  PrimalMeasures primal_;
  PrimalMeasures latest_;
  Vector<T> y_;
  std::optional<double> dual_;
};

}  // namespace sparsop::detail
