#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>
#include <sparsop/spot/parse.hpp>

#include "support/allocations.hpp"
#include "support/checks.hpp"

namespace sparsop::test {
namespace {

/// Whether a call comes that allocates nothing. A worker's workspace grows when it first takes a
/// share of a loop, and on a busy machine that need not be in the first call.
template <class Work>
bool settles_on_two_threads(const Work& work) {
  set_max_threads(2);
  for (int turn = 0; turn < 20; ++turn)
    if (steady_allocations(work) == 0) return true;
  return false;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(allocations)

BOOST_AUTO_TEST_CASE(the_counter_sees_eigen_and_the_standard_library) {
  const Vector<double> x = Vector<double>::Ones(8);
  BOOST_TEST(steady_allocations([&] { BOOST_REQUIRE((Operator(dct(8)) * x)[0] > 0); }) >= 2);
  Vector<double> y;
  BOOST_TEST(steady_allocations([&] { y = Vector<double>::Ones(y.size() + 1); }) == 1);
  BOOST_TEST(!settles_on_two_threads([&] { y = Vector<double>::Ones(y.size() + 1); }));
}

using AllocationScalars = std::tuple<float, double, std::complex<float>, Complex>;

BOOST_AUTO_TEST_CASE_TEMPLATE(a_steady_product_allocates_nothing, T, AllocationScalars) {
  const auto copy = [](In<double> x, Out<double> y) { y = x; };
  const spot::ParseOptions bound{
      .names = {{"S", matrix(Eigen::SparseMatrix<double>(gaussian(9, 9).entries().sparseView()))},
                {"F", from_functions(9, 9, copy, copy)}}};
  for (const char* program : {"[opEye(4096), opDCT(4096)']",
                              "opRestriction(2^19, 1:7:2^19) * opDCT(2^19)",
                              "opDFT2(33, 64, true)",
                              "kron(opGaussian(200, 300), opDCT(15), opHeaviside(3))",
                              "blkdiag(2 * S - F, [opOnes(2, 3); opDiag(1:3)], 2i * opZeros(2))",
                              "S * F + S'",
                              "opWavelet2(30, 64)",
                              "opWavelet(100, [], [], 3, true)",
                              "opCurvelet(64, 48)",
                              "opHadamard(64)^2",
                              "opRadon(9, 9, 0:9)",
                              "opConvolve(50, 40, [1 2; 3 4])",
                              "opConvolve(50, 40, [1i 2; 3 4])",
                              "opConvolution([3 40 30], [1 2 3; 4 5 6], [], 'reflect', [3 2])",
                              "opConvolution([3 500], 1:400, [], 'reflect', 2)",
                              "opToepGauss(700, 900, [], true)",
                              "opGradient([8 9]) * opExtend(3, 3, 8, 9)",
                              "opGabor(300, 32)",
                              "opRealDFT([8 6])",
                              "opBernoulli(9, 70, 3)",
                              "imag(opDFT(8).')",
                              "opBlockOp(4, 6, opLU([2 1; 1 3]), 2, 1)",
                              "opQR([1 2; 3 4; 5 7]) * opiLU([2 1 0; 1 3 1; 0 1 4])",
                              "A = opDCT(9); A(2, 3:4) = 1; opBlockDiag(3, A, 2)"}) {
    const Operator op = spot::parse(program, bound);
    if (RealScalar<T> && op.is_complex()) continue;
    for (const Index columns : {1, 5}) {
      Matrix<T> x = Matrix<T>::Ones(op.cols(), columns);
      Matrix<T> y(op.rows(), columns);
      const auto both_ways = [&] {
        op.apply(x, y);
        op.apply_adjoint(y.reverse(), x);
      };
      set_max_threads(1);
      BOOST_TEST(steady_allocations(both_ways) == 0, program);
      BOOST_TEST(settles_on_two_threads(both_ways), program);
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
  for (const SparseOptions& options :
       {SparseOptions{.stop = stop, .monitor = monitor},
        SparseOptions{.tau = 0.1, .stop = stop, .monitor = monitor}}) {
    spgl1(A, b, options);  // The workspace grows to its size.
    BOOST_REQUIRE(spgl1(A, b, options).iterations == 40);
    BOOST_TEST(counts.back() == counts.front());
  }
  // Left out are the methods whose storage grows, or is made when first needed.
  const std::optional<double> none;
  for (const auto& [solver, lambda] :
       std::map<std::string, std::optional<double>>{{"parnes", none},
                                                    {"nesta", none},
                                                    {"proximity", none},
                                                    {"csalsa", none},
                                                    {"fista", 0.01},
                                                    {"fpc", 0.01},
                                                    {"sparsa", 0.01}}) {
    const SolveOptions options{
        .lambda = lambda, .stop = stop, .monitor = monitor, .solver = solver};
    solve(A, b, options);
    BOOST_REQUIRE(solve(A, b, options).iterations == 40);
    BOOST_TEST(counts.back() == counts.front(), solver);
  }
  BOOST_REQUIRE(lsqr(A, b, {.damp = 0.1, .stop = stop, .monitor = monitor}).iterations == 40);
  BOOST_TEST(counts.back() == counts.front());

  // gmres is left out, because its basis grows.
  // The shift keeps cgs from diverging in single precision, and so from starting again.
  const Operator square = spot::parse("opHeaviside(100)' * opHeaviside(100) + 10 * opEye(100)");
  for (const char* solver : {"lsmr", "cg", "minres", "symmlq", "bicg", "bicgstab", "cgs", "qmr"}) {
    const Stopping few{.tolerance = 0, .max_iterations = 8};
    BOOST_REQUIRE(
        lstsq(square, b,
              {.preconditioner = eye(100), .stop = few, .monitor = monitor, .solver = solver})
            .iterations == 8);
    BOOST_TEST(counts[7] == counts[1], solver);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
