#include <sparsop/solvers/methods/methods.hpp>
#include <sparsop/solvers/methods/penalized/continuation.hpp>
#include <sparsop/solvers/methods/penalized/shrinkage.hpp>

namespace sparsop::detail {
namespace {

void run_fpc(Search& search, const FpcParameters& own) {
  Descent path(search, search.start());
  const double step =
      own.step.value_or(std::clamp(1 + (1.665 * (1 - search.aspect_ratio())), 1.0, 1.999));
  const double length = step / std::pow(search.operator_norm(), 2);
  Continuation stages(path.now(), search.formulation.value, own.stages);
  while (search.proceeds()) {
    if (path.try_shrunk(length, length * stages.penalty())) path.accept();
    search.offer(path.now());
    search.finish_iteration();
    stages.advance(path, path.now().polar);
  }
}

void run_fpc_bb(Search& search, const FpcBbParameters& own) {
  Descent path(search, search.start());
  Continuation stages(path.now(), search.formulation.value, own);
  SpectralShrinkage shrinkage(path);
  shrinkage.restart(stages.penalty());
  while (search.proceeds()) {
    shrinkage.step();
    search.offer(path.now());
    search.finish_iteration();
    if (stages.advance(path, path.now().polar)) shrinkage.restart(stages.penalty());
  }
}

void declare_fpc_bb(ParameterTable& table, FpcBbParameters& own) {
  table.add("reduction", own.reduction, Interval::above(1),
            "the factor between successive penalties");
  table.add("gradient_tolerance", own.gradient_tolerance, Interval::above(0),
            "how far the gradient may exceed a stage's penalty at its end");
  table.add("step_tolerance", own.step_tolerance, Interval::above(0),
            "the relative change of x that ends a stage");
}

void declare_fpc(ParameterTable& table, FpcParameters& own) {
  table.add("step", own.step, Interval::between(0, 2),
            "the step length times |A|^2; if unset, it follows from m / n");
  declare_fpc_bb(table, own.stages);
}

}  // namespace

Method fpc_method() {
  return make_method({"fpc", "fixed-point continuation", {"lambda"}}, declare_fpc, run_fpc);
}

Method fpc_bb_method() {
  return make_method({"fpc-bb", "fixed-point continuation with spectral steps", {"lambda"}},
                     declare_fpc_bb, run_fpc_bb);
}

}  // namespace sparsop::detail
