#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/core/certify.hpp>
#include <sparsop/solvers/engine/incumbent.hpp>
#include <sparsop/solvers/gauges/anatomy.hpp>

namespace sparsop {
namespace {

Certificate judge_pair(const Operator& A, const Array& b, const Array& x, const Array& y,
                       const CertifyOptions& options) {
  const auto formulation = detail::Formulation::choose(options.sigma, options.tau, options.lambda);
  const Index vectors = b.rows() == A.rows() ? b.cols() : 1;
  detail::require_fit_for_split(options.gauge, A, vectors);
  detail::Run run("certify", A, {.tolerance = options.tolerance}, {}, vectors);
  require(x.size() == run.domain().size() && y.size() == run.range().size(),
          "certify: the operator is {} x {} but x has {} entries and y has {}", A.rows(), A.cols(),
          x.size(), y.size());
  const std::optional<Operator>& W = options.gauge.analysis();
  const Array u = options.u.value_or(Array());
  require(u.size() == (W ? W->rows() : 0), "certify: the gauge {} needs a u of {} entries, got {}",
          options.gauge.name(), W ? W->rows() : 0, u.size());

  const bool is_complex = A.is_complex() || (W && W->is_complex()) || b.is_complex() ||
                          x.is_complex() || y.is_complex() || u.is_complex();
  const auto load = [&](std::string_view name, const Array& values, const Space& space) {
    detail::require_finite(name, values);
    return is_complex ? detail::WorkVector(values.vector<Complex>(), space)
                      : detail::WorkVector(values.vector<double>(), space);
  };
  const detail::WorkVector data = load("certify: b", b, run.range());
  data.visit([&](const auto& entries) { run.check_data(entries); });
  run.vet_adjoints(is_complex, W);
  const detail::Witness witness{.x = load("certify: x", x, run.domain()),
                                .y = load("certify: y", y, run.range()),
                                .u = load("certify: u", u, W ? W->range() : Space())};
  const auto [primal, dual] = detail::measure(run, detail::WorkGauge(options.gauge), data, witness);
  return formulation.judge(primal, formulation.dual_value(dual), data.norm(), options.tolerance);
}

}  // namespace

Certificate certify(const Operator& A, const Array& b, const Array& x, const Array& y,
                    const CertifyOptions& options) {
  return detail::together(A.domain(), [&] { return judge_pair(A, b, x, y, options); });
}

}  // namespace sparsop
