#pragma once

#include <sparsop/solvers/run/counted_operator.hpp>

namespace sparsop::detail {

/// One run of a solver: its log, its budget, and the operator whose products they count.
struct Run : RunLog {
  Run(std::string solver, const Operator& op, const Stopping& stop, Monitor monitor,
      Index vectors = 1);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  Budget budget;
  CountedOperator A;
};

/// Ties a run within another to the outer one, which pays for it and reports its iterations.
class InnerRun {
 public:
  explicit InnerRun(Run& outer) : outer_(outer) {}

  /// The options of the inner run. This object must outlive it.
  Stopping stopping(std::optional<double> tolerance) const;
  Monitor monitor();
  /// Counts the rest of its products, and ends the outer run too if the inner one was cut short.
  void finish(const Outcome& inner);

 private:
  void count_up_to(double inner_products);

  Run& outer_;
  double counted_ = 0;
};

}  // namespace sparsop::detail
