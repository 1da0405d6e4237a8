#include <algorithm>

#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/objective/certificates/certify.hpp>
#include <sparsop/solvers/objective/certificates/gauge_as_sum.hpp>
#include <sparsop/solvers/objective/certificates/judge.hpp>
#include <sparsop/solvers/objective/certificates/sum_judge.hpp>
#include <sparsop/solvers/objective/gauges/gauge_check.hpp>
#include <sparsop/solvers/run/input_checks.hpp>

namespace sparsop {
namespace {

bool holds_only_singles(const Array& values) {
  return values.visit([](const auto& entries) {
    using T = typename std::remove_cvref_t<decltype(entries)>::Scalar;
    const auto* reals = detail::real_data(entries.data());
    return std::all_of(reals, reals + (entries.size() * detail::reals_per_entry<T>), [](double v) {
      return std::abs(v) <= std::numeric_limits<float>::max() && static_cast<float>(v) == v;
    });
  });
}

/// For a gauge that only a sum can pose. `data` is b in the precision of the witness.
Certificate judge_as_sum(detail::Run& run, const detail::WorkVector& data,
                         const detail::Formulation& formulation, const Array& x, const Array& y,
                         const CertifyOptions& options) {
  detail::check_data(run, data);
  detail::require_finite("certify: x", x);
  detail::GaugeAsSum posed(run.A.op(), data, run.A.vectors(), formulation, options.gauge);
  const bool is_real = x.vector<Complex>().imag().isZero(0);
  posed.layout.is_complex |= run.A.domain().max(is_real ? 0 : 1) > 0;
  detail::WorkSum sum(posed.sum, posed.layout, run);
  for (detail::WorkTerm& term : sum.terms) term.check_parts();
  const detail::WorkVector point = detail::vector_from(x, posed.layout.zeros());
  detail::TermVectors duals = posed.duals_from(sum, y, options.u.value_or(Array()));
  sum.scale_into_domains(duals);
  const detail::SumVerdict found = detail::judge_sum(sum, point, duals, options.tolerance);
  return {found.objective,     found.dual_objective,     found.gap,
          found.residual_norm, posed.gauge_value(point), found.feasible,
          found.optimal,       found.infeasible,         found.converged};
}

Certificate judge_pair(const Operator& A, const Array& b, const Array& x, const Array& y,
                       const CertifyOptions& options) {
  const auto formulation = detail::Formulation::choose(options.sigma, options.tau, options.lambda);
  const Index vectors = b.rows() == A.rows() ? b.cols() : 1;
  detail::require_fit_for_split(options.gauge, A, vectors);
  detail::Run run("certify", A, {.tolerance = options.tolerance}, {}, vectors);
  require(x.size() == run.A.domain().size() && y.size() == run.A.range().size(),
          "certify: the operator is {} x {} but x has {} entries and y has {}", A.rows(), A.cols(),
          x.size(), y.size());
  const std::optional<Operator>& W = options.gauge.analysis();
  const Array u = options.u.value_or(Array());

  const bool is_complex = A.is_complex() || (W && W->is_complex()) || b.is_complex() ||
                          x.is_complex() || y.is_complex() || u.is_complex();
  const auto load = [&](std::string_view name, const Array& values, const Space& space) {
    detail::require_finite(name, values);
    return is_complex ? detail::WorkVector(values.vector<Complex>(), space)
                      : detail::WorkVector(values.vector<double>(), space);
  };
  const detail::WorkVector data = load("certify: b", b, run.A.range());
  // An Array is in double precision, whatever it was made from.
  const bool is_wide = !holds_only_singles(x) || !holds_only_singles(y) || !holds_only_singles(u);
  const double epsilon =
      run.A.domain().max(is_wide ? 1 : 0) > 0 ? detail::epsilon<double> : detail::epsilon<float>;
  if (!detail::need_for_sum(options.gauge, run.A.domain()).empty()) {
    const detail::SumLayout like{{}, is_complex, epsilon > detail::epsilon<double>};
    return judge_as_sum(run, data.in_precision_of(like.zeros()), formulation, x, y, options);
  }
  require(u.size() == (W ? W->rows() : 0), "certify: the gauge {} needs a u of {} entries, got {}",
          options.gauge.name(), W ? W->rows() : 0, u.size());
  const detail::WorkGauge gauge(options.gauge, run.A.domain(), data);
  detail::Judge judge(run, data, formulation, gauge, options.tolerance, epsilon);
  run.A.check_adjoints(is_complex, W);
  const detail::Witness witness{.x = load("certify: x", x, run.A.domain()),
                                .y = load("certify: y", y, run.A.range()),
                                .u = load("certify: u", u, W ? W->range() : Space())};
  detail::check_gauge("certify", gauge, witness.x);
  return static_cast<Certificate>(judge.examine(witness));
}

}  // namespace

Certificate certify(const Operator& A, const Array& b, const Array& x, const Array& y,
                    const CertifyOptions& options) {
  return detail::together(A.domain(), [&] { return judge_pair(A, b, x, y, options); });
}

}  // namespace sparsop
