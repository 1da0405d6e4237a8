#include <cmath>

#include <boost/math/filters/daubechies.hpp>

#include <sparsop/operators/operators.hpp>

#include "support/definitions.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(wavelets)

template <unsigned Moments>
static Vector<double> tabulated_filter() {
  const auto taps = boost::math::filters::daubechies_scaling_filter<double, Moments>();
  return In<double>(taps.data(), std::ssize(taps));
}

BOOST_AUTO_TEST_CASE(filters_match_published_tables) {
  BOOST_TEST(close(daubechies_filter(2), column({M_SQRT1_2, M_SQRT1_2}), 1e-15));
  BOOST_TEST(close(daubechies_filter(4), tabulated_filter<2>(), 1e-15));
  BOOST_TEST(close(daubechies_filter(14), tabulated_filter<7>(), 1e-15));
  BOOST_TEST(close(daubechies_filter(38, Phase::max), tabulated_filter<19>().reverse(), 1e-14));
  // The symlet with four vanishing moments.
  BOOST_TEST(close(daubechies_filter(8, Phase::mid),
                   column({0.0322231006, -0.0126039673, -0.0992195436, 0.2978577956, 0.8037387518,
                           0.4976186676, -0.0296355276, -0.0757657148}),
                   1e-10));
}

BOOST_AUTO_TEST_CASE(every_filter_is_orthogonal_to_its_even_shifts) {
  for (Index taps = 2; taps <= max_daubechies_taps; taps += 2) {
    for (const Phase phase : {Phase::min, Phase::mid}) {
      const Vector<double> h = daubechies_filter(taps, phase);
      double error = std::abs(h.squaredNorm() - 1);
      for (Index shift = 2; shift < taps; shift += 2) {
        error = std::max(error, std::abs(h.head(taps - shift).dot(h.tail(taps - shift))));
      }
      BOOST_TEST(error <= 1e-14, taps << " taps are off by " << error);
    }
  }
}

BOOST_AUTO_TEST_CASE(details_vanish_on_polynomials) {
  const Vector<double> cubic = Eigen::ArrayXd::LinSpaced(64, -1, 2).cube() - 1;
  // The last three details wrap round.
  BOOST_TEST((wavelet(64, {.taps = 8, .levels = 1}) * cubic).segment(32, 29).norm() < 1e-13);
  BOOST_TEST((wavelet(64, {.taps = 6, .levels = 1}) * cubic).segment(32, 29).norm() > 1e-5);
}

BOOST_AUTO_TEST_CASE(haar_by_hand) {
  BOOST_TEST(close(haar(4) * column({4, 2, 5, 5}), column({8, -2, M_SQRT2, 0})));
  BOOST_TEST(close(haar2(2, 2) * column({1, 2, 3, 5}), column({5.5, -1.5, -2.5, 0.5})));
}

BOOST_AUTO_TEST_CASE(arrays_match_the_definition) {
  for (const Shape& shape : std::vector<Shape>{{70}, {1, 16, 1}, {12, 7}, {4, 5, 4}}) {
    for (const bool redundant : {false, true}) {
      const WaveletOptions options{.taps = 6, .levels = 2, .redundant = redundant};
      BOOST_TEST(acts_as(waveletn(shape, options), wavelet_matrix(shape, options)));
    }
  }
}

// Long enough for several runs of the kernel.
BOOST_AUTO_TEST_CASE(a_long_signal_matches_direct_sums) {
  constexpr Index n = 5002;
  const Vector<double> x = Random(2).normal_vector(n);
  const Vector<double> h = tabulated_filter<5>();
  Vector<double> expected = Vector<double>::Zero(n);
  for (Index k = 0; k < n / 2; ++k) {
    for (Index j = 0; j < 10; ++j) {
      expected[k] += h[j] * x[((2 * k) + j) % n];
      expected[(n / 2) + k] += (j % 2 == 0 ? 1 : -1) * h[9 - j] * x[((2 * k) + j) % n];
    }
  }
  const Operator W = wavelet(n, {.taps = 10, .levels = 1});
  BOOST_TEST(close(W * x, expected));
  BOOST_TEST(close(adjoint(W) * expected, x));
}

BOOST_AUTO_TEST_CASE(synthesis_undoes_every_form) {
  for (const Shape& shape : std::vector<Shape>{{1}, {30}, {5, 7}, {96, 130}, {9, 8, 17}}) {
    for (const int form : {0, 1, 2}) {
      const Wavelet W = waveletn(shape, {.redundant = form > 0, .normalized = form > 1});
      const Vector<double> x = Random(form).normal_vector(W.cols());
      BOOST_TEST(close(W.synthesis() * (W * x), x), W.name());
      BOOST_TEST(dot_test(W).passed, W.name());
    }
  }
}

BOOST_AUTO_TEST_CASE(levels_are_lowered_and_sides_padded) {
  const Wavelet W = wavelet2(5, 70);
  BOOST_TEST(W.levels() == 2);
  BOOST_TEST(W.padded_shape() == Shape({8, 72}));
  BOOST_TEST(wavelet(5, {.redundant = true}).rows() == 3 * 8);
  BOOST_TEST(wavelet(9, {.levels = 0}).structure().identity);
  BOOST_TEST(wavelet2(32, 64).structure().row_gram.value_or(0) == 1);
  BOOST_TEST(
      wavelet(64, {.redundant = true, .normalized = true}).structure().column_gram.value_or(0) ==
      1);
  CHECK_REFUSES(wavelet(8, {.taps = 5}), "even");
  CHECK_REFUSES(wavelet(1, {.taps = max_daubechies_taps + 2}), "from 2 to");
  CHECK_REFUSES(wavelet(8, {.levels = -1}), "levels");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
