#include <sparsop/solvers/engine/catalogue.hpp>
#include <sparsop/solvers/objective/certificates/gauge_as_sum.hpp>
#include <sparsop/solvers/run/input_checks.hpp>
#include <sparsop/solvers/sum_catalogue.hpp>

namespace sparsop::detail {
namespace {

Answer solve_as_sum(std::string_view name, const Operator& A, const Data& data,
                    const SparseOptions& options, const Parameters& parameters) {
  const Formulation goal = Formulation::choose(options.sigma, options.tau, options.lambda);
  check_data(Run(std::string(name), A, options.stop, {}, data.vectors), data.b);
  require(!options.monitor.is_good_enough, "{}: is_good_enough does not apply to this problem",
          name);
  const GaugeAsSum posed(A, data.b, data.vectors, goal, options.gauge);
  MinimizeOptions passed{options.x0,      options.start,     options.stop,
                         options.monitor, std::string(name), parameters};
  if (passed.start && !posed.has_gauge_term) passed.start->duals.resize(1);
  SumAnswer found = run_sum_method(posed.sum, posed.layout, passed);

  Answer answer;
  static_cast<Outcome&>(answer) = std::move(static_cast<Outcome&>(found));
  answer.gauge_value = posed.gauge_value(found.x);
  answer.objective = found.certificate.objective;
  answer.dual_objective = found.certificate.dual_objective;
  answer.gap = found.certificate.gap;
  answer.nonzeros = found.x.nonzeros();
  answer.vectors = data.vectors;
  const auto like_b = [&](const WorkVector& v) {
    return vector_from(array_of(v), data.b.zeros_in(v.space()));
  };
  answer.x = like_b(found.x);
  answer.y = like_b(found.duals[0]);
  answer.y *= -1;
  answer.u = like_b(posed.has_gauge_term && posed.needs_u ? found.duals[1] : WorkVector());
  answer.multiplier = goal.value;
  if (goal.kind != Formulation::lambda) {
    const double norm_y = found.duals[0].norm();
    answer.multiplier =
        norm_y > 0 ? answer.residual_norm * posed.polar(found.duals[1]) / norm_y : 0;
  }
  return answer;
}

}  // namespace

Answer run_by_name(std::string_view name, const Operator& A, Data data,
                   const SparseOptions& options, const std::any& own) {
  require(!options.x0 || !options.start, "give x0 or start, not both");
  const auto* parameters = std::any_cast<Parameters>(&own);
  const Space domain(A.cols() * data.vectors, A.domain().reducer());
  const bool takes_sum = name == "auto" ? !need_for_sum(options.gauge, domain).empty()
                                        : find_sum_method(name) != nullptr && !has_method(name);
  if (takes_sum && parameters != nullptr) return solve_as_sum(name, A, data, options, *parameters);
  return run_method(name, A, std::move(data), options, own);
}

}  // namespace sparsop::detail
