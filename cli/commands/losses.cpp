#include "commands/losses.hpp"

#include <sparsop/base/text.hpp>
#include <sparsop/operators/algebra/reshape.hpp>
#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/solvers/minimize.hpp>
#include <sparsop/solvers/objective/certificates/gauge_as_sum.hpp>

namespace sparsop::cli {
namespace {

using detail::Formulation;

/// The operator on all the measurement vectors. --shape may overrule its input shape, whereas the
/// terms of a sum must agree.
Operator operator_of_misfit(const Solving& solving) {
  const Index vectors = solving.data.count();
  Operator A = vectors == 1 ? solving.target.A : repeat_diag(solving.target.A, vectors);
  const std::optional<Operator>& W = analysis_of(solving.options.gauge);
  if (!W || is_list(A.input_shape()) || is_list(W->input_shape()) ||
      is_alike(A.input_shape(), W->input_shape())) {
    return A;
  }
  return with_shapes(A, W->input_shape(), A.output_shape());
}

/// A number, or a file like the data. One measurement vector's values serve for all.
terms::PerEntry read_background(const Arguments& arguments, const Solving& solving) {
  const std::string given = arguments.solve.background.value_or("0");
  if (const std::optional<double> number = detail::parse_number(given)) return *number;
  const std::optional<UserData>& data = solving.target.data;
  Shape shape = solving.target.A.output_shape();
  if (data && !data->shape.empty()) shape = data->shape;
  if (data && data->shape.empty() && data->known) shape = {data->length};
  const Array values = read_user_data(given, arguments, shape).values;
  require(!values.is_complex(), "{} must hold real numbers", given);
  const Index copies = values.cols() == 1 ? solving.data.count() : 1;
  return Array(values.vector().replicate(copies, 1));
}

terms::Sum loss_term(const Arguments& arguments, const Solving& solving, const Operator& A,
                     const Array& b) {
  const SolveArguments& given = arguments.solve;
  if (given.loss == "l1") return terms::one_norm(A, b);
  if (given.loss == "huber") return terms::huber(A, b, given.delta.value_or(terms::default_delta));
  require(!b.is_complex(), "--loss poisson needs counts, but the data is complex");
  return terms::poisson(A, b, read_background(arguments, solving));
}

terms::Sum bounds_term(const Arguments& arguments, const Solving& solving) {
  const auto read = [&](const std::optional<std::string>& given) -> std::optional<terms::PerEntry> {
    if (!given) return std::nullopt;
    if (const std::optional<double> number = detail::parse_number(*given)) return *number;
    return read_bounds(*given, arguments, solving.target, solving.data.count());
  };
  const auto& problem = solving.target.problem;
  if (problem && !problem->B.structure().identity) {
    print_warning(fmt::format("the bounds are on the coefficients x of {}, not on its signal",
                              problem->info.name));
  }
  return terms::box(read(arguments.solve.lower), read(arguments.solve.upper));
}

/// A product with all the measurement vectors counts as one for each, as it does without a sum.
SumResult minimize_over_vectors(const terms::Sum& sum, const SolveArguments& given,
                                const Solving& solving) {
  const SolveOptions& posed = solving.options;
  const auto vectors = static_cast<double>(solving.data.count());
  SolveWatcher watcher;
  MinimizeOptions options{.stop = posed.stop,
                          .monitor = watcher.monitor(),
                          .solver = posed.solver,
                          .parameters = posed.parameters};
  if (posed.x0) options.x0 = posed.x0->reshaped({posed.x0->size()});
  if (options.stop.max_products) *options.stop.max_products /= solving.data.count();
  options.monitor.keep_history = given.history_out || given.report;
  options.monitor.callback = [&](Progress progress) {
    progress.products *= vectors;
    return watcher.report(progress);
  };
  SumResult result = minimize(sum, options);
  result.products *= vectors;
  for (Progress& progress : result.history) progress.products *= vectors;
  for (PhaseWork& phase : result.phases) phase.products *= vectors;
  return result;
}

detail::WorkVector as_work_vector(const Array& values, bool is_complex = false) {
  const detail::SumLayout layout{.domain = Space::shaped({values.size()}),
                                 .is_complex = is_complex || values.is_complex(),
                                 .is_single = values.is_single()};
  return detail::vector_from(values, layout.zeros());
}

/// The result in the words of `solve`.
Solution solution_of(SumResult result, const Solving& solving, const detail::GaugeAsSum& posed,
                     const Formulation& goal) {
  const Measurements& data = solving.data;
  const Array y = result.duals[0].visit([](const auto& u) { return Array(-u); });
  Solution solution{{}, data.unstacked(result.x), data.unstacked(y), {}};
  if (posed.has_gauge_term) {
    solution.u = result.duals[1].reshaped({result.duals[1].size()});
  } else if (const std::optional<Operator>& W = analysis_of(solving.options.gauge)) {
    solution.u = Vector<double>::Zero(W->rows());
  }

  SparseOutcome& outcome = solution.outcome;
  static_cast<Outcome&>(outcome) = static_cast<const Outcome&>(result);
  outcome.objective = result.objective;
  outcome.dual_objective = result.dual_objective;
  outcome.gap = result.gap;
  outcome.residual_norm =
      norm_of(report::difference_of(data.b(), multiply(solving.target.A, solution.x)));
  const detail::WorkVector x = as_work_vector(result.x);
  outcome.gauge_value = posed.gauge_value(x);
  outcome.nonzeros = x.nonzeros();
  outcome.multiplier = goal.value;
  if (goal.kind != Formulation::lambda) {
    const double polar = posed.polar(as_work_vector(solution.u));
    outcome.multiplier = norm_of(y) > 0 ? outcome.residual_norm * polar / norm_of(y) : 0;
  }
  solution.sum = std::move(result);
  return solution;
}

}  // namespace

void check_loss(const SolveArguments& given) {
  require(!given.delta || given.loss == "huber", "--delta needs --loss huber");
  require(!given.background || given.loss == "poisson", "--background needs --loss poisson");
  if (given.loss == "l2") return;
  require(!given.sigma && !given.tau,
          "--loss {} takes --lambda, not {}; 'minimize' poses other constraints", given.loss,
          given.sigma ? "--sigma" : "--tau");
  require(given.lambda.has_value(), "--loss {} needs --lambda, which may be 0", given.loss);
}

Solution solve_with_terms(const Arguments& arguments, const Solving& solving) {
  const SolveArguments& given = arguments.solve;
  const SolveOptions& options = solving.options;
  const Formulation goal = Formulation::choose(options.sigma, options.tau, options.lambda);
  const Operator A = operator_of_misfit(solving);
  const std::optional<Operator>& W = analysis_of(options.gauge);
  const Array b = solving.data.in_working_scalar(
      given, false, [](const auto& values) { return Array(values).reshaped({values.size()}); });
  const detail::GaugeAsSum posed(A, as_work_vector(b, A.is_complex() || (W && W->is_complex())), 1,
                                 goal, options.gauge);

  terms::Sum sum = given.loss == "l2" ? posed.sum[0] : loss_term(arguments, solving, A, b);
  for (std::size_t i = 1; i < posed.sum.size(); ++i) sum += posed.sum[i];
  if (given.lower || given.upper) sum += bounds_term(arguments, solving);
  return solution_of(minimize_over_vectors(sum, given, solving), solving, posed, goal);
}

}  // namespace sparsop::cli
