#include <cmath>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/methods.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(gauges)

template <Scalar T>
static double value_at(const Gauge& gauge, const Vector<T>& x) {
  return gauge.value(Space(x.size()), as_input(x));
}
template <Scalar T>
static double polar_at(const Gauge& gauge, const Vector<T>& x) {
  return gauge.polar(Space(x.size()), as_input(x));
}

BOOST_AUTO_TEST_CASE(values_and_polars_by_hand) {
  const Vector<double> x = column({3, 0, -4, 12});
  const auto check = [&](const Gauge& gauge, double value, double polar) {
    BOOST_TEST(close(column({value_at(gauge, x), polar_at(gauge, x)}), column({value, polar})),
               gauge.name());
  };
  check(WeightedOneNorm(column({2, 1, 0.25, 1})), 19, 16);
  check(GroupNorm({7, -1, 7, 2}), 17, 12);
  check(GroupNorm({7, -1, 7, 2}, column({9, 3, 0.5})), 38.5, 10);
  check(JointNorm(2), 17, 12);
  check(SignRestricted(column({1, -1, -1, 0})), 19, 12);
  // [3 -4; 0 12] has the squared norm 169 and the determinant 36.
  check(NuclearNorm(2, 2), std::sqrt(241), (std::sqrt(241) + std::sqrt(97)) / 2);
  BOOST_TEST(std::isinf(value_at(NonNegative(), x)));
  BOOST_TEST(polar_at(SignRestricted(column({0, 0, 1, -1})), x) == 3);
}

using GaugeScalars = std::tuple<double, std::complex<float>>;

// p is the proximal point of x for t exactly when polar(x - p) <= t and <x - p, p> = t k(p). It is
// the projection on the ball of radius k(p) too.
BOOST_AUTO_TEST_CASE_TEMPLATE(the_maps_meet_their_optimality_conditions, T, GaugeScalars) {
  Random random(3);
  const Vector<double> weights = random.normal_vector(24).array().exp();
  std::vector<Index> labels;
  Vector<double> signs(24);
  for (double& sign : signs) {
    labels.push_back(random.below(7));
    sign = static_cast<double>(random.below(3) - 1);
  }
  std::vector<Gauge> all{OneNorm(),    WeightedOneNorm(weights),      GroupNorm(labels),
                         JointNorm(4), JointNorm(3, weights.head(8)), NuclearNorm(4, 6)};
  if (RealScalar<T>)
    all.insert(all.end(), {NonNegative(), SignRestricted(signs, GroupNorm(labels))});
  const Space space(24);
  const double tolerance = RealScalar<T> ? 1e-12 : 1e-5;
  for (const Gauge& gauge : all) {
    for (const double share : {0.01, 0.3, 0.9}) {
      const Vector<T> x = random.normal_vector<T>(24);
      const double t = share * polar_at(gauge, x);
      Vector<T> shrunk = x;
      Vector<T> projected = x;
      Vector<T> clipped = x;
      gauge.prox(space, as_output(shrunk), t);
      gauge.project(space, as_output(projected), value_at(gauge, shrunk));
      gauge.clip(space, as_output(clipped), t);
      BOOST_TEST_CONTEXT(gauge.name()) {
        BOOST_TEST(close(Vector<T>(shrunk + clipped), x, tolerance));
        BOOST_TEST(close(column({polar_at(gauge, clipped),
                                 space.dot(clipped, shrunk) / value_at(gauge, shrunk)}),
                         column({t, t}), 10 * tolerance));
        BOOST_TEST(close(projected, shrunk, 10 * tolerance));
        gauge.project(space, as_output(projected), 0);
        BOOST_TEST(space.nonzeros(projected) == 0);
      }
    }
  }
}

/// A 300 x 200 matrix with these singular values and then zeros, as a vector.
static Vector<Complex> with_singular_values(const Vector<double>& values, bool is_complex) {
  const Operator left = is_complex ? Operator(dft(300)) : Operator(dct(300));
  const Operator matrix = left * Operator(eye(300, values.size())) * Operator(diag(values)) *
                          Operator(eye(values.size(), 200)) * Operator(dct(200));
  const Dense entries = dense<Complex>(matrix);
  return In<Complex>(entries.data(), entries.size());
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_partial_svd_serves_where_the_rank_is_small, T, GaugeScalars) {
  const auto make = [](const Vector<double>& values) -> Vector<T> {
    const Vector<Complex> entries = with_singular_values(values, ComplexScalar<T>);
    return (ComplexScalar<T> ? Array(entries) : Array(entries.real())).template vector<T>();
  };
  const double tolerance = RealScalar<T> ? 1e-10 : 1e-5;
  const Space space(60'000);
  // Leading values over a full tail, which the threshold 1 removes.
  const auto check = [&](const Vector<double>& leading, bool needs_no_full_svd) {
    Vector<double> values = Vector<double>::LinSpaced(200, 0.2, 0.1);
    values.head(leading.size()) = leading;
    const Vector<double> kept = leading.array() - 1;
    const NuclearNorm norm(300, 200);
    Vector<T> shrunk = make(values);
    Vector<T> projected = shrunk;
    norm.prox(space, as_output(shrunk), 1);
    norm.project(space, as_output(projected), kept.sum());
    BOOST_TEST(close(shrunk, make(kept), tolerance));
    BOOST_TEST(close(projected, make(kept), tolerance));
    BOOST_TEST(close(column({value_at(norm, shrunk)}), column({kept.sum()}), tolerance));
    BOOST_TEST(close(column({polar_at(norm, make(values))}), column({leading[0]}), 2 * tolerance));
    BOOST_TEST(norm.work().thresholdings == 2);
    BOOST_TEST((norm.work().full_svds == 0) == needs_no_full_svd);
  };
  check(column({50, 40, 40, 30, 20}), true);
  check(Vector<double>::Constant(20, 30), false);  // More copies than a block can see.
  check(Vector<double>::LinSpaced(90, 30, 2), false);
}

BOOST_AUTO_TEST_CASE(a_matrix_is_completed_without_a_full_svd) {
  constexpr Index n = 400;
  const Matrix<double> entries = dense(gaussian(n, 2) * gaussian(2, n, {.seed = 1}));
  const In<double> truth(entries.data(), n * n);
  const Operator A = restriction(n * n, Random(0).positions(n * n, n * n / 3));
  const NuclearNorm norm(n, n);
  const auto result = solve(A, A * truth, {.gauge = norm});
  BOOST_TEST((result.status == Status::optimal));
  BOOST_TEST(close(result.x, truth, 1e-4));
  BOOST_TEST(norm.work().full_svds == 0);
}

/// k(x) = |x|_2, for which basis pursuit is the shortest solution.
struct Euclidean {
  static std::string name() { return "l2"; }
  static double value(const Space& space, auto x) { return space.norm(x); }
  static double polar(const Space& space, auto x) { return space.norm(x); }
  template <class T>
  static void project(const Space& space, Out<T> x, double radius) {
    if (space.norm(x) > radius) x *= static_cast<RealOf<T>>(radius / space.norm(x));
  }
  template <class T>
  static void prox(const Space& space, Out<T> x, double step) {
    project(space, x, std::max(space.norm(x) - step, 0.0));
  }
};

// The answer is a multiple t of (1, 1, 2), with |r| = 3 sqrt(2) (1 - t) and k = sqrt(6) t.
BOOST_AUTO_TEST_CASE(a_users_gauge_works_with_every_solver_that_takes_any) {
  const Operator A = table({{1, 0, 1}, {0, 1, 1}});
  int solvers = 0;
  for_every_method([&](const Method& method) {
    SolveOptions options = method.options(
        {.sigma = 1.5 * std::sqrt(2), .tau = std::sqrt(1.5), .lambda = 1.5 * std::sqrt(6)});
    options.gauge = Euclidean();
    options.stop.tolerance = 1e-9;
    if (!method.takes("custom")) {
      CHECK_REFUSES(solve(A, column({3, 3}), options),
                    "does not take a gauge of your own; use auto");
      return;
    }
    const auto result = solve(A, column({3, 3}), options);
    BOOST_TEST((result.status == Status::optimal));
    BOOST_TEST(close(result.x, column({0.5, 0.5, 1}), 1e-4));
    ++solvers;
  });
  BOOST_TEST(solvers == 21);
}

// The ends are fixed at 1 and 4, so the least variation is 3.
BOOST_AUTO_TEST_CASE(the_analysis_form_has_a_certificate_of_its_own) {
  const Operator A = restriction(5, {0, 4});
  const Vector<double> b = column({1, 4});
  const Gauge variation = total_variation(gradient({5}));
  const auto result = solve(A, b, {.gauge = variation});
  BOOST_TEST((result.status == Status::optimal));
  BOOST_TEST(close(column({result.objective}), column({3}), 1e-4));
  BOOST_TEST(certify(A, b, result.x, result.y, {.gauge = variation, .u = result.u}).optimal);

  const Vector<double> ramp = column({1, 1, 2, 4, 4});
  const auto by_hand = [&](const Vector<double>& u) {
    return certify(A, b, ramp, column({-1, 1}), {.gauge = variation, .u = u});
  };
  BOOST_TEST(by_hand(column({1, 1, 1, 1, 0})).dual_objective == 3);
  BOOST_TEST(by_hand(column({1, 1, 0.999, 1, 0})).dual_objective == 0);
  CHECK_REFUSES(certify(A, b, ramp, b, {.gauge = variation}), "needs a u of 5 entries");

  const auto flat = solve(A, b, {.sigma = 3, .gauge = variation});
  BOOST_TEST(flat.converged(), flat.summary());
  BOOST_TEST((flat.objective <= 1e-5 && flat.residual_norm <= 3.001));
}

BOOST_AUTO_TEST_CASE(data_outside_the_cone_is_infeasible) {
  for (const char* solver :
       {"spgl1", "pqn", "parnes", "homotopy", "proximity", "bregman", "csalsa", "nesta"}) {
    const auto result = solve(table({{1, 0.5}, {0.2, 1}}), column({1, -1}),
                              {.sigma = 0.1, .gauge = NonNegative(), .solver = solver});
    BOOST_TEST((result.status == Status::infeasible), result.summary());
    // The best fit uses the first column alone.
    BOOST_TEST(close(result.x, column({0.8 / 1.04, 0}), 1e-5), solver);
  }
}

BOOST_AUTO_TEST_CASE(bad_gauges_are_named) {
  const auto with = [](const Gauge& gauge) {
    return solve(eye(3), column({1, 2, 3}), {.gauge = gauge});
  };
  CHECK_REFUSES(WeightedOneNorm(column({1, -2})), "weight 1 is -2");
  CHECK_REFUSES(WeightedOneNorm(column({1, NAN})), "NaN");
  CHECK_REFUSES(with(WeightedOneNorm(column({1, 2}))), "2 weights but 3 unknowns");
  CHECK_REFUSES(with(GroupNorm({1, 2})), "2 labels but 3 unknowns");
  CHECK_REFUSES(GroupNorm({1, 2, 1}, column({1, 1, 1})), "2 groups but 3 weights");
  CHECK_REFUSES(with(JointNorm(2)), "3 unknowns do not fill 2 columns");
  CHECK_REFUSES(with(NuclearNorm(2, 2)), "4 entries, not 3");
  CHECK_REFUSES(with(SignRestricted(column({1, 0}))), "2 signs but 3 unknowns");
  CHECK_REFUSES(SignRestricted(column({1, 0.5})), "sign 1 is 0.5");
  CHECK_REFUSES(spgl1(eye(4), column({1, 2, 3, 4}), {.gauge = NonNegative(NuclearNorm(2, 2))}),
                "spgl1 does not take signs with a norm that depends on them; use auto");
  CHECK_REFUSES(total_variation(eye(3, 2)), "one row for each pixel and axis");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
