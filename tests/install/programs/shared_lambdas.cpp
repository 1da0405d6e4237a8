// The library compiles the kernels of these operators for their handles, and this program compiles
// them again for their own types. Both then have functions on the same lambdas.
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solve.hpp>

namespace {

using namespace sparsop;

/// <Ax, y> = <x, A'y> with the handle on one side and the typed operator on the other.
template <class E>
void compare_with_handle(const E& op) {
  const Operator handle = op;
  const Vector<Complex> x = Random(1).normal_vector<Complex>(op.cols());
  const Vector<Complex> y = Random(2).normal_vector<Complex>(op.rows());
  Vector<Complex> back(op.cols());
  op.apply_adjoint(y, back);
  const Complex expected = x.dot(back);
  require(std::abs((handle * x).dot(y) - expected) < 1e-12, "the handle of {} is wrong", op);
  require(std::abs((op * x).dot(y) - expected) < 1e-12, "{} is wrong", op);
}

}  // namespace

int main() {
  compare_with_handle(dct(6));
  compare_with_handle(restriction(6, {4, 1}));
  compare_with_handle(2.0 * Operator(dct(6)));
  compare_with_handle(real(Operator(dft(6))));
  compare_with_handle(matrix(Eigen::MatrixXf{{1, 2}, {3, 4}}));
  fmt::print("{}\n", solve(dct(6), Vector<Complex>::Ones(6)).status);
}
