#include <cmath>
#include <cstdlib>

#include <sparsop/operators/operators.hpp>

#include "support/definitions.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(transforms)

// Every remainder of every vector width, odd and prime lengths, batched and not.
BOOST_AUTO_TEST_CASE(short_lengths_match_the_definition) {
  for (Index n = 1; n <= 72; ++n) {
    BOOST_TEST(acts_as(dct(n), dct_matrix(n)));
    BOOST_TEST(acts_as(dft(n), dft_matrix(n)));
    BOOST_TEST(acts_as(dft(n, {.centered = true}), dft_matrix(n, true)));
  }
  CHECK_REFUSES(dct(0), "dct: n must be at least 1, got 0");
  CHECK_REFUSES(dft(-2), "dft: n must be at least 1, got -2");
}

BOOST_AUTO_TEST_CASE(images_are_stored_by_columns) {
  for (const auto& [rows, cols] : {std::pair(5, 7), {1, 4}, {6, 1}, {8, 6}}) {
    BOOST_TEST(acts_as(dct2(rows, cols), kronecker(dct_matrix(cols), dct_matrix(rows))));
    BOOST_TEST(acts_as(dft2(rows, cols, {.centered = true}),
                       kronecker(dft_matrix(cols, true), dft_matrix(rows, true))));
  }
}

// Several panels and a part of one, with columns a power of two apart.
BOOST_AUTO_TEST_CASE(a_large_image_is_transformed_along_both_axes) {
  Random random(2);
  const Dense image = random_matrix<Complex>(75, 512, random);
  const Dense expected = times(times(dct_matrix(75), image), dct_matrix(512).transpose());
  BOOST_TEST(close(dct2(75, 512) * image.reshaped(), expected.reshaped()));
}

/// Sampled outputs against direct sums, and the way back.
template <Scalar T, class Entry>
static void check_long_transform(const Operator& transform, Entry entry, double tolerance) {
  const Index n = transform.rows();
  Random random(n);
  const Vector<T> x = random.normal_vector<T>(n);
  const Vector<T> y = transform * x;
  for (const Index k : {Index{0}, n / 4, n / 2, n - 1, random.below(n), random.below(n)}) {
    std::complex<long double> sum = 0;
    for (Index j = 0; j < n; ++j) sum += entry(n, k, j) * Complex(x[j]);
    BOOST_TEST(std::abs(Complex(y[k]) - Complex(sum)) < tolerance, transform.name() << " at " << k);
  }
  BOOST_TEST(close(adjoint(transform) * y, x, tolerance), transform.name());
}

// The four-step method with equal and unequal factors, and lengths that cannot use it.
BOOST_AUTO_TEST_CASE(long_lengths_match_direct_sums) {
  for (const Index n : {641, 4096, 65537, 1 << 19, 3 << 18, 2 * 262147}) {
    check_long_transform<double>(dct(n), dct_entry, 2e-14);
    check_long_transform<float>(dct(n), dct_entry, 1e-5);
    check_long_transform<Complex>(dft(n), dft_entry, 2e-14);
    check_long_transform<std::complex<float>>(dft(n), dft_entry, 1e-5);
  }
}

BOOST_AUTO_TEST_CASE(hadamard_at_every_depth) {
  for (Index n = 1; n <= 128; n *= 2) BOOST_TEST(acts_as(hadamard(n), hadamard_matrix(n)));
  CHECK_REFUSES(hadamard(6), "power of two");
  CHECK_REFUSES(hadamard(0), "power of two");
}

BOOST_AUTO_TEST_CASE(the_real_dft_is_the_scaled_half_spectrum) {
  Random random(6);
  for (const Shape& shape : std::vector<Shape>{{1}, {2}, {7}, {8}, {6, 5}, {3, 2, 4}}) {
    const Index n = shape[0];
    Dense expected = half_spectrum_matrix(n);
    for (std::size_t axis = 1; axis < shape.size(); ++axis)
      expected = kronecker(dft_matrix(shape[axis]), expected);
    const Operator F = shape.size() == 1 ? Operator(real_dft(n)) : real_dftn(shape);
    const Dense x = random_matrix<Complex>(F.cols(), 19, random);
    BOOST_TEST(close(F * x, times(expected, x.real())));
    BOOST_TEST(close(adjoint(F) * (F * x), x.real()));
    BOOST_TEST((F.structure().real_linear && dot_test(F).passed));
  }
  BOOST_TEST(close(direct_pseudo_inverse(real_dft(2)).value_or(PseudoInverse{zeros(2)}).op *
                       complex_column({{1, 5}, 1}),
                   column({M_SQRT2, 0})));
}

BOOST_AUTO_TEST_CASE(gabor_frames_are_tight_and_find_a_tone) {
  constexpr Index n = 1001;
  const Vector<Complex> tone =
      tabulate(n, 1, [](Index j, Index) { return std::conj(dft_entry(64, 9, j)); });
  for (const Operator& G : {Operator(gabor(n, 64)), real_gabor(n, 50, {.hop = 17, .channels = 61}),
                            real_gabor(n, 2000)}) {
    BOOST_TEST(close(adjoint(G) * (G * tone), tone), G.name());
  }
  const Vector<Complex> coefficients = gabor(n, 64) * tone;
  BOOST_REQUIRE(coefficients.size() == Index{64} * (63 + 3));
  Index loudest = 0;
  coefficients.segment(64 * Index{20}, 64).cwiseAbs().maxCoeff(&loudest);
  BOOST_TEST(loudest == 9);
  CHECK_REFUSES(gabor(n, 8, {.hop = 9}), "uncovered");
  CHECK_REFUSES(gabor(n, column({0, 1, 0}), {.hop = 2}), "uncovered");
  CHECK_REFUSES(gabor(n, 8, {.channels = 4}), "too few");
  CHECK_REFUSES(gabor(n, 8, {.hop = 0}), "at least 1");
}

// A Gaussian blob projects to a Gaussian about its centre's place on the detector.
BOOST_AUTO_TEST_CASE(radon_gives_line_integrals) {
  constexpr double width = 6;
  const auto bell = [](double t) { return std::exp(-t * t / (2 * width * width)); };
  const Vector<double> blob =
      tabulate(Index{90} * 101, 1, [&](Index pixel, Index) {
        const auto [j, i] = std::div(pixel, Index{90});
        return bell(static_cast<double>(j) - 50 - 12) * bell(44.5 - static_cast<double>(i) - 7);
      }).real();
  const Radon R = radon(90, 101, 14);
  const Dense expected = tabulate(R.detectors(), 14, [&](Index d, Index k) {
    const double angle = M_PI * static_cast<double>(k) / 14;
    const double offset = static_cast<double>(d) - (static_cast<double>(R.detectors() - 1) / 2);
    return width * std::sqrt(2 * M_PI) *
           bell(offset - (12 * std::cos(angle)) - (7 * std::sin(angle)));
  });
  BOOST_TEST(close(R * blob, expected.reshaped(), 5e-3));
  BOOST_TEST(close(radon(2, 2, column({0, M_PI / 2}), {.detectors = 2}) * column({1, 2, 4, 8}),
                   column({3, 12, 10, 5})));
  CHECK_REFUSES(radon(4, 4, column({NAN})), "NaN");
  CHECK_REFUSES(radon(4, 4, 3, {.spacing = 0}), "spacing");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
