#include <sparsop/operators/leaves/heaviside.hpp>
#include <sparsop/sparco/signals.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_blkheavi(const ParameterReader& parameters, Random& /*random*/) {
  const Index n = parameters.integer("n", 1);
  const Vector<double> signal = blocks(n);
  Vector<double> jumps = signal;
  jumps.tail(n - 1) -= signal.head(n - 1);
  return {.B = heaviside(n), .x0 = jumps, .signal = signal};
}

}  // namespace

Definition blkheavi() {
  return {{.id = 9,
           .name = "blkheavi",
           .title = "Blocks in the Heaviside basis",
           .description = "A piecewise constant signal as a sum of steps. The steps are nearly "
                          "parallel, which makes the problem hard for first-order methods.",
           .parameters = {{"n", 128, "signal length"}}},
          build_blkheavi};
}

}  // namespace sparsop::sparco::detail
