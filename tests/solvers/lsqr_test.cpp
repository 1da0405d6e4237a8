#include <Eigen/LU>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(lsqr_solver)

using LsqrScalars = std::tuple<float, double, std::complex<float>, Complex>;

BOOST_AUTO_TEST_CASE_TEMPLATE(agrees_with_the_normal_equations, T, LsqrScalars) {
  const double tolerance = 100 * std::numeric_limits<RealOf<T>>::epsilon();
  Random random(10);
  for (const auto& [rows, cols] : {std::pair(30, 12), {12, 30}}) {
    const Matrix<T> entries = random_matrix<T>(rows, cols, random);
    const Vector<T> b = random.normal_vector<T>(rows);
    const Dense a = Array(entries).matrix<Complex>();
    const Dense data = Array(b).matrix<Complex>();
    for (const double damp : {0.0, 2.0}) {
      const Dense ridge = damp * damp * identity(12, 12);
      const Dense inverse = rows > cols
                                ? times((times(a.adjoint(), a) + ridge).inverse(), a.adjoint())
                                : times(a.adjoint(), (times(a, a.adjoint()) + ridge).inverse());
      const Dense expected = times(inverse, data);
      const auto result = lsqr(entries, b, {.damp = damp, .stop = {.tolerance = tolerance}});
      BOOST_TEST((result.status == Status::converged), result.summary());
      BOOST_TEST(close(result.x, expected, 30 * tolerance));
      BOOST_TEST(std::abs(result.residual_norm - (data - times(a, expected)).norm()) <=
                 30 * tolerance * data.norm());
    }
  }
}

BOOST_AUTO_TEST_CASE(a_starting_point_does_not_move_the_damping) {
  for (const double x0 : {0, 5}) {
    BOOST_TEST(close(lsqr(eye(1), column({2}), {.damp = 1, .x0 = column({x0})}).x, column({1})));
  }
}

// In exact arithmetic, as many steps as there are distinct singular values.
BOOST_AUTO_TEST_CASE(ends_after_as_many_steps_as_singular_values_in_any_units) {
  for (const double s : {1e-8, 1.0, 1e8}) {
    const auto result = lsqr(s * diag({1, 2, 2, 4, 1}), Vector<double>::Constant(5, 4 / s));
    BOOST_TEST((result.converged() && result.iterations == 3));
    BOOST_TEST(close(result.x, column({4, 2, 2, 1, 4}) / (s * s)));
  }
}

BOOST_AUTO_TEST_CASE(degenerate_systems) {
  BOOST_TEST(close(lsqr(ones(2, 3), column({0, 0})).x, column({0, 0, 0})));
  const auto orthogonal = lsqr(ones(2, 2), column({1, -1}));
  BOOST_TEST(orthogonal.converged());
  BOOST_TEST(close(orthogonal.x, column({0, 0})));
  BOOST_TEST(close(lsqr(ones(2, 2), column({1, 3})).x, column({1, 1})));
  CHECK_REFUSES(lsqr(eye(1), column({1}), {.damp = -1}), "damp");
}

BOOST_AUTO_TEST_CASE(an_unreachable_tolerance_stalls_at_the_solution) {
  const Vector<double> x = Random(11).normal_vector(40);
  const auto result = lsqr(heaviside(40), heaviside(40) * x, {.stop = {.tolerance = 1e-30}});
  BOOST_TEST((result.status == Status::stalled || result.backward_error == 0), result.summary());
  BOOST_TEST(close(result.x, x));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
