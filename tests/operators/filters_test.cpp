#include <cmath>

#include <sparsop/operators/operators.hpp>

#include "support/definitions.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(filters)

BOOST_AUTO_TEST_CASE(convolution_modes_by_hand) {
  using enum ConvolutionMode;
  const Vector<double> x = column({1, 2, 3, 4});
  const Vector<double> kernel = column({1, 10, 100});
  BOOST_TEST(close(convolution(4, kernel) * x, column({1, 12, 123, 234, 340, 400})));
  BOOST_TEST(
      close(convolution(4, kernel.transpose(), {truncated, {1}}) * x, column({12, 123, 234, 340})));
  BOOST_TEST(close(convolution(4, kernel, {cyclic}) * x, column({341, 412, 123, 234})));
  BOOST_TEST(close(convolution(4, kernel, {valid}) * x, column({123, 234})));
  BOOST_TEST(
      close(convolution(4, kernel, {full, {-1}}) * x, column({0, 1, 12, 123, 234, 340, 400})));
  BOOST_TEST(acts_as(convolution(4, kernel, {truncated, {1'000'000'000'000}}), Dense::Zero(4, 4)));
  static_assert(decltype(convolution(4, complex_column({})))::complex_valued);
}

// Large enough for several tiles of either method, and for ragged last ones.
BOOST_AUTO_TEST_CASE(long_convolutions_match_direct_sums) {
  Random random(5);
  for (const auto& [rows, cols, taps, taps_across] :
       std::vector<std::array<Index, 4>>{{9001, 1, 37, 1},
                                         {1, 4999, 1, 300},
                                         {301, 135, 5, 4},
                                         {150, 131, 1, 9},
                                         {641, 1, 641, 1}}) {
    for (int mode = 0; mode < 4; ++mode) {
      const Matrix<double> real = random_matrix(taps, taps_across, random);
      const Dense kernel =
          mode % 2 == 0 ? Dense(real) : random_matrix<Complex>(taps, taps_across, random);
      const Dense x = random_matrix<Complex>(rows, cols, random);
      ConvolutionOptions options{static_cast<ConvolutionMode>(mode), {taps / 3, taps_across / 2}};
      const Dense expected = convolved(x, kernel, options);
      for (const auto method : {ConvolutionMethod::direct, ConvolutionMethod::fft}) {
        options.method = method;
        const Operator op = mode % 2 == 0 ? Operator(convolution2(rows, cols, real, options))
                                          : convolution2(rows, cols, kernel, options);
        BOOST_TEST(close(op * x.reshaped(), expected.reshaped()), op.name());
        BOOST_TEST(close(op * x.reshaped().cast<std::complex<float>>(), expected.reshaped(), 1e-5),
                   op.name());
        BOOST_TEST(dot_test(op).passed, op.name());
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_norm_bound_of_a_filter_is_close) {
  // |1 + z - z^2| peaks at sqrt(5), at z = i, while the taps sum to 3 in size.
  for (const Index n : {100, 100'000}) {
    const double bound = convolution(n, column({1, 1, -1})).structure().norm_bound;
    BOOST_TEST((bound >= std::sqrt(5) && bound <= 1.01 * std::sqrt(5)));
  }
  BOOST_TEST(circulant(column({0, 0, -2})).structure().row_gram.value_or(0) == 4);
  BOOST_TEST(gradient({9, 9}).structure().norm_bound == std::sqrt(8));
}

BOOST_AUTO_TEST_CASE(toeplitz_matrices_by_hand) {
  BOOST_TEST(acts_as(toeplitz(column({1, 2, 3}), column({9, 5})), table({{1, 5}, {2, 1}, {3, 2}})));
  const Vector<Complex> edge = complex_column({3, {1, 2}});
  BOOST_TEST(acts_as(toeplitz(edge), side_by_side(edge, complex_column({{1, -2}, 3}))));
  BOOST_TEST(
      acts_as(circulant(column({3, 4}), {.normalized = true}), table({{0.6, 0.8}, {0.8, 0.6}})));
  // A running sum of squares would lose the second column.
  BOOST_TEST(
      close(toeplitz(column({3, 1e12}), column({0, 4}), {.normalized = true}) * column({0, 1}),
            column({0.8, 0.6})));
}

BOOST_AUTO_TEST_CASE(differences_by_hand) {
  const Vector<double> x = column({1, 4, 9, 16});
  BOOST_TEST(close(difference(4) * x, column({3, 5, 7, 0})));
  BOOST_TEST(
      close(difference(4, {Boundary::valid, DifferenceScheme::centered}) * x, column({4, 6})));
  BOOST_TEST(close(difference(4, {Boundary::periodic, DifferenceScheme::backward}) * x,
                   column({-15, 3, 5, 7})));
  BOOST_TEST(close(gradient({2, 2}) * x, column({3, 0, 7, 0, 8, 12, 0, 0})));
  BOOST_TEST(close(laplacian({4}) * x, column({3, 2, 2, -7})));
}

BOOST_AUTO_TEST_CASE(padding_by_hand) {
  const Vector<double> x = column({1, 2, 3});
  BOOST_TEST(close(pad(3, 2, 1) * x, column({0, 0, 1, 2, 3, 0})));
  BOOST_TEST(close(pad(3, 2, 2, PadMode::reflect) * x, column({3, 2, 1, 2, 3, 2, 1})));
  BOOST_TEST(close(pad(3, 1, 2, PadMode::periodic) * x, column({3, 1, 2, 3, 1, 2})));
  BOOST_TEST(close(pad(3, -1, 2, PadMode::edge) * x, column({2, 3, 3, 3})));
  BOOST_TEST(close(extension({3}, {8}) * x, column({1, 2, 3, 3, 2, 1, 1, 2})));
  BOOST_TEST(close(padn({3, 1}, {-2, 1}, {0, 0}) * x, column({0, 3})));
}

// tests/cli compares the families that SciPy has with SciPy's.
BOOST_AUTO_TEST_CASE(windows_by_hand) {
  const std::vector<std::pair<const char*, double>> halfway{{"Riesz", 0.75},
                                                            {"cauchy", 1 / 3.25},
                                                            {"cos", std::sqrt(0.5)},
                                                            {"poisson", std::exp(-0.5)},
                                                            {"hann-poisson", std::exp(-0.5) / 2},
                                                            {"sinc", 2 / M_PI},
                                                            {"riemann", 2 / M_PI},
                                                            {"flat top", (1 - 1.29 + 0.032) / 4.64},
                                                            {"nuttall", 0.355768 - 0.144232},
                                                            {"parzen", 0.424}};
  for (const auto& [family, value] : halfway) {
    BOOST_TEST(close(window_values(5, family).segment(1, 3), column({value, 1, value})), family);
  }
  for (const std::string& family : window_families()) {
    BOOST_TEST(close(window_values(1, family), column({1})), family);
    const Vector<double> values = window_values(6, family);
    BOOST_TEST(close(values.reverse(), values, 0), family);
  }
  // Princen and Bradley's condition, which is the purpose of this window.
  const Eigen::ArrayXd derived = window_values(8, "KBD", 4);
  BOOST_TEST(close(derived.head(4).square() + derived.tail(4).square(), Vector<double>::Ones(4)));
  BOOST_TEST(window_values(4, "cosine", 0.5)[0] == 0);
}

BOOST_AUTO_TEST_CASE(bad_filters_are_named) {
  CHECK_REFUSES(convolution(4, column({})), "kernel is empty");
  CHECK_REFUSES(convolution(4, column({1, NAN})), "NaN at entry 1");
  CHECK_REFUSES(convolution(4, table({{1, 2}, {3, 4}})), "not a 2 x 2 matrix");
  CHECK_REFUSES(convolution(1, column({1, 2}), {ConvolutionMode::valid}), "no output is valid");
  CHECK_REFUSES(convolution2(0, 3, column({1})), "at least 1, got 0 x 3");
  CHECK_REFUSES(toeplitz(column({0, 1}), column({0, 0}), {.normalized = true}), "a column is zero");
  CHECK_REFUSES(difference({3, 3}, 2), "an array of 3 x 3 has no axis 2");
  CHECK_REFUSES(pad(3, -2, -2), "cannot crop 4 samples off 3");
  CHECK_REFUSES(padn({3, 3}, {1}, {1}), "2 axes");
  CHECK_REFUSES(window(4, "haming"), "did you mean 'hamming'");
  CHECK_REFUSES(window(4, "hann", 2), "no parameter");
  CHECK_REFUSES(window(5, "kbd"), "even length");
  CHECK_REFUSES(window(4, "gauss", -1), "at least 0");
  CHECK_REFUSES(window(4, "cosine", -1), "infinite");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
