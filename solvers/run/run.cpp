#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

Run::Run(std::string solver, const Operator& op, const Stopping& stop, Monitor monitor,
         Index vectors)
    : RunLog(std::move(solver), std::move(monitor), op.domain()),
      budget(*this, stop, op.domain(), vectors),
      A(op, vectors, *this, budget) {
  if (!op.domain().reducer()) return;
  const std::string terms =
      fmt::format("{} {} {} {} {}", this->solver(), vectors, stop.tolerance.value_or(-1),
                  stop.proof, bool{this->monitor().is_good_enough});
  require(op.domain().agrees_on(terms),
          "the ranks were given different solvers, tolerances or numbers of measurement vectors");
}

Stopping InnerRun::stopping(std::optional<double> tolerance) const {
  return outer_.budget.remaining(tolerance);
}

Monitor InnerRun::monitor() {
  return {.callback =
              [this](const Progress& progress) {
                count_up_to(progress.products);
                outer_.record(progress);
                return !outer_.ended();
              },
          .is_interrupted = outer_.monitor().is_interrupted};
}

void InnerRun::finish(const Outcome& inner) {
  count_up_to(inner.products);
  outer_.budget.restart_step_timer();
  if (inner.status == Status::interrupted) outer_.end(Status::interrupted, inner.message);
  if (inner.status != Status::limit) return;
  // If the iterations ran out, the outer run's message names the whole budget of them.
  outer_.budget.affords_iteration(0);
  outer_.end(Status::limit, inner.message);
}

void InnerRun::count_up_to(double inner_products) {
  outer_.count_products(inner_products - std::exchange(counted_, inner_products));
}

}  // namespace sparsop::detail
