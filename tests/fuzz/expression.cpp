#include <sparsop/spot/parse.hpp>

#include "harness.hpp"

SPARSOP_FUZZ_TARGET(program) {
  using namespace sparsop;
  const Matrix<double> M{{2, 1}, {1, 3}};
  const spot::ParseOptions options{.names = {{"M", M}, {"S", M.sparseView()}}};
  test::is_accepted([&] {
    const Operator A = spot::parse(program, options);
    constexpr Index small = 256;
    if (A.rows() > small || A.cols() > small) return;
    Vector<Complex> x = Vector<Complex>::Ones(A.cols());
    A.apply_adjoint(A * x, x);
  });
  test::is_accepted([&] { spot::parse_sum(program, options).name(); });
}
