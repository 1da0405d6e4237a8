#include "measurements.hpp"

#include <sparsop/operators/algebra/arrangements.hpp>

namespace sparsop::cli {

Measurements::Measurements(const SolveArguments& arguments, const Target& target)
    : heading_(target.heading()) {
  if (arguments.b) {
    b_ = read_vectors(*arguments.b, target.A.rows(), "rows");
  } else if (target.problem) {
    b_ = target.problem->b;
  } else {
    detail::fail("--op needs the data: give --b FILE");
  }
  if (b_.cols() > 1) heading_ += fmt::format(", {} measurement vectors", b_.cols());
}

Operator Measurements::stacked(const Operator& A) const {
  return b_.cols() == 1 ? A : repeat_diag(A, b_.cols());
}

Stopping Measurements::stopping(const SolveArguments& arguments) const {
  Stopping stop{arguments.tolerance, arguments.max_iterations, arguments.max_products,
                arguments.max_time};
  if (stop.max_products) *stop.max_products /= b_.cols();
  return stop;
}

Monitor Measurements::monitor(SolveWatcher& watcher) const {
  return {.callback = [&watcher, vectors = count()](Progress progress) {
    progress.products *= vectors;
    return watcher.report(progress);
  }};
}

std::string work_text(const Outcome& outcome) {
  return fmt::format("{}, {} iterations, {} products, {:.3f} s", outcome.solver, outcome.iterations,
                     outcome.products, outcome.seconds);
}

}  // namespace sparsop::cli
