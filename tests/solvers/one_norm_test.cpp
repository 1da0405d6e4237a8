#include <algorithm>
#include <cmath>
#include <functional>

#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(one_norm)

/// The projection by sorting, from its optimality conditions.
static Vector<Complex> sorted_projection(const Vector<Complex>& x, double radius) {
  Vector<double> sizes = x.cwiseAbs();
  std::ranges::sort(sizes, std::greater());
  double threshold = 0;
  long double sum = 0;
  for (Index k = 0; k < sizes.size(); ++k) {
    sum += sizes[k];
    threshold = std::max(threshold, static_cast<double>((sum - radius) / (k + 1)));
  }
  return x.unaryExpr([&](Complex v) {
    return std::abs(v) > threshold ? v * (1 - (threshold / std::abs(v))) : Complex(0);
  });
}

template <Scalar T>
static Vector<T> projected(Vector<T> x, double radius) {
  OneNorm::project(Space(x.size()), as_output(x), radius);
  return x;
}

using AllScalars = std::tuple<float, double, std::complex<float>, Complex>;

BOOST_AUTO_TEST_CASE_TEMPLATE(projection_agrees_with_sorting, T, AllScalars) {
  const double epsilon = std::numeric_limits<RealOf<T>>::epsilon();
  Random random(8);
  for (const Index n : {1, 2, 3, 7, 8, 9, 31, 32, 33, 1000, 20'001, 70'001}) {
    const Vector<T> normal = random.normal_vector<T>(n);
    const Vector<T> tied = normal.real().array().round().template cast<T>();
    const Vector<T> spread = normal.array() * (5 * normal.real().array()).exp();
    Vector<T> lonely = normal;  // A sample misses the entry that matters.
    lonely[n / 3] = static_cast<RealOf<T>>(n);
    for (const Vector<T>& x : {normal, tied, spread, lonely}) {
      const Vector<Complex> wide = Array(x).vector<Complex>();
      for (const double share : {0.0, 1e-4, 0.1, 0.5, 0.999, 2.0}) {
        const double radius = share * wide.cwiseAbs().sum();
        const Vector<Complex> error =
            Array(projected(x, radius)).vector<Complex>() - sorted_projection(wide, radius);
        BOOST_TEST(error.cwiseAbs().maxCoeff() <= 20 * epsilon * wide.cwiseAbs().maxCoeff());
      }
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(reductions_agree_with_eigen, T, AllScalars) {
  Random random(9);
  for (Index n = 1; n < 70; ++n) {
    const Space space(n);
    Vector<T> x = random.normal_vector<T>(n);
    const Vector<T> y = random.normal_vector<T>(n);
    const Vector<Complex> wide = Array(x).vector<Complex>();
    BOOST_TEST(close(column({space.dot(x, y), space.norm(x), space.one_norm(x), space.max_norm(x)}),
                     column({wide.dot(Array(y).vector<Complex>()).real(), wide.norm(),
                             wide.cwiseAbs().sum(), wide.cwiseAbs().maxCoeff()})));
    x[n / 2] = 0;
    BOOST_TEST(space.nonzeros(x) == n - 1);
    x[n / 2] = NAN;
    BOOST_TEST(std::isnan(space.max_norm(x)));
  }
  CHECK_REFUSES(Space(3).norm(column({1, 2})), "2 entries is not in a space of size 3");
}

BOOST_AUTO_TEST_CASE(degenerate_inputs_get_plain_answers) {
  BOOST_TEST(close(projected(column({0.2, -0.3}), 1), column({0.2, -0.3}), 0));
  BOOST_TEST(close(projected(column({3, -3, 1}), 0), column({0, 0, 0})));
  BOOST_TEST(projected(Vector<double>(), 1).size() == 0);
  CHECK_REFUSES(projected(column({1}), -1), "radius");

  Vector<Complex> x = complex_column({0, {3, 4}});
  Gauge().prox(Space(2), as_output(x), 0);
  BOOST_TEST(close(x, complex_column({0, {3, 4}}), 0));
  Gauge().prox(Space(2), as_output(x), 2.5);
  BOOST_TEST(close(x, complex_column({0, {1.5, 2}})));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
