#include <sparsop/operators/interface/expression.hpp>

namespace sparsop::detail {

void fail_apply(const Description& op, bool adjoint, Size x, Size y) {
  const std::string name = (adjoint ? "the adjoint of " : "") + short_formula(op);
  const Size size = adjoint ? Size{op.cols, op.rows} : Size{op.rows, op.cols};
  require(x.rows == size.cols, "apply: {} has {} columns but the input is {} x {}", name, size.cols,
          x.rows, x.cols);
  fail("apply: {} gives a {} x {} result but the output is {} x {}", name, size.rows, x.cols,
       y.rows, y.cols);
}

void fail_real_output(const Description& op) {
  fail("{} is complex, so it needs complex vectors: use x.cast<std::complex<double>>()",
       short_formula(op));
}

}  // namespace sparsop::detail
