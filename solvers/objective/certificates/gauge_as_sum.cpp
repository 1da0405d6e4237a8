#include <sparsop/solvers/objective/certificates/gauge_as_sum.hpp>
#include <sparsop/solvers/objective/gauges/sign_restricted.hpp>
#include <sparsop/solvers/objective/terms/functions.hpp>

namespace sparsop::detail {
namespace {

/// The norm behind a gauge's signs, if its prox does not stay right when they are imposed first.
std::optional<Gauge> norm_apart_from_signs(const Gauge& gauge, const Space& domain) {
  const GaugeStructure& stated = gauge.structure();
  if (gauge.analysis()) return std::nullopt;
  if (stated.without_signs) return *stated.without_signs;
  const SignRestricted* signs = gauge.get_if<SignRestricted>();
  if (signs == nullptr) signs = gauge.get_if<NonNegative>();
  if (signs == nullptr || stated.blocks) return std::nullopt;
  // A norm of the user's ignores the signs if it has the same value at x and at |x|.
  WorkVector probe = WorkVector::zeros(domain, false);
  probe.set_random();
  const WorkGauge norm(signs->norm(), domain, probe);
  if (norm.has_cone()) return std::nullopt;
  const double value = norm.value(probe);
  probe.as<double>() = moduli_of(probe);
  constexpr double rounding = 1e-6;
  if (std::abs(norm.value(probe) - value) <= rounding * value) return std::nullopt;
  return signs->norm();
}

terms::Sum misfit_term(const Operator& A, const WorkVector& b, const Formulation& goal) {
  // Made without A, whose output is only one of several measurement vectors.
  const Array data = array_of(b).reshaped({b.size()});
  terms::Sum misfit =
      goal.kind == Formulation::lambda ? terms::least_squares({}, data) : terms::two_norm({}, data);
  if (goal.kind == Formulation::sigma) misfit = misfit <= goal.value;
  Summand term = misfit.summands().front();
  term.K = A;
  term.lists.clear();
  return terms::Sum(std::move(term));
}

}  // namespace

std::string_view need_for_sum(const Gauge& gauge, const Space& domain) {
  const GaugeStructure& stated = gauge.structure();
  if (domain.max(has_zero_weights(stated) ? 1 : 0) > 0) return "zero weights";
  if (gauge.analysis() && stated.has_signs()) return "signs on Wx";
  return norm_apart_from_signs(gauge, domain) ? "signs with a norm that depends on them" : "";
}

GaugeAsSum::GaugeAsSum(const Operator& A, const WorkVector& b, Index vectors,
                       const Formulation& formulation, const Gauge& gauge)
    : sum(misfit_term(A, b, formulation)),
      layout{.domain = vectors == 1 ? A.domain() : Space(A.cols() * vectors, A.domain().reducer()),
             .is_complex = b.is_complex() && (gauge.analysis() || !gauge.structure().has_signs()),
             .is_single = b.is_single(),
             .vectors = vectors,
             .has_single_duals = b.is_single()},
      has_gauge_term(formulation.kind != Formulation::lambda || formulation.value > 0),
      b_(b.in_double()),
      gauge_(gauge) {
  const std::optional<Gauge> norm = norm_apart_from_signs(gauge, layout.domain);
  if (norm) gauge_ = *norm;
  needs_u = norm || gauge.analysis();
  const std::optional<Operator>& W = gauge_.analysis();
  if (W && W->is_complex() && !b.is_complex()) fail_real_output(Access::describe(*W));
  std::vector<Summand> parts = sum.summands();
  if (has_gauge_term) {
    terms::Sum penalty = terms::gauge(gauge_);
    if (formulation.kind == Formulation::tau) penalty = penalty <= formulation.value;
    if (formulation.kind == Formulation::lambda) penalty = formulation.value * penalty;
    parts.push_back(penalty.summands().front());
  }
  // A bound on the gauge would hold its signs only within a slack.
  const bool keeps_signs = !norm && has_gauge_term && formulation.kind != Formulation::tau;
  if (gauge.structure().has_signs() && !keeps_signs) {
    const auto [lower, upper] = bounds_of_signs(gauge.structure());
    parts.push_back(terms::box(lower, upper, gauge.analysis()).summands().front());
  }
  // The sizes are checked against the layout, since x may hold several vectors.
  for (std::size_t i = 1; i < parts.size(); ++i) {
    const std::optional<Shape> shape = terms::Sum(parts[i]).shape();
    const Index size = shape ? entry_count("solve", *shape) : layout.domain.size();
    require(size == layout.domain.size(), "the gauge {} is for {} unknowns, but there are {}",
            gauge.name(), size, layout.domain.size());
  }
  sum = terms::Sum(std::move(parts));
}

double GaugeAsSum::gauge_value(const WorkVector& x) const {
  const std::optional<Operator>& W = gauge_.analysis();
  WorkVector coefficients = vector_from(array_of(x), b_.zeros_in(x.space()));
  if (W) {
    const WorkVector point = std::exchange(coefficients, b_.zeros_in(W->range()));
    multiply(*W, point, coefficients);
  }
  const WorkGauge k(gauge_.without_analysis(), coefficients.space(), coefficients);
  k.project_on_cone(coefficients);
  return k.value(coefficients);
}

double GaugeAsSum::polar(WorkVector u) const {
  const WorkGauge k(gauge_.without_analysis(), u.space(), u);
  if (const std::optional<Vector<double>> penalised = k.penalised_entries()) u.scale_by(*penalised);
  return k.polar(u);
}

TermVectors GaugeAsSum::duals_from(WorkSum& work, const Array& y, const Array& u) const {
  require_finite("certify: y", y);
  WorkVector first = vector_from(y, b_);
  first *= -1;
  std::vector<Array> given{array_of(first)};
  if (has_gauge_term && u.size() > 0) {
    // `solve` gives u in the scalar of b, even where x is real.
    const bool is_real = !work.terms[1].zeros(b_).is_complex();
    given.push_back(is_real ? Array(u.vector<Complex>().real()) : u);
  }
  return work.duals_from(given);
}

}  // namespace sparsop::detail
