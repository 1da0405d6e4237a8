#include <cmath>

#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(analysis)

/// x -> Re x
struct RealPart : Leaf<RealPart> {
  static Index rows() { return 3; }
  static Index cols() { return 3; }
  static std::string name() { return "real_part"; }
  static Structure structure() { return {.real_linear = true}; }
  template <class T>
  static void multiply(In<T> x, Out<T> y) {
    y = x.real().template cast<T>();
  }
  template <class T>
  static void multiply_adjoint(In<T> y, Out<T> x) {
    multiply(y, x);
  }
};

BOOST_AUTO_TEST_CASE(the_dot_test_finds_wrong_adjoints) {
  const auto shear = [](In<double> x, Out<double> y) { y << x[0] + (2 * x[1]), x[1]; };
  const DotTest untransposed = dot_test(from_functions(2, 2, shear, shear));
  BOOST_TEST(!untransposed.passed);
  BOOST_TEST(untransposed.error > 0.01);

  const auto turn = [](In<Complex> x, Out<Complex> y) { y = imaginary_unit * x; };
  BOOST_TEST(!dot_test(from_functions<Complex>(2, 2, turn, turn)).passed);
  const auto poison = [](In<double> /*x*/, Out<double> y) { y.setConstant(NAN); };
  BOOST_TEST(!dot_test(from_functions(2, 2, poison, poison)).passed);
}

BOOST_AUTO_TEST_CASE(the_dot_test_passes_true_adjoints) {
  BOOST_TEST(dot_test(product({dft(30), heaviside(30)})).passed);
  BOOST_TEST(dot_test(zeros(2, 3)).passed);
  BOOST_TEST(dot_test(sum({product({adjoint(dct(30)), dct(30)}), -eye(30)})).passed);
}

BOOST_AUTO_TEST_CASE(maps_linear_over_the_reals_say_so) {
  const Operator op = product({dft(3), Complex(1, 2) * RealPart()});
  BOOST_TEST(op.structure().real_linear);
  BOOST_TEST(dot_test(op).passed);
  BOOST_TEST(close(column({norm_estimate(op)}), column({std::sqrt(5)})));
  CHECK_REFUSES(dense<Complex>(op), "linear only over the reals");
  CHECK_REFUSES(kron({op, op}), "linear only over the reals");
}

BOOST_AUTO_TEST_CASE(norm_estimates) {
  Random random(6);
  const Dense entries = random_matrix<Complex>(12, 7, random);
  const double estimate = norm_estimate(entries, {.tolerance = 1e-13, .max_iterations = 5000});
  BOOST_TEST(close(column({estimate}), column({spectral_norm(entries)}), 1e-10));
  BOOST_TEST(norm_estimate(entries, {.max_iterations = 2}) < estimate);
  BOOST_TEST(close(column({norm_estimate(diag({1e-8, -3e-8}))}), column({3e-8}), 1e-6));
  BOOST_TEST(norm_estimate(hcat({eye(9), dct(9)})) == std::sqrt(2));
  BOOST_TEST(norm_estimate(sum({eye(2), -eye(2)})) == 0);
}

BOOST_AUTO_TEST_CASE(dense_matrices) {
  BOOST_TEST(close(dense(heaviside(150)), heaviside_matrix(150)));
  BOOST_TEST(close(dense(dft(5)), dft_matrix(5)));
  BOOST_TEST(close(dense<float>(ones(0, 3)), Dense(0, 3)));
  CHECK_REFUSES(dense(Operator(dft(5))), "dense<std::complex<double>>");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
