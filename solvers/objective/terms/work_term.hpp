#pragma once

#include <sparsop/solvers/objective/terms/layout.hpp>
#include <sparsop/solvers/objective/terms/term_function.hpp>
#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

/// A term c g(Kx - b) on the vectors of one run. Its functions are those of f(v) = c g(v - b), at
/// v = Kx, and take either precision. v is complex if x, K or b is.
class WorkTerm {
 public:
  /// The first term's K is the run's operator, whose products are counted.
  WorkTerm(const Summand& term, const SumLayout& layout, Run& run, bool is_first);

  const std::string& name() const { return name_; }
  const TermTraits& traits() const { return traits_; }
  const TermFunction& function() const { return *function_; }
  double factor() const { return factor_; }
  const Operator& K() const { return is_first_ ? run_->A.op() : K_; }
  bool is_on_x() const { return is_on_x_; }
  /// Whether it confines each entry of x itself to an interval.
  bool bounds_x() const { return is_on_x_ && traits_.is_real; }
  /// The constraint that this term is finite.
  WorkTerm domain() const;
  /// Refuses a user's K with a wrong adjoint, and a user's gauge with a wrong polar.
  void check_parts();

  /// Zeros like Kx, in the precision of x.
  WorkVector zeros(const WorkVector& x) const;
  void apply(const WorkVector& x, WorkVector& Kx);
  /// For a real x this is the real part of K'u.
  void apply_adjoint(const WorkVector& u, WorkVector& Kt_u);
  /// The lengths of K's columns, to within a small factor. The first call takes eight products.
  const Vector<double>& column_norms();
  /// For a penalty on x with some weights of 0: 0 for those entries, and 1 for the others.
  std::optional<Vector<double>> penalised_entries() const;
  bool has_b() const { return has_b_; }
  double norm_b() const { return norm_b_; }
  /// |v - b|
  double residual_norm(WorkVector v) const;

  // The members of TermFunction, with b and c.
  double value(const WorkVector& v) const;
  Violation violation(const WorkVector& v) const;
  void prox(WorkVector& v, double step) const;
  /// With the step 1 / M[j] for entry j, if the term takes uneven steps.
  void prox(WorkVector& v, const Vector<double>& M) const;
  void differentiate(WorkVector& v) const;
  void project_on_minimisers(WorkVector& v) const;
  double conjugate(const WorkVector& u) const;
  void prox_conjugate(WorkVector& u, double step) const;
  void confine(WorkVector& u) const { function_->confine(u, factor_); }
  bool admits(const WorkVector& u) const { return function_->admits(u, factor_); }
  double reach(const WorkVector& u) const { return function_->reach(u, factor_); }
  Vector<double> mobility(const WorkVector& u) const { return function_->mobility(u, factor_); }

  /// Refuses a user's conjugate or polar that is too small at u, as points near v show.
  void check_conjugate(const WorkVector& v, const WorkVector& u) const;

 private:
  /// Adds a multiple of b.
  void shift(WorkVector& v, double multiple) const;
  const WorkVector& b_like(const WorkVector& v) const { return v.is_single() ? single_b_ : b_; }
  /// Workspace for x as a complex vector.
  WorkVector& complex_like(const WorkVector& v, const Space& space);

  std::string name_;
  Run* run_;
  Operator K_;
  bool is_first_;
  bool is_on_x_;
  bool has_b_;
  double factor_;
  Space domain_;
  /// They have the space and the field of Kx. Without a b they have no entries.
  Space range_;
  WorkVector b_;
  WorkVector single_b_;
  double norm_b_ = 0;
  std::shared_ptr<const TermFunction> function_;
  TermTraits traits_;
  std::optional<Gauge> gauge_;
  WorkVector complex_x_;
  std::shared_ptr<const Vector<double>> column_norms_;
};

}  // namespace sparsop::detail
