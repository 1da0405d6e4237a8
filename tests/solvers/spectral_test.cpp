#include <algorithm>
#include <cmath>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(spectral)

template <class Value, class T>
static void check_pairs(const Operator& A, const EigenResult<Value, T>& result,
                        const Array& expected, double norm) {
  BOOST_TEST_CONTEXT(A.name() << ": " << result.message) {
    BOOST_TEST(result.converged());
    BOOST_REQUIRE(result.values.size() == expected.size());
    const Vector<Complex> values = Array(result.values).vector<Complex>();
    const Dense vectors = Array(result.vectors).matrix<Complex>();
    BOOST_TEST((values - expected.vector<Complex>()).norm() <= 1e-9 * norm);
    BOOST_TEST((A * vectors - times(vectors, values.asDiagonal())).norm() <= 1e-9 * norm);
    BOOST_TEST(singular_values(times(vectors.adjoint(), vectors)).minCoeff() >
               (RealScalar<Value> ? 1 - 1e-12 : 1e-3));
  }
}

/// With these eigenvalues, and the columns of `basis` as eigenvectors.
static Operator with_spectrum(const Operator& values, const Operator& basis) {
  return product({basis, values, inv(basis)});
}

// The eigenvalues are 4 sin^2(pi j / 2n) + 4 sin^2(pi k / 2n), so most come in pairs.
BOOST_AUTO_TEST_CASE(the_laplacian_with_its_repeated_eigenvalues) {
  constexpr Index n = 24;
  const auto mode = [](Index j) {
    return 4 * std::pow(std::sin(M_PI * static_cast<double>(j) / (2 * n)), 2);
  };
  Vector<double> exact =
      tabulate(n * n, 1, [&](Index i, Index) { return mode(i % n) + mode(i / n); }).real();
  std::ranges::sort(exact);
  for (const double unit : {1e-8, 1.0, 1e8}) {
    const Operator A = -unit * laplacian({n, n});
    check_pairs(A, eigsh(A, 8), unit * exact.tail(8).reverse(), 8 * unit);
    check_pairs(A, eigsh(A, 6, {.which = Which::smallest_real}), unit * exact.head(6), 8 * unit);
  }
  const Operator A = -laplacian({n, n});
  const Operator factored = cholesky(dense(sum({A, 0.01 * eye(n * n)})));
  check_pairs(A, eigsh(A, 4, {.shift = -0.01, .inverse = factored}), exact.head(4), 8);
  check_pairs(A, eigs(A, 3, {.which = Which::largest_real}), exact.tail(3).reverse(), 8);
}

BOOST_AUTO_TEST_CASE(every_order_at_sizes_on_both_sides_of_the_dense_path) {
  for (const Index n : {9, 70}) {
    const Eigen::ArrayXd real = Eigen::ArrayXd::LinSpaced(n, -3.25, static_cast<double>(n) - 4.25);
    const Vector<Complex> complex = real * Complex(0.8, 0.6);
    const Operator skewed = sum({eye(n), 0.3 * Operator(dct(n))});
    const double top = real[n - 1];
    const std::vector<std::pair<EigenOptions, Vector<double>>> cases{
        {{}, column({top, top - 1})},
        {{.which = Which::smallest_magnitude}, column({-0.25, 0.75})},
        {{.which = Which::smallest_real}, column({-3.25, -2.25})},
        {{.shift = 3}, column({2.75, 3.75})}};
    for (const auto& [options, expected] : cases) {
      const Operator symmetric = with_spectrum(diag(real.matrix()), dct(n));
      const Operator hermitian = with_spectrum(diag(real.matrix()), dft(n));
      const Operator general = with_spectrum(diag(real.matrix()), dense(skewed));
      check_pairs(symmetric, eigsh(symmetric, 2, options), expected, top);
      check_pairs(hermitian, eigsh<Complex>(hermitian, 2, options), expected, top);
      check_pairs(general, eigs(general, 2, options), expected, top);
      const Operator turned = with_spectrum(diag(complex), dense(skewed));
      EigenOptions turned_options = options;
      if (options.shift) turned_options.shift = *options.shift * Complex(0.8, 0.6);
      check_pairs(turned, eigs(turned, 2, turned_options), expected * Complex(0.8, 0.6), top);
    }
  }
}

BOOST_AUTO_TEST_CASE(conjugate_pairs_of_a_real_operator) {
  const Operator A = kron({diag(Vector<double>::LinSpaced(50, 1, 50)), table({{3, -4}, {4, 3}})});
  check_pairs(A, eigs(A, 3), complex_column({{150, 200}, {150, -200}, {147, 196}}), 250);
  check_pairs(A, eigs(A, 1, {.shift = Complex(31, -40)}), complex_column({{30, -40}}), 250);
}

BOOST_AUTO_TEST_CASE(spectra_on_which_krylov_spaces_end_at_once) {
  check_pairs(eye(100), eigsh(eye(100), 5), Vector<double>::Ones(5), 1);
  check_pairs(zeros(100), eigsh(zeros(100), 3), Vector<double>::Zero(3), 1);
  check_pairs(ones(100), eigsh(ones(100), 3), column({100, 0, 0}), 100);
  check_pairs(ones(100), eigs(ones(100), 3), column({100, 0, 0}), 100);
  check_pairs(dft(100), eigs(dft(100), 4, {.which = Which::largest_real}), Vector<double>::Ones(4),
              1);
  const Operator projector = with_spectrum(mask(100, {3, 50, 77}), dct(100));
  check_pairs(projector, eigsh(projector, 5), column({1, 1, 1, 0, 0}), 1);
}

BOOST_AUTO_TEST_CASE(clusters_and_a_skewed_null_space) {
  const Eigen::ArrayXd steps = Eigen::ArrayXd::LinSpaced(100, 0, 99);
  const Operator decaying = with_spectrum(diag((-0.7 * steps).exp().matrix()), dct(100));
  check_pairs(decaying, eigsh(decaying, 2, {.which = Which::smallest_real}), column({0, 0}), 1);
  const Eigen::ArrayXd cluster = 1 + (1e-8 * (99 - steps));
  const Operator tight = with_spectrum(diag(cluster.matrix()), dft(100));
  check_pairs(tight, eigsh<Complex>(tight, 12), cluster.head(12), 1);
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const Operator low_rank = product({gaussian(90, 3, {seed}), gaussian(3, 90, {seed + 9})});
    const auto result = eigs(low_rank, 12);
    BOOST_TEST((result.converged() && result.values.tail(9).norm() < 1e-9), result.message);
  }
}

template <class T>
static void check_triplets(const Operator& A, const Vector<double>& expected) {
  const auto watched = counted(A);
  const SvdResult<T> result = svds<T>(watched, expected.size());
  BOOST_TEST_CONTEXT(A.name() << ": " << result.message) {
    BOOST_TEST(result.converged());
    BOOST_TEST(result.products == watched.forward_products() + watched.adjoint_products());
    BOOST_REQUIRE(close(result.values, expected, 1e-10));
    const Dense U = result.U;
    const Dense V = result.V;
    const Dense values = Vector<Complex>(expected).asDiagonal();
    BOOST_TEST(close(A * V, times(U, values), 1e-8));
    BOOST_TEST(close(adjoint(A) * U, times(V, values), 1e-8));
    BOOST_TEST(close(times(U.adjoint(), U) + times(V.adjoint(), V),
                     2 * identity(U.cols(), U.cols()), 1e-12));
  }
}

BOOST_AUTO_TEST_CASE(singular_triplets) {
  const Vector<double> sums =
      tabulate(5, 1, [](Index k, Index) {
        return 0.5 / std::sin(M_PI * static_cast<double>((2 * k) + 1) / 802);
      }).real();
  check_triplets<double>(heaviside(200), sums);
  check_triplets<double>(1e-8 * Operator(restrict_rows(Operator(dct(300)), slice(0, 300, 3))),
                         Vector<double>::Constant(6, 1e-8));
  check_triplets<double>(ones(90, 160), column({120, 0, 0}));
  check_triplets<double>(table({{3, 0}, {0, -4}, {0, 0}}), column({4, 3}));
  Random random(8);
  const Dense a = random_matrix<Complex>(70, 80, random);
  check_triplets<Complex>(a, singular_values(a).head(4));
}

BOOST_AUTO_TEST_CASE(the_status_is_true_and_misuse_is_named) {
  BOOST_TEST((eigsh(laplacian({3000}), 3, {.max_restarts = 1}).status == Status::limit));
  BOOST_TEST((eigsh(laplacian({30}), 3, {.tolerance = 0}).status == Status::stalled));
  CHECK_REFUSES(eigs(ones(2, 3), 1), "not square");
  CHECK_REFUSES(eigs(eye(3), 4), "cannot find 4 values");
  CHECK_REFUSES(svds(eye(3), 0), "cannot find 0 values");
  CHECK_REFUSES(eigsh(heaviside(3), 1), "not Hermitian");
  CHECK_REFUSES(svds(Operator(dft(3)), 1), "svds<std::complex<double>>");
  CHECK_REFUSES(eigs(eye(3), 1, {.inverse = eye(3)}), "only with a shift");
  CHECK_REFUSES(eigs(real_part(3), 1), "only over the reals");
}

BOOST_AUTO_TEST_CASE(a_shift_at_an_eigenvalue) {
  const Operator path = -laplacian({64});
  const auto mode = [](double j) { return 4 * std::pow(std::sin(M_PI * j / 128), 2); };
  const EigenOptions smallest{.which = Which::smallest_magnitude};
  check_pairs(path, eigsh(path, 1, smallest), column({0}), 4);
  check_pairs(path, eigs(path, 3, smallest), column({0, mode(1), mode(2)}), 4);
  check_pairs(path, eigsh(path, 2, {.shift = mode(9)}), column({mode(9), mode(8)}), 4);
  const Operator steps = diag(Vector<double>::LinSpaced(100, 1, 100));
  for (const double miss : {0.0, 1e-13, 1e-10, 1e-7})
    check_pairs(steps, eigsh(steps, 1, {.shift = 5 + miss}), column({5}), 100);
  check_pairs(zeros(70), eigsh(zeros(70), 2, smallest), column({0, 0}), 1);

  // Too large for the dense solver. The neighbours below 0 are nearer to the pole that replaces it.
  Vector<double> values = Vector<double>::Ones(1100);
  values.head(6) << 0, 0, 2e-7, -9e-7, -1e-6, -1.3e-6;
  check_pairs(diag(values), eigsh(diag(values), 3, smallest), column({0, 0, 2e-7}), 1);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
