// Each phase of `auto` alone, each of their parts, and the parameter `without`.
#include <sparsop/base/text.hpp>
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/automatic/acceleration/dual_limit.hpp>
#include <sparsop/solvers/automatic/acceleration/polish.hpp>
#include <sparsop/solvers/automatic/phases/phases.hpp>
#include <sparsop/solvers/automatic/schedule.hpp>
#include <sparsop/solvers/methods/active_set/homotopy_steps.hpp>
#include <sparsop/solvers/methods/interior/interior_point.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(phases)

using detail::Acceleration;
using detail::Phase;
using detail::RowMetric;
using detail::Schedule;
using detail::Search;
using detail::Stepper;
using detail::WorkVector;

namespace {

constexpr Index m = 80;
constexpr Index n = 160;
constexpr double penalty = 0.25;
constexpr double tight = 1e-9;

/// A problem made from its optimality conditions: A'y is a subgradient of k at x, and
/// b = Ax + lambda y. Then x also solves it for sigma = lambda |y|, and for tau = k(x).
struct Known {
  Dense A;
  Dense x;
  Dense y;
  double value = 0;
  Gauge gauge{};

  Dense b() const { return times(A, x) + (penalty * y); }
  SparseOptions under_sigma() const { return {.sigma = penalty * y.norm(), .gauge = gauge}; }
  SparseOptions under_tau() const { return {.tau = value, .gauge = gauge}; }
  SparseOptions under_lambda() const { return {.lambda = penalty, .gauge = gauge}; }
  std::vector<SparseOptions> forms() const { return {under_sigma(), under_tau(), under_lambda()}; }
};

WorkVector work_vector(const Dense& v) {
  if (v.imag().isZero(0)) return {Vector<double>(v.real()), Space(v.size())};
  return {Vector<Complex>(v), Space(v.size())};
}

Operator stored(const Dense& A) {
  return A.imag().isZero(0) ? Operator(matrix(Matrix<double>(A.real()))) : Operator(matrix(A));
}

Search search_on(const Dense& A, const Dense& b, SparseOptions options, double tolerance = tight) {
  options.stop = {.tolerance = tolerance, .max_iterations = 3000};
  return {"phase", stored(A), {work_vector(b)}, options, false};
}

Dense normal_entries(Index rows, Index cols, std::uint64_t seed = 1) {
  Random random(seed);
  return random_matrix(rows, cols, random).cast<Complex>();
}

/// Random rows of a unitary matrix, doubled, so that AA' = 4I.
Dense some_rows(const Dense& unitary) {
  return 2 * times(selection(n, Random(2).positions(n, m)), unitary);
}

/// x has four nonzeros, and k sums the norms of groups of neighbours. y is the shortest vector for
/// which A'y is right on the support.
Known sparse_problem(const Dense& A, Index group = 1) {
  const Dense support = selection(n, {10, 11, 96, 97}).transpose();
  const Dense nonzeros = column({3, -1, 2, 4}).cast<Complex>();
  Known known{.A = A, .x = times(support, nonzeros), .y = {}};
  Dense directions = nonzeros;
  for (Index i = 0; i < 4; i += group) {
    known.value += nonzeros.middleRows(i, group).norm();
    directions.middleRows(i, group).normalize();
  }
  known.y = times(pseudo_inverse_matrix(times(A, support).adjoint()), directions);
  const Dense off_support = times(A.adjoint(), known.y) - times(support, directions);
  std::vector<Index> labels(n);
  for (Index j = 0; j < n; ++j) labels[j] = j / group;
  for (Index j = 0; j < n; j += group) BOOST_REQUIRE(off_support.middleRows(j, group).norm() < 1);
  if (group > 1) known.gauge = GroupNorm(labels);
  return known;
}

Known gaussian_problem(Index group = 1) { return sparse_problem(normal_entries(m, n) / 8, group); }

/// x is one step up, under total variation. A'y = W'u for u = (1, 2, 3, 2, 1) / 3.
Known step_problem(const Dense& A) {
  const Dense Wt_u = column({-1, -1, -1, 1, 1, 1}).cast<Complex>() / 3;
  return {.A = A,
          .x = column({1, 1, 1, 3, 3, 3}).cast<Complex>(),
          .y = times(pseudo_inverse_matrix(A.adjoint()), Wt_u),
          .value = 2,
          .gauge = analysis_norm(difference(6))};
}

void step_to_end(Search& search, const std::unique_ptr<Stepper>& steps) {
  while (search.proceeds() && steps->step()) continue;
}

/// The phase, with no help, proves the known x optimal.
void check_solves(const Known& known, const std::vector<SparseOptions>& forms,
                  const std::function<void(Search&)>& phase) {
  for (const SparseOptions& form : forms) {
    Search search = search_on(known.A, known.b(), form);
    BOOST_TEST_CONTEXT("under " << search.formulation.name()) {
      phase(search);
      const detail::Answer answer = search.best.take_answer();
      BOOST_TEST((answer.status == Status::optimal), answer.summary());
      // The error in x may be the square root of that in the objective.
      BOOST_TEST(close(answer.x.to_array(), known.x, std::sqrt(tight)));
    }
  }
}

void check_splitting_solves(const Known& known) {
  for (const Acceleration first : {Acceleration::anderson, Acceleration::halpern}) {
    check_solves(known, known.forms(), [&](Search& search) {
      const detail::Iterate start = search.start();
      const std::optional<double> gram = detail::find_row_gram(search, start);
      const auto steps =
          search.gauge.analysis() ? detail::analysis_splitting_steps : detail::splitting_steps;
      step_to_end(search, steps(search, gram ? RowMetric(*gram) : RowMetric(search), start, first));
    });
  }
}

/// T = (I + R) / 2, where R multiplies by exp(i angle). Its fixed point is 0, and it starts at 1.
struct Rotation final : detail::Splitting {
  static constexpr double angle = 0.2;

  Rotation() {
    parts.push_back({{complex_column({1}), Space(1)}, {complex_column({0}), Space(1)}});
  }
  Complex point() const { return parts[0].state.as<Complex>()[0]; }
  double find_moves() override {
    parts[0].move = ((std::polar(1.0, angle) - 1.0) / 2.0) * parts[0].state;
    return parts[0].move.norm();
  }
  double imbalance() override { return 1; }
  void restart(double /*factor*/) override { parts[0].state += parts[0].move; }
};

/// An accelerated Rotation. It offers no point, so the error of the search never falls.
struct RotationRun {
  explicit RotationRun(Acceleration first) {
    auto owned = std::make_unique<Rotation>();
    map = owned.get();
    steps = detail::accelerate(search, std::move(owned), first);
  }
  Complex after(int count) const {
    for (int k = 0; k < count; ++k) steps->step();
    return map->point();
  }

  Search search = search_on(identity(1, 1), identity(1, 1), {.lambda = 0.5});
  const Rotation* map;
  std::unique_ptr<Stepper> steps;
};

/// Writes its letter at each of so many steps, which all cost the same work.
struct Scribe final : Stepper {
  Scribe(std::string& shared, char own, int steps, double step_work)
      : log(shared), letter(own), left(steps), work(step_work) {}
  bool step() override {
    log += letter;
    return --left > 0;
  }
  double overhead() const override { return work; }

  std::string& log;
  char letter;
  int left;
  double work;
};

/// The steps of three scribes, where homotopy's is due after so many steps and the last never.
std::string steps_in_turn(double due) {
  Search search = search_on(identity(1, 1), identity(1, 1), {});
  const detail::CostModel costs(search);
  // A step is worth 9 products, so the turns of 16, 19.2, 23.0 and 27.6 hold 2, 3, 3 and 4 steps.
  const double step_work = 9 * costs.product();
  std::string log;
  const auto scribe = [&](char letter, int steps) {
    return [&, letter, steps] { return std::make_unique<Scribe>(log, letter, steps, step_work); };
  };
  Schedule schedule(search, costs);
  schedule.add(Phase::homotopy, scribe('h', 7),
               [&](double work) { return work >= due * step_work ? 1.0 : 0.0; });
  schedule.add(Phase::splitting, scribe('s', 12));
  schedule.add(Phase::interior_point, scribe('i', 1), [](double) { return 0.0; });
  schedule.run();
  return log;
}

detail::CostModel costs_of(const Operator& A) {
  const detail::Data b{{Vector<double>(Vector<double>::Ones(A.rows())), A.range()}};
  return detail::CostModel(detail::WorkProblem("costs", A, b, {}, false));
}

Result<double> solve_without(const Known& known, const SparseOptions& form, const char* without) {
  return solve(stored(known.A), Vector<double>(known.b().real()),
               {.sigma = form.sigma,
                .lambda = form.lambda,
                .gauge = known.gauge,
                .stop = {.tolerance = tight},
                .parameters = {{"without", without}}});
}

std::string phases_of(const Result<double>& result) {
  return detail::joined(detail::names_of(result.phases));
}

}  // namespace

BOOST_AUTO_TEST_CASE(message_passing_alone) {
  for (const Dense& unitary : {dct_matrix(n), dft_matrix(n)}) {
    const Known known = sparse_problem(some_rows(unitary));
    check_solves(known, known.forms(),
                 [](Search& search) { detail::pass_messages(search, 4, search.start()); });
  }
}

BOOST_AUTO_TEST_CASE(splitting_alone) {
  check_splitting_solves(gaussian_problem());
  check_splitting_solves(gaussian_problem(2));
  check_splitting_solves(sparse_problem(some_rows(dft_matrix(n))));
  // X = 2 uu' for u = (1, 1) / sqrt 2. Its subgradient is uu' + vv' / 2, with v across u.
  check_splitting_solves({.A = identity(4, 4),
                          .x = Dense::Ones(4, 1),
                          .y = column({0.75, 0.25, 0.25, 0.75}).cast<Complex>(),
                          .value = 2,
                          .gauge = NuclearNorm(2, 2)});
}

BOOST_AUTO_TEST_CASE(analysis_splitting_alone) {
  check_splitting_solves(step_problem(dct_matrix(6)));
  check_splitting_solves(step_problem(identity(6, 6) + (normal_entries(6, 6) / 8)));
}

BOOST_AUTO_TEST_CASE(coordinate_descent_alone) {
  Known known = gaussian_problem();
  const auto descend = [](Search& search) {
    step_to_end(search, detail::coordinate_descent_steps(search, search.start()));
  };
  check_solves(known, {known.under_lambda()}, descend);

  // Scaling a column and its weight alike divides its entry of x. A sign that x has changes
  // nothing.
  const Vector<double> weights = Vector<double>::LinSpaced(n, 0.5, 4);
  for (Index j = 0; j < n; ++j) {
    known.A.col(j) *= weights[j];
    known.x(j) /= weights[j];
  }
  Vector<double> signs = Vector<double>::Ones(n);
  signs[11] = -1;
  known.gauge = SignRestricted(signs, WeightedOneNorm(weights));
  check_solves(known, {known.under_lambda()}, descend);
}

BOOST_AUTO_TEST_CASE(homotopy_alone) {
  const Known known = gaussian_problem();
  check_solves(known, known.forms(), [](Search& search) {
    step_to_end(search, detail::homotopy_steps(search, search.origin()));
  });
}

BOOST_AUTO_TEST_CASE(interior_point_alone) {
  for (const Known& known : {gaussian_problem(), gaussian_problem(2)}) {
    check_solves(known, known.forms(), [](Search& search) {
      search.start();
      step_to_end(search, detail::interior_point_steps(search));
    });
  }
}

BOOST_AUTO_TEST_CASE(least_squares_alone) {
  const auto fit = [](const Dense& A, const Dense& b, const Gauge& gauge) {
    Search search = search_on(A, b, {.lambda = 0, .gauge = gauge});
    detail::fit_least_squares(search);
    const detail::Answer answer = search.best.take_answer();
    BOOST_TEST(answer.converged(), answer.summary());
    return answer.x.to_array();
  };
  for (const Dense& A : {normal_entries(30, 12), normal_entries(12, 30)}) {
    const Dense b = normal_entries(A.rows(), 1, 2);
    BOOST_TEST(close(fit(A, b, {}), times(pseudo_inverse_matrix(A), b), tight));
  }
  // With x >= 0: at x = (1, 0), r = (-1, -3, 1) and A'r = (0, -2) points out of the cone.
  const Dense A = table({{1, 0}, {0, 1}, {1, 1}}).cast<Complex>();
  BOOST_TEST(
      close(fit(A, column({0, -3, 2}).cast<Complex>(), NonNegative()), column({1, 0}), tight));
}

BOOST_AUTO_TEST_CASE(anderson_finds_the_shortest_combination_of_recent_moves) {
  detail::Anderson anderson(1);
  Matrix<double> moves = Matrix<double>::Zero(2, 2);
  const auto add = [&](const Vector<double>& move) {
    moves.col(anderson.next_slot()) = move;
    return anderson.coefficients(
        column({moves.col(0).dot(move), moves.col(1).dot(move)}).head(anderson.size()));
  };
  BOOST_TEST(close(add(column({2, 0})), column({1})));
  // 4 c^2 + (1 - c)^2 is least at c = 1/5.
  BOOST_TEST(close(add(column({0, 1})), column({0.2, 0.8}), 1e-7));
  // This move takes the first one's slot, and cancels the second.
  BOOST_TEST(close(add(column({0, -3})), column({0.25, 0.75}), 1e-7));
  anderson.forget();
  BOOST_TEST(close(add(column({0, 0})), column({1})));
}

BOOST_AUTO_TEST_CASE(both_accelerations_beat_the_plain_iteration) {
  // Halpern's iterate k is the mean of R^0, ..., R^k.
  const RotationRun halpern(Acceleration::halpern);
  Complex sum = 1;
  for (int k = 1; k <= 4; ++k) {
    sum += std::polar(1.0, k * Rotation::angle);
    BOOST_TEST(std::abs(halpern.after(1) - (sum / (k + 1.0))) < 1e-14);
  }
  // A plain step multiplies the error by cos 0.1, which leaves 0.38 of it after 190 steps.
  BOOST_TEST(std::abs(halpern.after(186)) < 0.01);
  // Three moves in a plane have an affine combination that is 0.
  BOOST_TEST(std::abs(RotationRun(Acceleration::anderson).after(5)) < 1e-4);
}

BOOST_AUTO_TEST_CASE(an_acceleration_that_gains_nothing_gives_way) {
  const double of_halpern = RotationRun(Acceleration::halpern).steps->overhead();
  const RotationRun run(Acceleration::anderson);
  const auto is_halpern_after = [&](int count) {
    run.after(count);
    return run.steps->overhead() == of_halpern;
  };
  BOOST_TEST(!is_halpern_after(399));
  BOOST_TEST(is_halpern_after(1));
  BOOST_TEST(is_halpern_after(399));
  BOOST_TEST(!is_halpern_after(1));
}

BOOST_AUTO_TEST_CASE(polishing_makes_x_fit) {
  const Known known = gaussian_problem();
  const SparseOptions form = known.under_sigma();
  Search search = search_on(known.A, known.b(), form, 1e-4);
  const auto misfit = [&](const Dense& x) { return (known.b() - times(known.A, x)).norm(); };
  // The one-norm is optimal, but neither x nor any multiple of it fits.
  Dense x = known.x;
  x(10) += 1;
  x(96) -= 1;
  BOOST_TEST(misfit(x) > 2 * penalty * known.y.norm());
  search.best.offer_dual(work_vector(known.y), 1);
  search.best.offer_primal(work_vector(x), {misfit(x), known.value});

  detail::Offers offers(search);
  const RowMetric metric(search);
  detail::Polish polish(search, offers, metric);
  const double before = search.run.products();
  const WorkVector Ax = work_vector(times(known.A, x));
  for (int step = 1; step <= 100; ++step) {
    BOOST_TEST(search.run.products() == before);
    polish.consider_primal(work_vector(x), Ax);
  }
  const Dense polished = search.best.x().to_array().matrix<Complex>();
  BOOST_TEST(misfit(polished) <= penalty * known.y.norm() * (1 + 1e-4));
  BOOST_TEST((polished - x).norm() < (known.x - x).norm());
}

BOOST_AUTO_TEST_CASE(polishing_clips_the_entries_that_spoil_the_bound) {
  // With A = I the nearest w is found entry by entry. Here <x, w> / k(x) = 1.
  const WorkVector x(column({2, 1, 0}), Space(3));
  const WorkVector w(column({1.1, 0.8, 1.5}), Space(3));
  const Dense b = column({2.25, 1.25, 0.125}).cast<Complex>();
  Search search = search_on(identity(3, 3), b, {.sigma = 0.375});
  detail::Offers offers(search);
  offers.primal(x, x, 3);
  offers.dual(w, 1.5);

  const RowMetric metric(1.0);
  detail::Polish polish(search, offers, metric);
  for (int step = 1; step <= 400; ++step) {
    BOOST_TEST(search.run.products() == 0);
    polish.consider_primal(x, x);
    polish.consider_dual(x, w, w);
  }
  BOOST_TEST(close(search.best.take_answer().y.to_array(), column({1, 0.8, 1})));
}

BOOST_AUTO_TEST_CASE(the_dual_limit_cancels_errors_that_decay_geometrically) {
  const Known known = gaussian_problem();
  Search search = search_on(known.A, known.b(), known.under_sigma(), 1e-4);
  detail::Offers offers(search);
  offers.primal(work_vector(known.x), work_vector(times(known.A, known.x)), known.value);
  const Dense errors = normal_entries(m, 2, 3) / 1000;
  const auto y_at = [&](int k) -> Dense {
    return known.y + (std::pow(0.9, k) * errors.col(0)) + (std::pow(-0.7, k) * errors.col(1));
  };

  detail::DualLimit limit(search, offers);
  WorkVector At_y;
  for (int k = 1; k <= 4; ++k) {
    At_y = work_vector(times(known.A.adjoint(), y_at(k)));
    offers.dual(work_vector(y_at(k)), At_y.max_norm());
    BOOST_TEST(search.best.certificate().gap > 1e-4);
    BOOST_TEST(search.run.products() == 0);
    limit.observe(work_vector(y_at(k)), work_vector(y_at(k) - y_at(k - 1)), At_y);
  }
  limit.give_back(At_y);
  BOOST_TEST(close(At_y.to_array(), times(known.A.adjoint(), y_at(4))));
  BOOST_TEST(
      close(column({search.best.take_answer().dual_objective}), column({known.value}), 1e-7));
}

BOOST_AUTO_TEST_CASE(costs_follow_the_operator) {
  const auto dense = costs_of(stored(normal_entries(200, 300)));
  BOOST_TEST(dense.has_cheap_columns());
  BOOST_TEST(close(column({dense.product()}), column({200 * 300}), 0.05));
  const auto fast = costs_of(dct(4096));
  BOOST_TEST(!fast.has_cheap_columns());
  BOOST_TEST(fast.product() < 50 * 4096);

  // Homotopy holds at most m columns, and the interior-point method takes a product for each row.
  BOOST_TEST(dense.homotopy(0) == 0);
  BOOST_TEST(dense.homotopy(100) > 2 * dense.homotopy(50));
  BOOST_TEST(dense.homotopy(300) == dense.homotopy(200));
  BOOST_TEST(dense.interior_point_products() > 200);
  BOOST_TEST(dense.interior_point() > (200 * dense.product()) + (200 * 200 * 300));

  // Neither may hold more than 2^24 entries.
  BOOST_TEST(fast.can_copy_matrix());
  BOOST_TEST(!costs_of(eye(4097)).can_copy_matrix());
  BOOST_TEST(costs_of(eye(1 << 16)).can_hold_homotopy(256));
  BOOST_TEST(!costs_of(eye(1 << 16)).can_hold_homotopy(1 << 16));
}

BOOST_AUTO_TEST_CASE(phases_take_growing_turns_once_they_are_due) {
  BOOST_TEST(steps_in_turn(0) == "sshhssshhhssshhssss");
  BOOST_TEST(steps_in_turn(5) == "ssssshhhssshhhssssh");
  // With nothing else left to run, a phase need not wait.
  BOOST_TEST(steps_in_turn(1e9) == "sssssssssssshhhhhhh");
}

BOOST_AUTO_TEST_CASE(without_leaves_the_work_to_the_next_phase) {
  const Known known = sparse_problem(some_rows(dct_matrix(n)));
  const std::vector<std::pair<const char*, const char*>> cases{
      {"", "coordinate descent"},
      {"coordinate descent", "start, message passing"},
      {"homotopy,message passing , coordinate descent", "start, splitting"},
      {"coordinate descent, message passing, splitting", "start, homotopy"},
      {"coordinate descent, message passing, splitting, homotopy", "start, interior point"}};
  for (const auto& [without, expected] : cases) {
    const auto result = solve_without(known, known.under_lambda(), without);
    BOOST_TEST(phases_of(result) == expected);
    BOOST_TEST((result.status == Status::optimal), result.summary());
    BOOST_TEST(close(result.x, known.x, std::sqrt(tight)));
  }
}

BOOST_AUTO_TEST_CASE(without_splitting_a_run_may_stall) {
  // Basis pursuit on noise needs m nonzeros, which is too many for message passing.
  const Known noise{
      .A = some_rows(dct_matrix(n)), .x = normal_entries(n, 1), .y = Dense::Zero(m, 1)};
  const auto result = solve_without(noise, {}, "splitting, homotopy, interior point");
  BOOST_TEST((result.status == Status::stalled), result.summary());
  BOOST_TEST(result.message.starts_with("splitting is left out"), result.message);
  BOOST_TEST(phases_of(result) == "start, message passing");
}

BOOST_AUTO_TEST_CASE(without_is_refused_by_name) {
  const Known known = step_problem(identity(6, 6));
  CHECK_REFUSES(solve_without(known, known.under_sigma(), "splitting"),
                "auto: without splitting, no phase applies");
  CHECK_REFUSES(solve_without(known, {.lambda = 0}, "least squares"),
                "auto: without least squares, no phase applies");
  CHECK_REFUSES(solve_without(known, {}, "homotopy, interior-point"),
                "got 'interior-point'; did you mean 'interior point'?");
  CHECK_REFUSES(solve_without(known, {}, "start"),
                "without takes any of least squares, message passing, splitting, coordinate "
                "descent, homotopy, interior point, dense splitting, got 'start'");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
