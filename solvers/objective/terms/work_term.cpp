#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/objective/gauges/gauge_check.hpp>
#include <sparsop/solvers/objective/gauges/gauge_watch.hpp>
#include <sparsop/solvers/objective/terms/functions.hpp>
#include <sparsop/solvers/objective/terms/work_term.hpp>
#include <sparsop/solvers/run/column_norms.hpp>
#include <sparsop/solvers/run/input_checks.hpp>
#include <sparsop/solvers/run/operator_checks.hpp>

namespace sparsop::detail {
namespace {

/// Between a real vector and a complex one of the same precision. The imaginary part is dropped.
void copy_across_fields(const WorkVector& from, WorkVector& to) {
  to.visit([&]<class T>(Vector<T>& entries) {
    if constexpr (ComplexScalar<T>) {
      entries = from.as<RealOf<T>>().template cast<T>();
    } else {
      entries = from.as<ComplexOf<T>>().real();
    }
  });
}

}  // namespace

WorkTerm::WorkTerm(const Summand& term, const SumLayout& layout, Run& run, bool is_first)
    : name_(term.name),
      run_(&run),
      K_(map_of(term, layout)),
      is_first_(is_first),
      is_on_x_(detail::is_on_x(term)),
      has_b_(term.b.has_value()),
      factor_(term.factor),
      domain_(layout.domain),
      range_(is_on_x_ ? layout.domain : K_.range()),
      function_(term.function),
      gauge_(term.gauge) {
  if (is_first && layout.vectors > 1) range_ = run.A.range();
  SumLayout output{.domain = has_b_ ? range_ : Space(), .is_complex = layout.is_complex};
  output.is_complex |= K_.is_complex() || (term.b && term.b->is_complex());
  b_ = output.zeros();
  output.is_single = true;
  if (layout.is_single) single_b_ = output.zeros();
  if (term.b) {
    b_ = vector_from(*term.b, b_);
    if (layout.is_single) single_b_.convert_from(b_);
    check_magnitude(run, "b in " + name_, layout.is_single ? single_b_ : b_);
    norm_b_ = b_.norm();
  }
  if (gauge_) {
    require_separable_over_ranks(*gauge_, range_, layout.vectors);
    function_ = gauge_function(WorkGauge(watched_by(run, *gauge_), range_, b_), term.radius);
  }
  traits_ = function_->traits();
  if (traits_.curvature) traits_.curvature = factor_ * range_.max(*traits_.curvature);
}

WorkTerm WorkTerm::domain() const {
  WorkTerm constraint = *this;
  constraint.function_ = function_->domain();
  constraint.traits_ = constraint.function_->traits();
  constraint.gauge_.reset();
  return constraint;
}

void WorkTerm::check_parts() {
  if (is_first_) {
    run_->A.check_adjoints(b_.is_complex());
  } else if (needs_adjoint_check(K_)) {
    K_ = with_sound_claims(K_, check_adjoint(run_->solver(), K_, b_.is_complex()));
  }
  if (gauge_) check_gauge(run_->solver(), WorkGauge(*gauge_, range_, b_), b_.zeros_in(range_));
}

WorkVector WorkTerm::zeros(const WorkVector& x) const { return b_like(x).zeros_in(range_); }

WorkVector& WorkTerm::complex_like(const WorkVector& v, const Space& space) {
  if (!complex_x_.is_complex() || complex_x_.is_single() != v.is_single())
    complex_x_ = v.zeros_in(space);
  return complex_x_;
}

void WorkTerm::apply(const WorkVector& x, WorkVector& Kx) {
  const bool widens = Kx.is_complex() && !x.is_complex();
  if (widens) copy_across_fields(x, complex_like(Kx, domain_));
  const WorkVector& input = widens ? complex_x_ : x;
  is_first_ ? run_->A.apply(input, Kx) : multiply(K_, input, Kx);
}

void WorkTerm::apply_adjoint(const WorkVector& u, WorkVector& Kt_u) {
  const bool narrows = u.is_complex() && !Kt_u.is_complex();
  WorkVector& output = narrows ? complex_like(u, domain_) : Kt_u;
  is_first_ ? run_->A.apply_adjoint(u, output) : multiply_adjoint(K_, u, output);
  if (narrows) copy_across_fields(output, Kt_u);
}

const Vector<double>& WorkTerm::column_norms() {
  constexpr Index probes = 8;
  if (column_norms_) return *column_norms_;
  const auto adjoint = [&](const WorkVector& u, WorkVector& Kt_u) { apply_adjoint(u, Kt_u); };
  Vector<double> norms = is_on_x_
                             ? Vector<double>::Ones(domain_.size()).eval()
                             : estimate_column_norms(adjoint, b_.zeros_in(range_), domain_, probes);
  if (!std::isfinite(domain_.max_norm(norms))) fail_not_finite(run_->solver(), K_);
  column_norms_ = std::make_shared<const Vector<double>>(std::move(norms));
  return *column_norms_;
}

std::optional<Vector<double>> WorkTerm::penalised_entries() const {
  if (!is_on_x_ || traits_.is_users || (traits_.is_real && !traits_.sparsifies))
    return std::nullopt;
  WorkVector ones = b_.zeros_in(range_);
  ones.fill(1);
  const Vector<double> all = mobility(ones);
  const Index parts = ones.is_complex() ? 2 : 1;
  const Vector<double> mask = (all(Eigen::seqN(0, ones.size(), parts)).array() > 0).cast<double>();
  return range_.nonzeros(mask) < range_.total() ? std::optional(mask) : std::nullopt;
}

void WorkTerm::shift(WorkVector& v, double multiple) const {
  if (has_b_) v += multiple * b_like(v);
}

double WorkTerm::residual_norm(WorkVector v) const {
  shift(v, -1);
  return v.norm();
}

double WorkTerm::value(const WorkVector& v) const {
  if (traits_.is_constraint) return 0;
  if (!has_b_) return factor_ * function_->value(v);
  WorkVector z = v;
  shift(z, -1);
  return factor_ * function_->value(z);
}

Violation WorkTerm::violation(const WorkVector& v) const {
  if (!traits_.has_domain) return {};
  if (!has_b_) return function_->violation(v);
  WorkVector z = v;
  shift(z, -1);
  return function_->violation(z);
}

void WorkTerm::prox(WorkVector& v, double step) const {
  shift(v, -1);
  function_->prox(v, factor_ * step);
  shift(v, 1);
}

// A box ignores the step. A one-norm is homogeneous in each entry, so prox(v, t) = t prox(v / t,
// 1).
void WorkTerm::prox(WorkVector& v, const Vector<double>& M) const {
  if (traits_.is_constraint) return prox(v, 1);
  shift(v, -1);
  v.scale_by(M);
  function_->prox(v, factor_);
  v.scale_by(M.cwiseInverse());
  shift(v, 1);
}

void WorkTerm::differentiate(WorkVector& v) const {
  shift(v, -1);
  function_->differentiate(v);
  v *= factor_;
}

void WorkTerm::project_on_minimisers(WorkVector& v) const {
  shift(v, -1);
  function_->project_on_minimisers(v);
  shift(v, 1);
}

double WorkTerm::conjugate(const WorkVector& u) const {
  return function_->conjugate(u, factor_) + (has_b_ ? dot(b_like(u), u) : 0);
}

void WorkTerm::prox_conjugate(WorkVector& u, double step) const {
  shift(u, -step);
  function_->prox_conjugate(u, step, factor_);
}

// f*(u) >= <u, p> - f(p) for every p. The prox of v + t u comes nearer to the p that is worst as t
// grows, and runs off where u lies outside the true domain of f*.
void WorkTerm::check_conjugate(const WorkVector& v, const WorkVector& u) const {
  if (gauge_) return check_polar(run_->solver(), WorkGauge(*gauge_, range_, b_), u);
  if (!traits_.is_users || u.norm() == 0) return;
  // This much lets through functions that compute in single precision.
  constexpr double allowed = 1e-6;
  const double claimed = conjugate(u);
  for (const double length : {1.0, 1e2, 1e4}) {
    const double step = length * std::max(v.norm(), u.norm()) / u.norm();
    WorkVector p = v;
    p += step * u;
    prox(p, step);
    const double least = dot(u, p) - value(p);
    require(
        claimed >= least - (allowed * (std::abs(claimed) + (u.norm() * p.norm()))),
        "{}: the conjugate of {} is too small: it gave {:.7g}, where <u, z> - g(z) reaches {:.7g}",
        run_->solver(), name_, claimed / factor_, least / factor_);
  }
}

}  // namespace sparsop::detail
