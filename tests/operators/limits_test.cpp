// Sizes that no memory holds, or that 32 bits do not count.
#include <sparsop/base/lapack_limits.hpp>
#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(size_limits)

BOOST_AUTO_TEST_CASE(what_cannot_be_stored_is_named) {
  constexpr Index side = 100'000'000;
  constexpr Index length = side * side;
  CHECK_REFUSES(gaussian(side, side),
                "gaussian: a stored 100000000 x 100000000 matrix is too large for the memory");
  CHECK_REFUSES(bernoulli(side, side), "bernoulli: a stored");
  CHECK_REFUSES(binary(side, side), "binary: a stored");
  CHECK_REFUSES(packed_ensemble(Distribution::binary, side, side), "binary: a stored");
  CHECK_REFUSES(sparse_binary(side, length), "too large for the memory");
  CHECK_REFUSES(random_toeplitz(Distribution::gaussian, length, 2), "too large for the memory");
  CHECK_REFUSES(Random(0).positions(length, 2), "too large for the memory");
  CHECK_REFUSES(slice(0, length), "too large for the memory");
  CHECK_REFUSES(Operator(pad(length, 1, 1, PadMode::edge)), "too large for the memory");
  CHECK_REFUSES(tilewise(eye(4), {side, side}, {2, 2}), "too large for the memory");
  BOOST_TEST(implicit_ensemble(Distribution::gaussian, side, side).rows() == side);
}

// dgesdd takes 3 n^2 + 7 n, or 4 n^2 + 7 n for an oblong matrix; zgesdd 5 n^2 + 7 n reals, or
// 2 m n + 2 n^2 + n; dsyevd 2 n^2 + 6 n + 1. The first size of each pair is the last below 2^31.
BOOST_AUTO_TEST_CASE(workspace_that_lapack_cannot_count) {
  const auto check = [](Index rows, Index cols, bool is_complex) {
    detail::require_svd_fits_lapack(rows, cols, is_complex, true);
    detail::require_svd_fits_lapack(rows + 1, cols + 1, is_complex, false);
    CHECK_REFUSES(detail::require_svd_fits_lapack(rows + 1, cols + 1, is_complex, true), "32-bit");
  };
  check(26'753, 26'753, false);
  check(23'169, 50'000, false);
  check(20'723, 20'723, true);
  check(1'000'000, 1'072, true);
  detail::require_eigenvectors_fit_lapack(32'766);
  CHECK_REFUSES(detail::require_eigenvectors_fit_lapack(32'767), "32-bit");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
