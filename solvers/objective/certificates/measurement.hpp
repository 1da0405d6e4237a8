#pragma once

#include <optional>

#include <sparsop/solvers/objective/certificates/formulation.hpp>
#include <sparsop/solvers/objective/certificates/problem_scales.hpp>
#include <sparsop/solvers/run/rounding.hpp>

namespace sparsop::detail {

/// A point and the dual vectors that vouch for it. u is empty unless the gauge is k(Wx).
struct Witness {
  WorkVector x;
  WorkVector y;
  WorkVector u;
};

/// The rounding errors that the products leave in the figures.
struct ProductErrors {
  /// In |b - Ax|.
  double residual = 0;
  /// In A'y: its length, and what it can add to the polar.
  double At_y = 0;
  double polar = 0;
};

/// The figures of a witness, from fresh products in double precision, and their rounding errors.
class Measurement {
 public:
  /// Takes Ax and A'y. `precision` is the epsilon of the type that holds the witness.
  Measurement(Run& run, const WorkVector& b, const WorkGauge& gauge, ProblemScales& scales,
              double precision, const Witness& witness, bool keeps_At_y = false);

  /// Whether x and y are other than zero.
  bool has_x() const { return has_x_; }
  bool has_y() const { return has_y_; }
  const WorkVector& x() const { return *x_; }
  const PrimalMeasures& primal() const { return primal_; }
  /// Zeros if A'y and W'u differ, since y then proves nothing of the objective.
  const DualMeasures& dual() const { return dual_; }
  /// <b, y> and |y| in any case.
  const DualMeasures& y_alone() const { return y_alone_; }
  /// The length of the part of A'y in the gauge's cone.
  double norm_in_cone() const { return norm_in_cone_; }
  /// The larger of |Ax| / |x| and |A'y| / |y|, so a lower bound on |A|.
  double gain() const { return gain_; }
  /// Empty unless it was to be kept.
  WorkVector take_At_y() { return std::move(kept_At_y_).value_or(WorkVector()); }
  /// A'(b - Ax), with one more product.
  WorkVector negative_gradient();

  /// Whether test(errors) holds. Measuring the errors takes up to fifteen products, so a generous
  /// bound on them is tried first.
  template <class Test>
  bool holds_despite_rounding(const Test& test) {
    if (!test(ProductErrors())) return false;
    ProductErrors errors = generous_errors();
    if (test(errors)) return true;
    if (test({.At_y = errors.At_y, .polar = errors.polar})) {
      errors.residual = residual_error();
      if (test(errors)) return true;
    }
    measure_errors_of_y(errors);
    if (test(errors)) return true;
    errors.residual = residual_error();
    return test(errors);
  }
  /// The bound with each of y's terms at its worst. A mismatch e = A'y - W'u takes <e, x> from it.
  double lowest_bound(const Formulation& formulation, const ProductErrors& errors) const;
  /// The measured rounding errors in |b - Ax| and in k(Wx). Products with W are not counted.
  double residual_error();
  double analysis_error(int samples = rounding_samples) const;

 private:
  /// A product with zero is known, and is not taken.
  WorkVector forward(const WorkVector& x);
  WorkVector backward(const WorkVector& y);
  void measure_x();
  void measure_y();
  /// Whether A'y and W'u agree, despite this error.
  bool is_match(double rounding_error) const;
  ProductErrors generous_errors();
  void measure_errors_of_y(ProductErrors& errors);

  Run& run_;
  const WorkGauge& gauge_;
  ProblemScales& scales_;
  double precision_;
  InDouble b_;
  InDouble x_;
  InDouble y_;
  const WorkVector& u_;
  bool has_x_;
  bool has_y_;

  WorkVector Ax_;
  std::optional<WorkVector> kept_At_y_;
  PrimalMeasures primal_;
  DualMeasures y_alone_;
  DualMeasures dual_;
  double norm_At_y_ = 0;
  double norm_in_cone_ = 0;
  /// |A'y - W'u|
  double mismatch_ = 0;
  double gain_ = 0;
  std::optional<double> residual_error_;
};

}  // namespace sparsop::detail
