#include "report/pages.hpp"

#include "problem_facts.hpp"

namespace sparsop::cli {

std::vector<std::filesystem::path> report_path(const SolveArguments& arguments) {
  if (!arguments.report) return {};
  report::require_page(*arguments.report);
  return {*arguments.report};
}

report::Subject subject_of(const Target& target, const Measurements& data) {
  report::Subject subject{.title = data.heading()};
  if (const auto& problem = target.problem) {
    subject.description = problem->info.description;
    subject.facts = problem_table(*problem);
    subject.citations = problem->info.citations;
  }
  if (target.is_stand_in()) {
    subject.warning =
        "The data is a synthetic stand-in. These are not results on the original problem.";
  }
  subject.facts.insert(subject.facts.begin(), {"operator", detail::short_name(target.A)});
  if (const auto& file = data.file()) subject.facts.push_back({"b, read from", *file});
  return subject;
}

report::Subject subject_of(const Solving& solving) {
  report::Subject subject = subject_of(solving.target, solving.data);
  const SolveOptions& options = solving.options;
  subject.posed = {.sigma = options.sigma,
                   .tau = options.tau,
                   .lambda = options.lambda,
                   .tolerance = options.stop.tolerance,
                   .norm_b = norm_of(solving.data.b()),
                   .gauge = options.gauge.name()};
  return subject;
}

report::Signals signals_of(const Target& target, const Measurements& data, const Signal& signal,
                           const Array& x) {
  report::Signals signals{signal.layout(), signal.from(x), signal.truth(), data.b()};
  const auto& problem = target.problem;
  const Operator& M = problem ? problem->M : target.A;
  if (signals.layout.is_picture() && (M.rows() != M.cols() || M.is_complex()))
    signals.projected_back = multiply(M, data.b(), true);
  if (!signals.truth) signals.residual = report::difference_of(data.b(), multiply(target.A, x));
  if (problem && !problem->B.structure().identity) signals.coefficients = x;
  return signals;
}

}  // namespace sparsop::cli
