// Runs the manual's C++ blocks as they are printed, and checks what the text says of them.
#include <filesystem>
#include <fstream>

#include <Eigen/IterativeLinearSolvers>

#include <sparsop/cli/command_line.hpp>
#include <sparsop/io/files.hpp>
#include <sparsop/operators/interface/eigen_adapter.hpp>
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>
#include <sparsop/sparco/benchmark/benchmark.hpp>
#include <sparsop/sparco/definition.hpp>
#include <sparsop/spot/parse.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
namespace {

namespace readme {
#include <README_1.inc>
}

namespace host {
void register_my_solver() {
#include <registering_2.inc>
}
#include <registering_3.inc>
}  // namespace host

#include <gauges_1.inc>
#include <gauges_2.inc>
#include <writing-an-operator_2.inc>

}  // namespace

/// The names that the blocks take for granted.
struct Given {
  Operator A = hcat(eye(16), adjoint(dct(16)));
  Vector<double> b = Vector<double>::LinSpaced(16, 1, 4);
  Matrix<double> B = b * Eigen::RowVector2d(1, -2);
};

struct GivenSquare {
  Matrix<double> M = table({{4, 1, 0}, {1, 4, 1}, {0, 1, 4}});
  Operator A = M;
  Vector<double> b = column({6, 12, 14});
  Vector<double> exact = column({1, 2, 3});
};

BOOST_AUTO_TEST_SUITE(snippets)

BOOST_AUTO_TEST_CASE(front_page) { BOOST_TEST(readme::main() == 0); }

BOOST_FIXTURE_TEST_CASE(sums, Given) {
#include <sums_1.inc>
  BOOST_TEST((result.status == Status::optimal && checked.optimal));
}

BOOST_FIXTURE_TEST_CASE(products, GivenSquare) {
  Vector<double> x = exact;
#include <operators_1.inc>
  BOOST_TEST(close(y, b));
  BOOST_TEST(close(x, column({36, 68, 68})));
  BOOST_TEST(close(out, column({212, 376, 340})));
}

BOOST_AUTO_TEST_CASE(shapes) {
  const Matrix<double> image = Matrix<double>::Constant(48, 64, 2);
  const Array volume = Array(Vector<double>::LinSpaced(24, 0, 23)).reshaped({2, 3, 4});
#include <shapes_1.inc>
  BOOST_TEST((spectrum.rows() == 48 && std::abs(spectrum(0, 0) - image.norm()) < 1e-9));
  BOOST_TEST((slopes.shape() == Shape{2, 3, 4, 3}));
  BOOST_TEST(close(denoised, image, 1e-3));
}

BOOST_AUTO_TEST_CASE(curvelets) {
  const Vector<double> image = Random(0).normal_vector(Index{256} * 250);
#include <transforms_1.inc>
  BOOST_TEST(filtered.norm() < image.norm());
  BOOST_TEST(filtered.norm() > 0.95 * image.norm());
}

BOOST_AUTO_TEST_CASE(own_operators) {
  const Index n = 3;
#include <writing-an-operator_1.inc>
#include <writing-an-operator_3.inc>
  BOOST_TEST(close(R * column({1, 2, 3}), column({3, 2, 1})));
  BOOST_TEST(test.passed);
  BOOST_TEST(close(M, table({{1, 1, 0, 0, 0, 0}, {0, 0, 1, 1, 0, 0}, {0, 0, 0, 0, 1, 1}})));
}

BOOST_FIXTURE_TEST_CASE(sparse_solvers, Given) {
#include <solvers_1.inc>
#include <solvers_2.inc>
  for (const auto& each : {result, chosen, tuned, named, shared})
    BOOST_TEST((each.status == Status::optimal));
  BOOST_TEST(shared.x_matrix().cols() == 2);
  BOOST_TEST(curve.points.size() == 20U);
}

BOOST_AUTO_TEST_CASE(own_gauges) {
  const Vector<double> b = column({5, 1});
  const auto plain = solve(eye(2), b, {.lambda = 1, .gauge = TwiceOneNorm()});
  const auto stated =
      solve(eye(2), b, {.lambda = 1, .gauge = StatedTwiceOneNorm{{}, 2}, .solver = "homotopy"});
  for (const auto& each : {plain, stated}) BOOST_TEST(close(each.x, column({3, 0}), 1e-3));
}

BOOST_FIXTURE_TEST_CASE(linear_solvers, GivenSquare) {
#include <linear-solvers_1.inc>
  BOOST_TEST((fit.converged() && modes.converged()));
  for (const auto& found : {quick.x, named.x, x}) BOOST_TEST(close(found, exact, 1e-6));
}

BOOST_FIXTURE_TEST_CASE(eigens_solvers, GivenSquare) {
#include <linear-solvers_2.inc>
  BOOST_TEST(close(x, exact, 1e-10));
}

BOOST_AUTO_TEST_CASE(problems) {
#include <bench_1.inc>
#include <sparco_1.inc>
  BOOST_TEST((result.status == Status::optimal));
  BOOST_TEST(Q.A.cols() == 4096);
  BOOST_TEST(Z.A.is_complex());
  BOOST_TEST(found.rows.size() == 2U);
}

BOOST_AUTO_TEST_CASE(spot_syntax) {
  const Vector<double> rows = column({1, 2, 9});
#include <spot-syntax_1.inc>
  BOOST_TEST(
      acts_as(A, side_by_side(identity(3, 3), times(selection(256, {0, 1, 8}), dct_matrix(256)))));
}

BOOST_AUTO_TEST_CASE(registered_problem_and_solver) {
#include <registering_1.inc>
  std::array<std::string, 7> words{"my_program", "solve",     "steps", "--solver=shrink",
                                   "--lambda=1", "--set=n=8", "--json"};
  std::vector<char*> arguments(words.size());
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  BOOST_TEST(host::main(static_cast<int>(arguments.size()), arguments.data()) == 0);
}

BOOST_FIXTURE_TEST_CASE(files, Given) {
  std::ofstream("log.csv") << "time,volts\n0,1.5\n1,2.5\n";
  std::ofstream("matrix.mtx") << "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 7\n";
  const auto result = solve(A, b);
  {
#include <files_1.inc>
    BOOST_TEST(close(b, column({1.5, 2.5})));
    BOOST_TEST(close(std::get<SparseArray>(file.values).dense(), table({{0, 7}, {0, 0}})));
  }
  BOOST_TEST(close(io::read_array("x.npy"), result.x));
  for (const char* name : {"log.csv", "matrix.mtx", "x.npy"}) std::filesystem::remove(name);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
