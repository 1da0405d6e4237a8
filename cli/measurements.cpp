#include "measurements.hpp"

namespace sparsop::cli {

Measurements::Measurements(const SolveArguments& arguments, const Target& target)
    : file_(arguments.b), heading_(target.heading()) {
  if (target.data) {
    b_ = target.data->values;
  } else if (target.problem) {
    b_ = target.problem->b;
  } else {
    detail::fail("--op needs the data: give --b FILE");
  }
  if (b_.cols() > 1) heading_ += fmt::format(", {} measurement vectors", b_.cols());
}

Stopping stopping_of(const SolveArguments& arguments) {
  return {arguments.tolerance, arguments.max_iterations, arguments.max_products, arguments.max_time,
          !arguments.no_proof};
}

void print_outcome_json(const Outcome& outcome, const Json& fields) {
  Json all{{"status", to_string(outcome.status)},
           {"message", outcome.message},
           {"solver", outcome.solver}};
  all.update(fields);
  all["products"] = json_number(outcome.products);
  all["iterations"] = outcome.iterations;
  all["seconds"] = outcome.seconds;
  print_json(all);
}

std::string work_text(const Outcome& outcome) {
  return fmt::format("{}, {} iterations, {:.10g} products, {:.3f} s", outcome.solver,
                     outcome.iterations, std::round(10 * outcome.products) / 10, outcome.seconds);
}

}  // namespace sparsop::cli
