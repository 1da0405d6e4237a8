#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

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

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
