#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>
#include <sparsop/spot/parse.hpp>

#include "support/allocations.hpp"
#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(allocations)

BOOST_AUTO_TEST_CASE(the_counter_sees_eigen_and_the_standard_library) {
  const Vector<double> x = Vector<double>::Ones(8);
  BOOST_TEST(steady_allocations([&] { BOOST_REQUIRE((Operator(dct(8)) * x)[0] > 0); }) >= 2);
  Vector<double> y;
  BOOST_TEST(steady_allocations([&] { y = Vector<double>::Ones(y.size() + 1); }) == 1);
}

using AllocationScalars = std::tuple<float, double, std::complex<float>, Complex>;

BOOST_AUTO_TEST_CASE_TEMPLATE(a_steady_product_allocates_nothing, T, AllocationScalars) {
  const auto copy = [](In<double> x, Out<double> y) { y = x; };
  const spot::ParseOptions bound{
      .names = {{"S", matrix(Eigen::SparseMatrix<double>(gaussian(9, 9).entries().sparseView()))},
                {"F", from_functions(9, 9, copy, copy)}}};
  for (const char* program :
       {"[opEye(4096), opDCT(4096)']", "opRestriction(2^19, 1:7:2^19) * opDCT(2^19)",
        "opDFT2(33, 64, true)", "kron(opGaussian(200, 300), opDCT(15), opHeaviside(3))",
        "blkdiag(2 * S - F, [opOnes(2, 3); opDiag(1:3)], 2i * opZeros(2))", "S * F + S'"}) {
    const Operator op = spot::parse(program, bound);
    if (RealScalar<T> && op.is_complex()) continue;
    for (const Index columns : {1, 5}) {
      Matrix<T> x = Matrix<T>::Ones(op.cols(), columns);
      Matrix<T> y(op.rows(), columns);
      const auto both_ways = [&] {
        op.apply(x, y);
        op.apply_adjoint(y.reverse(), x);
      };
      BOOST_TEST(steady_allocations(both_ways) == 0, program);
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_steady_iteration_allocates_nothing, T, AllocationScalars) {
  const Operator A = spot::parse("opGaussian(100, 256) * opHeaviside(256) * opDCT(256)");
  const Vector<T> b = Random(1).normal_vector<T>(100);
  std::vector<std::size_t> counts(40);
  const Stopping stop{.max_iterations = std::ssize(counts)};
  const Monitor monitor{.callback = [&](const Progress& progress) {
    counts.at(progress.iteration - 1) = allocation_count();
    return true;
  }};
  for (const Spgl1Options& options : {Spgl1Options{.stop = stop, .monitor = monitor},
                                      Spgl1Options{.tau = 0.1, .stop = stop, .monitor = monitor}}) {
    spgl1(A, b, options);  // The workspace grows to its size.
    BOOST_REQUIRE(spgl1(A, b, options).iterations == 40);
    BOOST_TEST(counts.back() == counts.front());
  }
  BOOST_REQUIRE(lsqr(A, b, {.damp = 0.1, .stop = stop, .monitor = monitor}).iterations == 40);
  BOOST_TEST(counts.back() == counts.front());
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
