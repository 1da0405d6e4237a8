#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/engine/catalogue.hpp>
#include <sparsop/solvers/methods/pareto/curve.hpp>
#include <sparsop/solvers/objective/certificates/gauge_as_sum.hpp>

namespace sparsop::detail {
namespace {

class CurveTracer {
 public:
  CurveTracer(const Operator& A, Data data, const ParetoOptions& options)
      : options_(options),
        data_(std::move(data)),
        run_(options.solver, A, options.stop, options.monitor, data_.vectors) {
    require(options.points >= 2 && options.points <= 1'000'000,
            "pareto: there must be from 2 to 1000000 points, got {}", options.points);
    Formulation::choose(options.sigma, options.tau, std::nullopt);
    const std::string_view need = need_for_sum(options.gauge, run_.A.domain());
    require(need.empty(), "pareto does not take {}", need);
  }

  ParetoCurve trace() {
    // x = 0 comes first, so that a budget spent on finding the end still leaves a point.
    Answer latest = solve_for({.tau = 0});
    points_.push_back(point_of(latest, 0));
    run_.A.check_adjoints(data_.b.is_complex(), options_.gauge.analysis());
    std::optional<ParetoPoint> end;
    if (!options_.tau && !run_.ended()) {
      const Answer last = solve_for({.sigma = options_.sigma});
      end = point_of(last, last.gauge_value);
    }
    const double last_tau = end ? end->tau : options_.tau.value_or(0);

    // The one-norm's solution is piecewise linear in tau, so each start continues the last step.
    WorkVector before = latest.x;
    const Index last = last_tau > 0 ? options_.points - 1 : 0;
    for (Index i = 1; i <= (end ? last - 1 : last) && !run_.ended(); ++i) {
      const double tau = last_tau * static_cast<double>(i) / static_cast<double>(last);
      before = 2 * latest.x - before;
      const Array start = before.to_array();
      before = latest.x;
      latest = solve_for({.tau = tau, .x0 = i > 1 ? std::optional(start) : std::nullopt});
      points_.push_back(point_of(latest, tau));
    }
    if (end && last_tau > 0) points_.push_back(*end);
    return finish(latest.solver);
  }

 private:
  Answer solve_for(SparseOptions problem) {
    problem.gauge = options_.gauge;
    problem.stop.tolerance = options_.stop.tolerance;
    return run_within(run_, options_.solver, data_, std::move(problem), options_.parameters);
  }

  static ParetoPoint point_of(const Answer& answer, double tau) {
    return {.tau = tau,
            .sigma = answer.residual_norm,
            .lambda = answer.multiplier,
            .gap = answer.gap,
            .status = answer.status,
            .nonzeros = answer.nonzeros,
            .products = answer.products};
  }

  ParetoCurve finish(const std::string& solver) {
    std::string unproved;
    for (const ParetoPoint& point : points_) {
      // The curve of a system with no exact solution simply ends at least squares.
      if (point.status == Status::optimal || point.status == Status::infeasible) continue;
      const std::string cause = fmt::format("the point at tau = {:g} is not optimal", point.tau);
      if (point.status != Status::converged) run_.end(point.status, cause);
      if (point.status == Status::converged && unproved.empty()) unproved = cause;
    }
    if (!run_.ended() && !unproved.empty()) run_.end(Status::converged, unproved);
    const bool is_proved = !run_.ended();
    ParetoCurve curve{run_.take_outcome(points_.back().sigma), std::move(points_)};
    if (is_proved) {  // By the verdicts on its points.
      curve.status = Status::optimal;
      curve.message = "every point is within the tolerance";
    }
    curve.solver = solver;
    return curve;
  }

  const ParetoOptions& options_;
  Data data_;
  Run run_;
  std::vector<ParetoPoint> points_;
};

}  // namespace

template <class T>
ParetoCurve trace_curve(const Operator& A, const Matrix<T>& b, const ParetoOptions& options) {
  return together(A.domain(), [&] { return CurveTracer(A, Data::from(A, b), options).trace(); });
}

#define SPARSOP_INSTANTIATE(T) \
  template ParetoCurve trace_curve<T>(const Operator&, const Matrix<T>&, const ParetoOptions&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
