#include <sparsop/operators/interface/expression.hpp>

namespace sparsop::detail {

Size product_size(const Space& from, const Space& to, Size x) {
  if (!from.is_one_array(x.rows, x.cols)) return {to.size(), x.cols};
  const Index rows = to.shape().front();
  return {rows, rows == 0 ? 1 : to.size() / rows};
}

void fail_apply(const Description& op, bool adjoint, const Space& from, const Space& to, Size x,
                Size y) {
  const std::string name = (adjoint ? "the adjoint of " : "") + short_formula(op);
  require(x.rows == from.size() || from.is_one_array(x.rows, x.cols),
          "apply: {} has {} columns{} but the input is {} x {}", name, from.size(),
          shape_note(from), x.rows, x.cols);
  const Size wanted = product_size(from, to, x);
  fail("apply: {} gives a {} x {} result but the output is {} x {}", name, wanted.rows, wanted.cols,
       y.rows, y.cols);
}

void fail_real_output(const Description& op) {
  fail("{} is complex, so it needs complex vectors: use x.cast<std::complex<double>>()",
       short_formula(op));
}

}  // namespace sparsop::detail
