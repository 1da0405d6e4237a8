// A sum of one gauge and a two-norm misfit is a problem of `solve`, whose phases are the quicker.
#include <sparsop/solvers/engine/catalogue.hpp>
#include <sparsop/solvers/objective/certificates/gauge_as_sum.hpp>
#include <sparsop/solvers/objective/gauges/sign_restricted.hpp>
#include <sparsop/solvers/sum_catalogue.hpp>

namespace sparsop::detail {
namespace {

/// The places of the terms, and the formulation that they make.
struct GaugeForm {
  std::size_t misfit = 0;
  std::size_t gauge = 1;
  /// A third term x >= 0, which joins a gauge that ignores signs.
  std::optional<std::size_t> nonnegative{};
  Formulation goal{};
  /// The sum's objective over that of the formulation.
  double scale = 1;
  /// The gauge of the sum's term, and the misfit's b.
  Gauge k{};
  const Array* b = nullptr;
};

std::optional<GaugeForm> form_of(const Summand& misfit, const Summand& gauge) {
  if (gauge.b) return std::nullopt;
  const bool is_norm = misfit.gauge && misfit.gauge->structure().is_two_norm;
  if (misfit.is_plain_square && !gauge.radius)
    return {{.goal = {Formulation::lambda, gauge.factor / misfit.factor}, .scale = misfit.factor}};
  if (is_norm && misfit.radius && !gauge.radius)
    return {{.goal = {Formulation::sigma, *misfit.radius}, .scale = gauge.factor}};
  if (is_norm && !misfit.radius && gauge.radius)
    return {{.goal = {Formulation::tau, *gauge.radius}, .scale = misfit.factor}};
  return std::nullopt;
}

std::optional<GaugeForm> form_of(const std::vector<Summand>& terms) {
  std::vector<std::size_t> others;
  std::optional<std::size_t> nonnegative;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (terms[i].is_nonnegativity && is_on_x(terms[i]) && !nonnegative) {
      nonnegative = i;
    } else {
      others.push_back(i);
    }
  }
  if (others.size() != 2) return std::nullopt;
  if (!terms[others[0]].b) std::swap(others[0], others[1]);
  const Summand& gauge = terms[others[1]];
  std::optional<GaugeForm> form = form_of(terms[others[0]], gauge);
  const std::optional<Array>& b = terms[others[0]].b;
  if (!form || !gauge.gauge || !b) return std::nullopt;
  form->k = *gauge.gauge;
  form->b = &*b;
  const GaugeStructure& stated = form->k.structure();
  if (nonnegative && (!is_on_x(gauge) || !stated.blocks || stated.has_signs())) return std::nullopt;
  form->misfit = others[0];
  form->gauge = others[1];
  form->nonnegative = nonnegative;
  return form;
}

SparseOptions options_for(const GaugeForm& form, const Summand& penalty,
                          const MinimizeOptions& options) {
  SparseOptions posed{
      .gauge = form.k, .x0 = options.x0, .stop = options.stop, .monitor = options.monitor};
  const std::array values{&posed.sigma, &posed.tau, &posed.lambda};
  *values.at(form.goal.kind) = form.goal.value;
  if (form.nonnegative) posed.gauge = NonNegative(posed.gauge);
  if (penalty.K && !is_on_x(penalty)) posed.gauge = analysis_norm(*penalty.K, posed.gauge);
  if (options.monitor.callback) {
    posed.monitor.callback = [&options, scale = form.scale](Progress progress) {
      progress.objective *= scale;
      return options.monitor.callback(progress);
    };
  }
  if (!options.start) return posed;
  posed.start = Start(options.start->x, {});
  for (const std::size_t i : {form.misfit, form.gauge}) {
    if (i >= options.start->duals.size()) break;
    const Array& u = options.start->duals[i];
    posed.start->duals.push_back(u.visit([&](const auto& all) { return Array(all / form.scale); }));
  }
  return posed;
}

/// The duals of the terms: -y for the misfit, and u or A'y for the gauge.
TermVectors duals_of(const GaugeForm& form, const Answer& found, const Gauge& gauge,
                     const SumLayout& layout) {
  TermVectors duals(form.nonnegative ? 3 : 2);
  WorkVector& u = duals[form.gauge];
  duals[form.misfit] = found.y.in_double();
  duals[form.misfit] *= -1;
  u = gauge.analysis()
          ? found.u.in_double()
          : vector_from(array_of(found.At_y), WorkVector::zeros(layout.domain, layout.is_complex));
  if (form.nonnegative) {
    WorkVector& of_signs = duals[*form.nonnegative] = u;
    u.as<double>() = u.as<double>().cwiseMax(0);
    of_signs -= u;
  }
  if (found.status == Status::infeasible) {
    // y is then a ray. The gauge has no part in the proof, but for its signs.
    WorkVector allowed = u;
    WorkGauge(gauge.without_analysis(), u.space(), u).project_on_cone(allowed);
    u -= allowed;
    return duals;
  }
  for (WorkVector& each : duals) each *= form.scale * found.dual_scale;
  return duals;
}

/// |e| |x|, which the bound of a sum gives up, and for which `solve` only leaves room.
double cost_of_mismatch(const Answer& found, const Gauge& gauge) {
  const std::optional<Operator>& W = gauge.analysis();
  if (!W) return 0;
  WorkVector e = found.At_y;
  multiply_adjoint(*W, found.u.in_double(), e);
  e -= found.At_y;
  return found.dual_scale * e.norm() * found.x.norm();
}

SumCertificate figures_of(const GaugeForm& form, const Answer& found, const Gauge& gauge,
                          const std::vector<Summand>& terms) {
  const bool has_bound = found.status != Status::infeasible;
  const double bound = has_bound ? found.dual_objective - cost_of_mismatch(found, gauge) : 0;
  SumCertificate figures{.objective = form.scale * found.objective,
                         .dual_objective = form.scale * std::max(bound, 0.0),
                         .values = std::vector<double>(terms.size())};
  figures.gap = relative_gap(figures.objective, figures.dual_objective);
  const double residual = found.residual_norm;
  const double penalty = terms[form.gauge].factor * found.gauge_value;
  switch (form.goal.kind) {
    case Formulation::sigma:
      figures.values[form.gauge] = penalty;
      figures.infeasibility = form.goal.infeasibility(residual, found.norm_b);
      break;
    case Formulation::tau:
      figures.values[form.misfit] = figures.objective;
      if (found.gauge_value > form.goal.value)
        figures.infeasibility = (found.gauge_value / form.goal.value) - 1;
      break;
    case Formulation::lambda:
      figures.values[form.misfit] = form.scale * misfit(residual);
      figures.values[form.gauge] = penalty;
      break;
  }
  return figures;
}

}  // namespace

std::optional<SumAnswer> minimize_as_gauge(const terms::Sum& problem, const SumLayout& layout,
                                           const MinimizeOptions& options) {
  const std::vector<Summand>& terms = problem.summands();
  const std::optional<GaugeForm> form = form_of(terms);
  // A bound may be x >= 0 on some ranks only, and all must take the same path.
  if (!layout.domain.agrees_on(form ? 1.0 : 0.0)) return std::nullopt;
  if (!form || !has_method(options.solver)) return std::nullopt;
  const SparseOptions posed = options_for(*form, terms[form->gauge], options);
  if (!need_for_sum(posed.gauge, layout.domain).empty()) return std::nullopt;

  const Operator A = map_of(terms[form->misfit], layout);
  SumLayout data{
      .domain = A.range(), .is_complex = layout.is_complex, .is_single = layout.is_single};
  data.is_complex |= A.is_complex() || form->b->is_complex();
  const Answer found =
      run_method(options.solver, A, {.b = vector_from(*form->b, data.zeros()), .keeps_At_y = true},
                 posed, options.parameters);

  SumAnswer answer{static_cast<const Outcome&>(found), figures_of(*form, found, posed.gauge, terms),
                   vector_from(array_of(found.x), layout.zeros()),
                   duals_of(*form, found, posed.gauge, layout)};
  for (Progress& progress : answer.history) progress.objective *= form->scale;
  // `solve` asks for no bound at a residual that is all but zero. A sum does.
  if (answer.status == Status::optimal &&
      answer.certificate.gap > options.stop.tolerance.value_or(default_tolerance)) {
    answer.status = Status::converged;
    answer.message = vanished_terms;
  }
  return answer;
}

}  // namespace sparsop::detail
