// Operators whose squares over- or underflow. Each answer is that of size 1, scaled.
#include <array>
#include <cmath>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(magnitudes)

// The square of 1e-160 is subnormal: not 0, but with few digits.
constexpr std::array extreme_sizes{1e-280, 1e-200, 1e-170, 1e-160, 1e160, 1e200, 1e280};

static bool is_near(double actual, double expected, double tolerance = 1e-12) {
  return std::abs((actual / expected) - 1) <= tolerance;
}

BOOST_AUTO_TEST_CASE(claims_and_direct_inverses) {
  const Vector<Complex> x = Random(0).normal_vector<Complex>(8);
  for (const double size : extreme_sizes) {
    const double root = std::sqrt(size);
    const Operator half = root * dct(8);
    for (const Operator& A :
         {Operator(size * dct(8)), Operator(Complex(0, size) * dft(8)), product({half, half}),
          Operator(power(half, 2)), kron({root * dct(2), root * dct(4)}),
          Operator(diag(Vector<double>::Constant(8, size))),
          Operator(circulant(size * Vector<double>::Unit(8, 1))),
          Operator(Dense(size * dft_matrix(8)))}) {
      BOOST_TEST_INFO_SCOPE(size << ", " << A.name());
      BOOST_TEST(A.structure().norm_bound >= size * (1 - 1e-12));
      BOOST_TEST(!A.structure().row_gram.has_value());
      BOOST_TEST(is_near(norm_estimate(A), size));
      BOOST_TEST(close(pinv(A) * (A * x), x, 1e-12));
      BOOST_TEST(dot_test(A).passed);
    }
    const Operator flat = Dense(Dense::Constant(2, 2, Complex(0, size)));
    BOOST_TEST(close(pinv(flat) * (flat * complex_column({1, 3})), column({2, 2})));
  }
  const Operator tiny = 1e-170 * dct(8);
  BOOST_TEST(product({tiny, tiny, 1e300 * dct(8)}).structure().norm_bound >= 1e-40);
  BOOST_TEST(Operator(power(tiny, 2)).structure().norm_bound > 0);
}

BOOST_AUTO_TEST_CASE(an_inverse_in_single_precision) {
  const Vector<float> x = Random(0).normal_vector<float>(8);
  for (const double size : {1e-25, 1e25}) {
    const Operator A = size * dct(8);
    const Vector<float> image = pinv(A) * x;
    BOOST_TEST(close(size * image.cast<double>(), adjoint(dct(8)) * x, 1e-5));
    BOOST_TEST(close(pinv(A) * (A * x), x, 1e-5));
  }
}

BOOST_AUTO_TEST_CASE(a_wrong_adjoint_and_a_lack_of_symmetry_show) {
  for (const double size : extreme_sizes) {
    const auto times = [](double factor) {
      return [factor](In<double> x, Out<double> y) { y = factor * x; };
    };
    BOOST_TEST(!dot_test(from_functions(3, 3, times(size), times(2 * size))).passed, size);
    BOOST_TEST(!is_hermitian(size * heaviside(4)), size);
    BOOST_TEST(is_hermitian(size * laplacian({4})), size);
  }
}

BOOST_AUTO_TEST_CASE(linear_solvers) {
  const Operator plain = sum({eye(12), -laplacian({12})});
  const Vector<double> x = Random(1).normal_vector(12);
  const Vector<double> b = plain * x;
  for (const double size : extreme_sizes) {
    const Operator A = size * plain;
    BOOST_TEST(close(size * (inv(A) * b), x, 1e-11), size);
    for (const std::string& solver : list_linear_solvers()) {
      for (const LstsqOptions& options :
           {LstsqOptions{.solver = solver}, LstsqOptions{.x0 = b / size, .solver = solver},
            LstsqOptions{.preconditioner = eye(12) / size, .solver = solver}}) {
        const auto result = lstsq(A, b, options);
        BOOST_TEST((result.converged() && close(size * result.x, x, 1e-6)),
                   size << ", " << result.summary());
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(eigenvalues_and_singular_values) {
  for (const double size : extreme_sizes) {
    for (const Index n : {6, 70}) {
      BOOST_TEST_INFO_SCOPE(size << ", n = " << n);
      const auto top = static_cast<double>(n);
      const Operator A =
          product({dct(n), diag(size * Vector<double>::LinSpaced(n, 1, top)), adjoint(dct(n))});
      const auto check = [&](const auto& result, const Vector<double>& expected) {
        BOOST_TEST(result.converged(), result.solver << ": " << result.message);
        BOOST_TEST(close(result.values / size, expected, 1e-9));
        BOOST_TEST(result.residual_norm > 0);
      };
      check(eigsh(A, 2), column({top, top - 1}));
      check(eigs(A, 2), column({top, top - 1}));
      check(eigsh(A, 1, {.shift = 2.25 * size}), column({2}));
      check(svds(A, 2), column({top, top - 1}));
      check(svds<Complex>(product({A, dft(n)}), 2), column({top, top - 1}));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
