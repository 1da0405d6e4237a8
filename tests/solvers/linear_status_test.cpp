// The statuses of the linear solvers, judged in long double.
#include <algorithm>
#include <cmath>
#include <tuple>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(linear_status)

using Precisions = std::tuple<float, double>;

namespace {

enum class Family : char { plain, scaled, hilbert, vandermonde, low_rank, definite, count };

Matrix<double> awkward_matrix(Family family, Index rows, Index cols, Random& random) {
  Matrix<double> a = random_matrix(rows, cols, random);
  const double decades = 1 + (12 * random.uniform());
  for (Index j = 0; j < cols; ++j) {
    const double scale = std::pow(10, decades * random.uniform());
    for (Index i = 0; i < rows; ++i) {
      const auto row = static_cast<double>(i);
      if (family == Family::scaled) a(i, j) *= scale;
      if (family == Family::hilbert) a(i, j) = 1 / (row + static_cast<double>(j + 1));
      if (family == Family::vandermonde) a(i, j) = std::pow(row, j);
      if (family == Family::low_rank) a(i, j) = static_cast<double>((i + 1) * (j % 3)) + 1;
      if (family == Family::definite) a(i, j) = i == j ? scale : 0;
    }
  }
  return a;
}

/// The terms of the documented rules, for [A; damp I].
struct Truth {
  Truth(const Matrix<double>& a, const Vector<double>& b, const Vector<double>& x, double damp) {
    using Long = long double;
    std::vector<Long> r(b.begin(), b.end());
    Long squares = 0;
    for (Index i = 0; i < a.rows(); ++i) {
      for (Index j = 0; j < a.cols(); ++j) r[i] -= Long{a(i, j)} * x[j];
      squares += r[i] * r[i];
    }
    const double objective = std::hypot(static_cast<double>(std::sqrt(squares)), damp * x.norm());
    const double norm = std::hypot(spectral_norm(a), damp);
    misfit = objective / b.norm();
    for (Index j = 0; j < a.cols() && objective > 0; ++j) {
      Long gradient = -Long{damp} * damp * x[j];
      for (Index i = 0; i < a.rows(); ++i) gradient += a(i, j) * r[i];
      const double pull = static_cast<double>(std::abs(gradient)) / objective;
      slope = std::hypot(slope, pull / norm);
      const double length = std::hypot(a.col(j).norm(), damp) * std::sqrt(a.cols());
      if (pull > 2e-14 * norm) column_slope = std::hypot(column_slope, pull / length);
    }
  }

  double misfit = 0;
  double slope = 0;
  double column_slope = 0;
};

template <class T>
struct Trial {
  explicit Trial(int seed) {
    Random random(seed);
    const auto family = static_cast<Family>(seed % static_cast<int>(Family::count));
    const Index cols = 2 + random.below(9);
    const Index rows = random.below(2) == 0 ? cols : 1 + random.below(16);
    a = awkward_matrix(family, rows, cols, random);
    Vector<double> data = random.normal_vector(rows);
    if (random.below(3) == 0) data.setOnes();
    if (random.below(3) == 0) data = matrix(a) * random.normal_vector(cols);
    b = data.cast<T>();
    if (random.below(5) == 0) damp = 0.01;
    if (random.below(2) == 0) {
      const double distance = std::pow(10, random.below(15));
      x0 = distance * random.normal_vector(cols);
    }
    is_easy =
        family == Family::plain && damp == 0 && (rows >= 2 * cols || (cols >= 2 * rows && !x0));
  }

  Matrix<double> a;
  Vector<T> b;
  double damp = 0;
  std::optional<Array> x0;
  bool is_easy = false;
};

}  // namespace

BOOST_AUTO_TEST_CASE_TEMPLATE(converged_means_the_rule_that_it_names, T, Precisions) {
  const double tolerance = std::same_as<T, float> ? 1e-5 : 1e-8;
  int by_misfit = 0;
  int by_slope = 0;
  for (int seed = 0; seed < 900; ++seed) {
    const Trial<T> trial(seed);
    for (const std::string& solver : list_linear_solvers()) {
      const bool fits = solver == "auto" || solver.starts_with("ls");
      if (!fits && trial.a.rows() != trial.a.cols()) continue;
      const double damp = fits ? trial.damp : 0;
      LstsqOptions options{.damp = damp, .x0 = trial.x0, .solver = solver};
      if (!fits) options.stop.max_iterations = 300;
      const auto result = lstsq(trial.a, trial.b, options);
      BOOST_TEST_INFO_SCOPE("seed " << seed << ": " << result.summary());
      BOOST_TEST(result.converged() == (result.backward_error <= tolerance));
      BOOST_TEST((result.converged() || !fits || !trial.is_easy));
      if (!result.converged()) continue;

      // The verdict has rounding errors of its own, and only estimates of the columns' lengths.
      const Truth truth(trial.a, trial.b.template cast<double>(), result.x.template cast<double>(),
                        damp);
      if (result.message.starts_with("|r|")) {
        ++by_misfit;
        BOOST_TEST(truth.misfit <= 2 * tolerance);
      } else {
        ++by_slope;
        BOOST_TEST((fits && truth.misfit <= 1 + tolerance));
        BOOST_TEST(truth.slope <= 2 * tolerance);
        BOOST_TEST(truth.column_slope <= 4 * tolerance);
      }
    }
  }
  BOOST_TEST_MESSAGE(by_misfit << " by the residual, " << by_slope << " by the slope");
  BOOST_TEST((by_misfit > 1500 && by_slope > 300));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_short_column_is_not_overlooked, T, Precisions) {
  for (const double length : {1e3, 1e6, 1e9, 1e12}) {
    for (const char* solver : {"auto", "lsqr", "lsmr"}) {
      const Vector<T> b = Vector<T>::Ones(3);
      const auto square = lstsq(diag({length, 1.0}), b.head(2), {.solver = solver});
      BOOST_TEST(square.converged(), square.summary());
      BOOST_TEST(close(column({length * square.x[0], square.x[1]}), column({1, 1}), 2e-5));

      const Operator tall = vcat({diag({length, 1.0}), zeros(1, 2)});
      const auto fit = lstsq(tall, b, {.solver = solver});
      BOOST_TEST(fit.converged(), fit.summary());
      BOOST_TEST(
          close(column({length * fit.x[0], fit.x[1]}), column({1, 1}), 1e-4 + 2e-14 * length));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_column_of_rounding_errors_counts_as_zero) {
  const Operator A = sum({product({dct(8), adjoint(dct(8))}), -mask(8, {2})});
  Vector<double> expected = Vector<double>::Ones(8);
  expected[2] = 0;
  const auto result = lsqr(A, Vector<double>::Ones(8));
  BOOST_TEST((result.converged() && close(result.x, expected, 1e-8)), result.summary());
}

BOOST_AUTO_TEST_CASE(a_far_start_earns_nothing) {
  // |A'r| / (|A| |r|) is 1e-10 at the start, where the residual is 100 times that of x = 0.
  const Operator A = product({dct(2), diag({1, 1e-10}), dct(2)});
  const Vector<double> b = dct(2) * column({1, 0});
  const Vector<double> x0 = adjoint(dct(2)) * column({1, 1e12});
  for (const char* solver : {"lsqr", "lsmr"}) {
    const auto result = lstsq(A, b, {.x0 = x0, .stop = {.tolerance = 1e-5}, .solver = solver});
    BOOST_TEST(result.residual_norm <= 1, result.summary());
  }

  // Doubles near 1e10 are 2e-6 apart, so the residual of x1 / 3 + x2 = 1 often rounds to 0.
  const Matrix<double> row = table({{1.0 / 3, 1}});
  for (int step = 1; step < 20; ++step) {
    const Vector<double> start = column({3e10 + step, -1e10});
    const auto result = lsqr(row, column({1}), {.x0 = start});
    BOOST_TEST(result.converged() == (Truth(row, column({1}), result.x, 0).misfit <= 1e-8),
               result.summary());
    const Matrix<double> twice = table({{1.0 / 3, 1}, {1.0 / 3, 1}});
    const auto fit = lsqr(twice, column({0, 2}), {.x0 = start});
    BOOST_TEST(fit.converged() == (Truth(twice, column({0, 2}), fit.x, 0).slope <= 1e-8),
               fit.summary());
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
