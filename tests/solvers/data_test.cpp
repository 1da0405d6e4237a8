// Standard containers stand wherever an Eigen vector does.
#include <array>
#include <span>
#include <string>
#include <vector>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(standard_containers)

// What is not data, and what must not become an Array unasked.
static_assert(!NumericData<std::string> && !NumericData<std::vector<Operator>>);
static_assert(!NumericData<std::vector<bool>> && !NumericData<Eigen::SparseMatrix<double>>);
static_assert(!std::convertible_to<std::vector<Index>, Array>);
static_assert(std::constructible_from<Array, std::vector<Index>>);

BOOST_AUTO_TEST_CASE(products_take_and_fill_them) {
  const Operator A = table({{1, 2, 0}, {0, 1, 3}});
  const std::vector<double> x{1, 2, 3};
  BOOST_TEST(close(A * x, column({5, 11})));
  BOOST_TEST(close(A * std::array{1, 2, 3}, column({5, 11})));
  static_assert(std::same_as<decltype(A * std::vector<float>()), Vector<float>>);

  std::vector<std::complex<float>> y(2);
  A.apply(std::vector<std::complex<float>>{{0, 1}, 1, 0}, y);
  BOOST_TEST(close(y, complex_column({{2, 1}, 1})));

  // The output overlaps the input, and its neighbour stays as it is.
  std::vector<float> both{1, 2, 0, 7};
  A.apply_adjoint(std::span(both).first(2), std::span(both).first<3>());
  BOOST_TEST(close(both, column({1, 4, 6, 7})));

  std::vector<double> empty;
  CHECK_REFUSES(A.apply(x, empty), "gives a 2 x 1 result but the output is 0 x 1");
}

BOOST_AUTO_TEST_CASE(a_kernel_sees_their_own_memory) {
  const std::vector<double> x{1, 2};
  std::array<double, 2> y{};
  const auto copy = [&](In<double> in, Out<double> out) {
    BOOST_TEST(in.data() == x.data());
    BOOST_TEST(out.data() == y.data());
    out = in;
  };
  const auto A = from_functions(2, 2, copy, copy);
  A.apply(x, y);
  A.apply_adjoint(std::span(x), std::span(y));
  BOOST_TEST(close(y, x));
}

BOOST_AUTO_TEST_CASE(they_give_the_entries_of_operators) {
  const std::vector<double> taps{1, 2};
  BOOST_TEST(acts_as(diag(taps), table({{1, 0}, {0, 2}})));
  BOOST_TEST(acts_as(convolution(2, std::array{1, 2}), table({{1, 0}, {2, 1}, {0, 2}})));
  BOOST_TEST(acts_as(toeplitz(taps, std::array{1.0, 3.0}), table({{1, 3}, {2, 1}})));
  BOOST_TEST(acts_as(toeplitz(taps), table({{1, 2}, {2, 1}})));
  BOOST_TEST(acts_as(circulant(std::span(taps)), table({{1, 2}, {2, 1}})));
  BOOST_TEST(acts_as(block_diag({eye(1)}, {.weights = taps}), table({{1, 0}, {0, 2}})));
}

// With b = (1, 1), the third column alone fits, at half the cost of the other two.
BOOST_AUTO_TEST_CASE(the_sparse_solvers_take_them) {
  const Operator A = table({{1, 0, 1}, {0, 1, 1}});
  const std::vector<double> b{1, 1};
  const std::vector<double> x{0, 0, 1};
  const Stopping stop{.tolerance = 1e-8};
  BOOST_TEST(close(solve(A, b, {.stop = stop}).x, x, 1e-7));
  BOOST_TEST(close(spgl1(A, std::span(b), {.x0 = std::span(x), .stop = stop}).x, x, 1e-7));
  BOOST_TEST(close(solve(A, std::vector<Complex>(2, imaginary_unit), {.stop = stop}).x,
                   complex_column({0, 0, imaginary_unit}), 1e-7));
  static_assert(std::same_as<decltype(solve(A, std::vector<float>())), Result<float>>);

  const WeightedOneNorm costly_third(std::vector<double>{1, 1, 3});
  BOOST_TEST(close(solve(A, b, {.gauge = costly_third, .stop = stop}).x, column({1, 1, 0}), 1e-7));
  BOOST_TEST(certify(A, b, x, std::array{0.5, 0.5}).gap == 0);
  BOOST_TEST(std::abs(pareto(A, b).points.front().sigma - std::sqrt(2.0)) < 1e-14);
}

BOOST_AUTO_TEST_CASE(the_linear_solvers_take_them) {
  const Operator A = table({{2, 1}, {1, 2}});
  const std::vector<double> b{4, 5};
  const std::vector<double> x{1, 2};
  BOOST_TEST(close(cg(A, b).x, x, 1e-12));
  BOOST_TEST(close(lsqr(A, std::span(b)).x, x, 1e-12));
  BOOST_TEST(close(lstsq(A, std::array{4, 5}).x, x, 1e-12));
  BOOST_TEST(gmres(A, b, {.x0 = x}).iterations == 0);
}

BOOST_AUTO_TEST_CASE(an_image_is_data_for_a_shaped_operator) {
  const Matrix<double> image = table({{3, 0.5, -2}, {0, 5, 1.5}});
  const auto shrunk = solve(eye({2, 3}), image, {.lambda = 1, .stop = {.tolerance = 1e-12}});
  BOOST_TEST(close(shrunk.x_array(), table({{2, 0, -1}, {0, 4, 0.5}}), 1e-6));
  BOOST_TEST(close(lsqr(Operator(2 * eye({2, 3})), image).x, image.reshaped() / 2, 1e-9));
  CHECK_REFUSES(solve(eye({3, 2}), image), "has 6 rows (3 x 2) but b has 2 rows");
  CHECK_REFUSES(cg(eye({3, 2}), image), "output's shape (3 x 2), but it is 2 x 3");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
