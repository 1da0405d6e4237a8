// A user's gauge that states its structure is treated as the built-in gauge of that structure.
#include <algorithm>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/engine/suitability.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(gauge_structure)

/// sum_g weights[g] |x_g|, on x >= 0 if so marked. It states whatever it is given, true or not.
struct Mine {
  std::vector<Index> groups;
  Vector<double> weights;
  bool nonnegative = false;
  GaugeStructure stated{};

  static std::string name() { return "mine"; }
  GaugeStructure structure() const { return stated; }

  double value(const Space& /*space*/, auto x) const {
    for (const auto entry : x) {
      if (is_forbidden(entry)) return INFINITY;
    }
    return weights.dot(norms(x));
  }
  double polar(const Space& /*space*/, auto x) const {
    return norms(x).cwiseQuotient(weights).maxCoeff();
  }
  // Newton's method on the step at which the proximal point has the value `radius`.
  void project(const Space& space, auto x, double radius) const {
    const Vector<double> norm = norms(x);
    double step = 0;
    for (Index round = 0; round <= norm.size(); ++round) {
      double excess = -radius;
      double slope = 0;
      for (Index g = 0; g < norm.size(); ++g) {
        if (norm[g] <= step * weights[g]) continue;
        excess += weights[g] * (norm[g] - (step * weights[g]));
        slope += weights[g] * weights[g];
      }
      if (excess > 0) step += excess / slope;
    }
    prox(space, x, step);
  }
  template <class T>
  void prox(const Space& /*space*/, Out<T> x, double step) const {
    const Vector<double> norm = norms(x);
    for (Index i = 0; i < x.size(); ++i) {
      const Index g = groups[i];
      const bool vanishes = is_forbidden(x[i]) || norm[g] <= step * weights[g];
      x[i] *= static_cast<RealOf<T>>(vanishes ? 0 : 1 - (step * weights[g] / norm[g]));
    }
  }

  bool is_forbidden(Complex entry) const { return nonnegative && entry.real() < 0; }
  /// The norm of each group, without its forbidden entries.
  Vector<double> norms(const auto& x) const {
    Vector<double> squares = Vector<double>::Zero(weights.size());
    for (Index i = 0; i < x.size(); ++i)
      squares[groups[i]] += is_forbidden(x[i]) ? 0 : std::norm(Complex(x[i]));
    return squares.cwiseSqrt();
  }

  Mine stating(GaugeStructure claims) const {
    return {groups, weights, nonnegative, std::move(claims)};
  }
};

constexpr Index unknowns = 60;

/// Entry i is in group i % count.
static Mine in_groups(Vector<double> weights, bool nonnegative = false) {
  std::vector<Index> groups(unknowns);
  for (Index i = 0; i < unknowns; ++i) groups[i] = i % weights.size();
  return {std::move(groups), std::move(weights), nonnegative};
}

static bool has_phase(const Result<double>& result, std::string_view name) {
  return std::ranges::any_of(result.phases, [&](const auto& phase) { return phase.name == name; });
}

struct Problem {
  Vector<double> weights = Vector<double>::LinSpaced(unknowns, 1, 2);
  Mine weighted = in_groups(weights);
  GaugeStructure weighted_structure{.blocks = GaugeBlocks{.weights = weights}};
  Matrix<double> entries = dense(gaussian(30, unknowns));
  Operator A = entries;
  Vector<double> b = entries.col(3) + (2 * entries.col(17)) + (3 * entries.col(40));

  /// Makes the columns so uneven that splitting is slow.
  void scale_columns() {
    for (Index j = 0; j < unknowns; ++j) entries.col(j) *= std::pow(10, 2 * std::sin(j));
    A = entries;
    b = Random(1).normal_vector(30);
  }

  Result<double> solve_with(const Gauge& gauge, SolveOptions options) const {
    options.gauge = gauge;
    return solve(A, b, options);
  }

  Result<double> check_like(const Gauge& built_in, const Mine& own,
                            const SolveOptions& options) const {
    const Result<double> expected = solve_with(built_in, options);
    Result<double> result = solve_with(own, options);
    BOOST_TEST((result.status == Status::optimal), result.summary());
    BOOST_TEST(result.products == expected.products);
    BOOST_TEST(close(result.x, expected.x, 1e-6));
    return result;
  }

  /// With the statement `auto` reaches the phase, and without the statement it does not.
  void check_phase(std::string_view phase, const Gauge& built_in, const Mine& own,
                   const GaugeStructure& stated, SolveOptions options) const {
    BOOST_TEST_CONTEXT(phase << " for " << built_in.name()) {
      const Result<double> result = check_like(built_in, own.stating(stated), options);
      BOOST_TEST(has_phase(result, phase));
      options.stop.max_products = static_cast<Index>(10 * result.products);
      BOOST_TEST(!has_phase(solve_with(own, options), phase));
    }
  }
};

BOOST_FIXTURE_TEST_CASE(methods_for_weights_take_a_stated_one_norm, Problem) {
  for (const std::string solver : {"homotopy", "l1ls", "gpsr", "fpc-as"}) {
    BOOST_TEST_CONTEXT(solver) {
      const SolveOptions options{.lambda = 1, .solver = solver};
      check_like(WeightedOneNorm(weights), weighted.stating(weighted_structure), options);
      CHECK_REFUSES(solve_with(weighted, options), "does not take a gauge of your own; use auto");
    }
  }
}

BOOST_FIXTURE_TEST_CASE(stated_signs_and_groups_count_as_the_built_in_ones, Problem) {
  weighted_structure.nonnegative = true;
  const Mine positive = in_groups(weights, true).stating(weighted_structure);
  b -= entries.col(5);
  check_like(NonNegative(WeightedOneNorm(weights)), positive, {.lambda = 1, .solver = "homotopy"});
  CHECK_REFUSES(solve_with(positive, {.lambda = 1, .solver = "l1ls"}), "not take the norm nonneg");
  const auto from_complex = solve(dft(unknowns), weights, {.lambda = 0.1, .gauge = positive});
  BOOST_TEST((from_complex.status == Status::optimal && from_complex.x.imag().isZero(0)));

  const Mine grouped = in_groups(Vector<double>::Ones(20));
  CHECK_REFUSES(solve_with(grouped.stating({.blocks = GaugeBlocks{.groups = grouped.groups}}),
                           {.solver = "homotopy"}),
                "homotopy does not take the norm group");
}

BOOST_FIXTURE_TEST_CASE(auto_reaches_its_fast_phases, Problem) {
  const WeightedOneNorm built_in(weights);
  check_phase("coordinate descent", built_in, weighted, weighted_structure, {.lambda = 1});
  scale_columns();
  check_phase("homotopy", built_in, weighted, weighted_structure, {.sigma = 0.1});

  const Vector<double> few = weights.head(20);
  const Mine grouped = in_groups(few);
  const SolveOptions tight{.sigma = 0.1, .stop = {.tolerance = 1e-7}};
  check_phase("interior point", GroupNorm(grouped.groups, few), grouped,
              {.blocks = GaugeBlocks{.groups = grouped.groups, .weights = few}}, tight);
  check_phase("interior point", JointNorm(3, few), grouped,
              {.blocks = GaugeBlocks{.columns = 3, .weights = few}}, tight);

  A = restriction(unknowns, Random(0).positions(unknowns, 30)) * dct(unknowns);
  b = A * Vector<double>(Vector<double>::Unit(unknowns, 7) - Vector<double>::Unit(unknowns, 22));
  check_phase("message passing", OneNorm(), in_groups(Vector<double>::Ones(unknowns)),
              {.blocks = GaugeBlocks()}, {});
}

// Entry 0 may be neither positive nor negative, entry 1 only positive, and entry 2 only negative.
BOOST_AUTO_TEST_CASE(nested_signs_all_hold) {
  const Gauge nested = SignRestricted(column({1, 1, 0, 0}), SignRestricted(column({-1, 0, -1, 0})));
  for (const double side : {1, -1}) {
    const auto result = solve(eye(4), Vector<double>::Constant(4, 3 * side),
                              {.lambda = 1, .gauge = nested, .solver = "homotopy"});
    BOOST_TEST(close(result.x, column({0, side + 1, side - 1, 2 * side})));
  }
}

BOOST_FIXTURE_TEST_CASE(a_malformed_or_false_statement_is_refused_by_name, Problem) {
  const auto with = [&](const GaugeStructure& stated) {
    return solve_with(weighted.stating(stated), {.lambda = 1});
  };
  const auto with_blocks = [&](const GaugeBlocks& blocks) { return with({.blocks = blocks}); };
  using Groups = std::vector<Index>;
  CHECK_REFUSES(with_blocks({.weights = column({1, -1})}), "mine states weight 1 as -1");
  CHECK_REFUSES(with_blocks({.weights = column({NAN})}), "mine states weight 0 as nan");
  CHECK_REFUSES(with_blocks({.groups = Groups({0, -1})}), "mine states the group -1");
  CHECK_REFUSES(with_blocks({.groups = Groups({0, 2, 2})}), "mine states no entry of group 1");
  CHECK_REFUSES(with_blocks({.groups = Groups({0}), .columns = 1}), "both groups and columns");
  CHECK_REFUSES(with_blocks({.columns = 0}), "mine states 0 columns");

  CHECK_REFUSES(with_blocks({.columns = 7}), "mine: 60 unknowns do not fill 7 columns");
  CHECK_REFUSES(with_blocks({.groups = Groups({0, 1})}), "mine: there are 2 labels but 60");
  CHECK_REFUSES(with_blocks({.weights = column({1, 2})}), "mine: there are 2 weights but 60");
  CHECK_REFUSES(with({.signs = std::vector<AllowedSign>(2)}), "mine: there are 2 signs but 60");
  // Even a gauge that vouches for itself is not read out of bounds.
  CHECK_REFUSES(with({.blocks = GaugeBlocks{.weights = column({1, 2})}, .tested = true}),
                "mine: there are 2 weights but 60");
  CHECK_REFUSES(solve_with(weighted.stating({.listed_as = "l1"}), {.solver = "homotopy"}),
                "mine states no blocks");

  CHECK_REFUSES(with_blocks({}), "mine states blocks that do not match its value");
  CHECK_REFUSES(with_blocks({.columns = 2}), "mine states blocks that do not match its value");
  CHECK_REFUSES(with({.nonnegative = true}), "mine states signs, but its value is finite");
  CHECK_REFUSES(solve_with(in_groups(weights, true).stating({.finite = true}), {}),
                "mine states that it is finite");
  CHECK_REFUSES(solve_with(NonNegative(weighted.stating({.spectral = true})), {.solver = "spgl1"}),
                "does not take signs with a norm that depends on them");
}

// With A = I the solution shrinks each entry by its weight, where the stated one-norm shrinks by 1.
BOOST_FIXTURE_TEST_CASE(a_false_statement_that_is_not_tested_proves_nothing, Problem) {
  A = eye(unknowns);
  b = Vector<double>::Constant(unknowns, 3);
  const Mine liar = weighted.stating({.blocks = GaugeBlocks(), .tested = true});
  const double optimum = (3 * weights.sum()) - (weights.squaredNorm() / 2);
  for (const char* solver : {"auto", "homotopy", "gpsr", "l1ls"}) {
    const auto result =
        solve_with(liar, {.lambda = 1, .stop = {.max_iterations = 200}, .solver = solver});
    BOOST_TEST((result.status != Status::optimal || result.objective <= 1.0001 * optimum), solver);
    BOOST_TEST(result.dual_objective <= (1 + 1e-12) * optimum, solver);
  }
}

BOOST_FIXTURE_TEST_CASE(a_solver_for_custom_gauges_takes_all_that_solvers_do_not_list, Problem) {
  const SolverInfo solver{.name = "own", .formulations = {"sigma"}, .features = {"custom"}};
  const auto objection = [&](const Gauge& gauge) {
    return detail::objection_to(solver, {.gauge = gauge}, false);
  };
  const Mine unlisted = weighted.stating({.listed_as = "slope"});
  BOOST_TEST(objection(weighted.stating(weighted_structure)).empty());
  BOOST_TEST(objection(unlisted).empty());
  BOOST_TEST(objection(WeightedOneNorm(weights)) == "does not take weights");
  BOOST_TEST(objection(total_variation(gradient({4}))) == "does not take the norm tv");
  BOOST_TEST(objection(analysis_norm(eye(4))) == "does not take an analysis operator");
  CHECK_REFUSES(solve_with(unlisted, {.solver = "homotopy"}), "not take the norm slope; use auto");
}

/// Another function than its base, whose structure() it inherits.
struct Twice : OneNorm {
  static double value(const Space& space, auto x) { return 2 * space.one_norm(x); }
  static double polar(const Space& space, auto x) { return space.max_norm(x) / 2; }
  static void project(const Space& space, auto x, double radius) {
    OneNorm::project(space, x, radius / 2);
  }
  static void prox(const Space& space, auto x, double step) { OneNorm::prox(space, x, 2 * step); }
};

struct Namesake : OneNorm {
  static std::string structure() { return "flat"; }
  Namesake watched_by(const auto& viewer) const { return viewer.no_such_member(); }
};

BOOST_AUTO_TEST_CASE(an_inherited_member_or_a_namesake_states_nothing) {
  const auto result = solve(eye(2), column({5, 1}), {.lambda = 1, .gauge = Twice()});
  BOOST_TEST(close(result.x, column({3, 0}), 1e-3));
  for (const Gauge& gauge : {Gauge(Twice()), Gauge(Namesake())}) {
    CHECK_REFUSES(solve(eye(2), column({5, 1}), {.gauge = gauge, .solver = "homotopy"}),
                  "does not take a gauge of your own");
    BOOST_TEST(gauge.get_if<OneNorm>() == nullptr);
  }
  BOOST_TEST(Gauge(JointNorm(3)).get_if<JointNorm>()->columns() == 3);
}

/// Announces a prox that would take years.
struct Slow : OneNorm {
  GaugeWatch watch{};

  static GaugeStructure structure() { return {.finite = true, .tested = true}; }
  static Slow watched_by(GaugeWatch given) { return {{}, std::move(given)}; }
  void prox(const Space& space, auto x, double step) const {
    watch(1e20);
    OneNorm::prox(space, x, step);
  }
};

BOOST_FIXTURE_TEST_CASE(a_watched_gauge_begins_no_step_beyond_the_budget, Problem) {
  BOOST_TEST((solve_with(Slow(), {.lambda = 1}).status == Status::optimal));
  const auto timed = solve_with(Slow(), {.lambda = 1, .stop = {.max_time = 3600}});
  BOOST_TEST((timed.status == Status::limit), timed.summary());
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
