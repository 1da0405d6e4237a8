#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/minimize.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "samples.hpp"

namespace sparsop::test {

/// The operators of one problem, distributed or serial, from which a sum is written once for both.
struct Setting {
  Operator A;
  Operator D;

  static Vector<double> held(const Space& space, const Vector<double>& all) {
    return space.reducer() ? mpi::part_of(space, all) : all;
  }
  Vector<double> like_b(const Vector<double>& all) const { return held(A.range(), all); }
  Vector<double> like_x(const Vector<double>& all) const { return held(A.domain(), all); }
};

using Posing = std::function<terms::Sum(const Setting&)>;

/// A 3 x 2 x 4 volume, each slice of which is seen through 8 positive rows. Of three ranks, the
/// last holds no slice.
struct Volume {
  static constexpr Index unknowns = 24;
  static constexpr Index rows = 32;

  Setting serial = setting(false);
  Setting split = setting(true);
  Vector<double> x0 = (Vector<double>::LinSpaced(unknowns, 0, 2).array().floor() + 0.2) / 2;
  Vector<double> clean = serial.A * x0;
  Vector<double> b = clean + (0.3 * Random(5).normal_vector(rows));

  static Setting setting(bool is_split) {
    const Shape shape{3, 2, 4};
    const mpi::Share slices = is_split ? world().share(4) : mpi::Share{0, 4};
    std::vector<Operator> blocks;
    for (Index slice = slices.first; slice < slices.end(); ++slice) {
      Random random(slice);
      blocks.emplace_back(Matrix<double>(random_matrix(8, 6, random).cwiseAbs2()));
    }
    if (is_split) return {mpi::block_diag(world(), blocks), mpi::gradient(world(), shape)};
    return {block_diag(blocks), gradient(shape)};
  }

  /// Minimises in parts. The whole x and duals must pass the test of one machine, and give its
  /// optimum.
  void check(const Posing& pose, const std::string& solver = "auto") const {
    constexpr double tolerance = 1e-5;
    const terms::Sum of_whole = pose(serial);
    const terms::Sum of_parts = pose(split);
    BOOST_TEST_INFO_SCOPE(of_whole.name() << " by " << solver);
    const SumResult reference = minimize(of_whole, {.stop = {.tolerance = tolerance}});
    const SumResult result =
        minimize(of_parts, {.stop = {.tolerance = tolerance}, .solver = solver});
    BOOST_TEST((result.status == Status::optimal), result.summary());
    BOOST_TEST(close(column({result.objective}), column({reference.objective}), 3 * tolerance));
    for (const double each : {result.objective, result.gap, result.products})
      BOOST_TEST(split.A.domain().agrees_on(each));
    BOOST_TEST(certify(of_parts, result.x, result.duals, tolerance).optimal);

    std::vector<Array> duals;
    for (const detail::Summand& term : of_parts.summands()) {
      const Space space = term.K ? term.K->range() : split.A.domain();
      duals.emplace_back(whole(space, result.duals.at(duals.size())).real());
    }
    const Array x = whole(split.A.domain(), result.x).real();
    BOOST_TEST(certify(of_whole, x, duals, tolerance).optimal);
  }
};

BOOST_FIXTURE_TEST_SUITE(distributed_sums, Volume)

BOOST_AUTO_TEST_CASE(a_volume_with_total_variation_and_a_box) {
  for (const char* solver : {"auto", "chambolle_pock", "condat_vu", "admm"}) {
    for (const bool isotropic : {true, false}) {
      check(
          [&](const Setting& s) {
            return terms::least_squares(s.A, s.like_b(b)) +
                   (0.5 * terms::total_variation(s.D, {.isotropic = isotropic})) +
                   terms::box(0.15, 0.55);
          },
          solver);
    }
  }
}

BOOST_AUTO_TEST_CASE(each_misfit) {
  const Vector<double> counts = (3 * clean).array().floor() - 1;
  const Vector<double> labels = (b - clean).array().sign();
  const std::vector<Posing> misfits{
      [&](const Setting& s) { return terms::huber(s.A, s.like_b(b), 0.2); },
      [&](const Setting& s) { return terms::one_norm(s.A, s.like_b(b)); },
      [&](const Setting& s) { return terms::two_norm(s.A, s.like_b(b)); },
      [&](const Setting& s) { return 5 * terms::max_norm(s.A, s.like_b(b)); },
      [&](const Setting& s) { return terms::logistic(s.A, s.like_b(labels)); },
      [&](const Setting& s) {
        return terms::poisson(s.A, s.like_b(counts.cwiseMax(0)), 0.1) + terms::nonnegative();
      }};
  for (const Posing& misfit : misfits) {
    check([&](const Setting& s) { return misfit(s) + (0.3 * terms::total_variation(s.D)); });
    check([&](const Setting& s) { return misfit(s) + (0.3 * terms::one_norm()); });
  }
}

BOOST_AUTO_TEST_CASE(a_zero_weight_on_one_rank) {
  Vector<double> of_b = Vector<double>::LinSpaced(rows, 1, 2);
  Vector<double> of_x = Vector<double>::LinSpaced(unknowns, 1, 2);
  of_b[rows - 1] = of_x[1] = 0;
  const Posing weighted_square = [&](const Setting& s) {
    return terms::least_squares(s.A, s.like_b(b), {.weights = s.like_b(of_b)});
  };
  const Posing weighted_norm = [&](const Setting& s) {
    return terms::one_norm({}, {}, {.weights = s.like_x(of_x)});
  };
  for (const char* solver : {"auto", "fista", "admm"})
    check([&](const Setting& s) { return weighted_square(s) + weighted_norm(s); }, solver);
  check(
      [&](const Setting& s) { return terms::least_squares(s.A, s.like_b(b)) + weighted_norm(s); });
  check([&](const Setting& s) {
    return terms::one_norm(s.A, s.like_b(b), {.weights = s.like_b(of_b)}) +
           terms::least_squares({}, {}, {.weights = s.like_x(of_x)});
  });
}

BOOST_AUTO_TEST_CASE(each_constraint) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  // Only the first rank has an infinite bound, and only the last slice an entry that is fixed.
  Vector<double> lower = Vector<double>::LinSpaced(unknowns, 0, 0.5);
  Vector<double> upper = lower.array() + 0.2;
  lower[0] = -infinity;
  upper[1] = infinity;
  upper[unknowns - 1] = lower[unknowns - 1];
  const std::vector<Posing> constraints{
      [&](const Setting& s) { return terms::box(s.like_x(lower), s.like_x(upper)); },
      [&](const Setting& s) { return terms::box(-0.1, 0.1, s.D); },
      [&](const Setting& s) { return terms::total_variation(s.D) <= 2; },
      [](const Setting&) { return terms::one_norm() <= 5; },
      [](const Setting&) { return terms::two_norm() <= 1; },
      [](const Setting&) { return terms::max_norm() <= 0.5; }};
  for (const Posing& constraint : constraints) {
    check([&](const Setting& s) { return terms::least_squares(s.A, s.like_b(b)) + constraint(s); });
    check([&](const Setting& s) { return terms::huber(s.A, s.like_b(b)) + constraint(s); });
  }
  check([&](const Setting& s) {
    return terms::equals(s.A, s.like_b(clean)) + terms::total_variation(s.D) + terms::nonnegative();
  });
  check([&](const Setting& s) {
    return (terms::two_norm(s.A, s.like_b(b)) <= 2) + terms::total_variation(s.D) +
           terms::nonnegative();
  });
}

// A rank that chose its path from its own entries would leave the others waiting.
BOOST_AUTO_TEST_CASE(data_that_is_special_on_one_rank) {
  for (const double special : {0, 1}) {
    Vector<double> of_b = Vector<double>::LinSpaced(rows, 1, 9);
    Vector<double> of_x = Vector<double>::LinSpaced(unknowns, 1, 2);
    of_b.head(rows / 2).setConstant(special);
    of_x.tail(unknowns / 2).setConstant(special);
    check([&](const Setting& s) {
      return terms::least_squares(s.A, s.like_b(b), {.weights = s.like_b(of_b)}) +
             terms::total_variation(s.D);
    });
    check([&](const Setting& s) {
      return terms::least_squares(s.A, s.like_b(b)) +
             terms::one_norm({}, {}, {.weights = s.like_x(of_x)});
    });
    check([&](const Setting& s) {
      return terms::poisson(s.A, s.like_b(of_b)) + terms::total_variation(s.D) +
             terms::nonnegative();
    });
  }
}

BOOST_AUTO_TEST_CASE(a_bound_that_is_a_number_on_one_rank) {
  check([&](const Setting& s) {
    const Vector<double> zeros = Vector<double>::Zero(s.A.cols());
    return terms::least_squares(s.A, s.like_b(b)) + terms::one_norm() +
           terms::box(is_last_rank() ? terms::PerEntry(zeros) : 0, {});
  });
}

BOOST_AUTO_TEST_CASE(denoising_and_complex_and_single_data) {
  const Vector<double> noisy = x0 + (0.2 * Random(6).normal_vector(unknowns));
  const Posing denoising = [&](const Setting& s) {
    return terms::least_squares({}, s.like_x(noisy)) + (0.1 * terms::total_variation(s.D));
  };
  check(denoising);

  // The DFT is unitary, so it leaves the optimum as it is.
  const double optimum = minimize(denoising(serial)).objective;
  const Operator F = mpi::dftn(world(), {3, 2, 4});
  const Vector<Complex> spectrum = F * Vector<Complex>(split.like_x(noisy));
  const terms::Sum rest = (0.1 * terms::total_variation(split.D)) + (terms::max_norm() <= 9);
  for (const Array& data : {Array(spectrum), Array(spectrum.cast<std::complex<float>>())}) {
    const SumResult result = minimize(terms::least_squares(F, data) + rest);
    BOOST_TEST((result.status == Status::optimal), result.summary());
    BOOST_TEST(close(column({result.objective}), column({optimum}), 3 * default_tolerance));
  }
}

BOOST_AUTO_TEST_CASE(budgets_callbacks_and_starts) {
  const terms::Sum sum = terms::huber(split.A, split.like_b(b)) + terms::total_variation(split.D) +
                         terms::nonnegative();
  MinimizeOptions options{.stop = {.max_products = is_last_rank() ? 30 : 3000}};
  const SumResult early = minimize(sum, options);
  BOOST_TEST((early.status == Status::limit && early.products <= 30));
  BOOST_TEST((minimize(sum, {.start = early}).status == Status::optimal));
  BOOST_TEST((minimize(sum, {.stop = {.proof = false}}).status == Status::converged));

  options.stop = {};
  if (is_last_rank()) {
    options.monitor.callback = [&](const Progress& now) {
      BOOST_TEST(now.x().size() == split.A.cols());
      return now.iteration < 5;
    };
  }
  BOOST_TEST((minimize(sum, options).status == Status::interrupted));
}

BOOST_AUTO_TEST_CASE(constraints_that_no_x_meets) {
  const SumResult result = minimize(terms::equals(split.A, split.like_b(-clean)) +
                                    terms::total_variation(split.D) + terms::nonnegative());
  BOOST_TEST((result.status == Status::infeasible), result.summary());
}

BOOST_AUTO_TEST_CASE(total_variation_as_a_gauge) {
  for (SolveOptions options : {SolveOptions{.sigma = 2}, SolveOptions{.lambda = 0.5}}) {
    options.gauge = total_variation(serial.D);
    const double optimum = solve(serial.A, b, options).objective;
    options.gauge = total_variation(split.D);
    for (const char* solver : {"auto", "chambolle_pock"}) {
      options.solver = solver;
      const auto result = solve(split.A, split.like_b(b), options);
      BOOST_TEST((result.status == Status::optimal), result.summary());
      BOOST_TEST(close(column({result.objective}), column({optimum}), 3 * default_tolerance));
    }
  }
}

BOOST_AUTO_TEST_CASE(misuse_is_refused_on_every_rank) {
  const terms::Sum misfit = terms::huber(split.A, split.like_b(b));
  const Index held = split.A.cols();
  if (world().size() < 3) {  // Every rank then has entries to make these two terms of.
    CHECK_REFUSES(minimize(misfit + terms::group_norm(std::vector<Index>(held))),
                  "cannot run distributed");
    CHECK_REFUSES(minimize(misfit + terms::nuclear_norm({6, held / 6})), "cannot run distributed");
  }
  CHECK_REFUSES(minimize(misfit + terms::gauge(JointNorm(2))), "cannot run distributed");
  CHECK_REFUSES(minimize(misfit + terms::one_norm(eye(held))), "do not split x");
  CHECK_REFUSES(terms::total_variation(split.D, {.channel_axis = 0}), "no channels");
  if (world().size() == 1) return;
  const double own = is_last_rank() ? 2 : 1;
  CHECK_REFUSES(minimize(misfit + (own * terms::total_variation(split.D))), "different terms");
  CHECK_REFUSES(minimize(misfit + (terms::one_norm() <= own)), "different terms");
  CHECK_REFUSES(minimize(misfit + terms::one_norm(), {.solver = is_last_rank() ? "admm" : "fista"}),
                "different terms");
}

BOOST_AUTO_TEST_CASE(ranks_that_differ_on_proof_are_refused) {
  if (world().size() == 1) return;
  CHECK_REFUSES(minimize(terms::huber(split.A, split.like_b(b)) + terms::one_norm(),
                         {.stop = {.proof = is_last_rank()}}),
                "different");
}

BOOST_AUTO_TEST_CASE(bounds_that_cross_on_one_rank_are_refused_on_all) {
  Vector<double> lower = Vector<double>::Zero(unknowns);
  lower[0] = 2;
  CHECK_REFUSES(minimize(terms::least_squares(split.A, split.like_b(b)) +
                         terms::box(split.like_x(lower), {}) + terms::box({}, 1)),
                "the bounds cross");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
