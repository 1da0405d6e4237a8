#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "samples.hpp"
#include "support/methods.hpp"
#include "traffic.hpp"

namespace sparsop::test {
namespace {

/// Solves in parts. The whole x and y must pass the test of one machine, and give its optimum.
template <Scalar T>
void check_solve(const Spread& sample, const Matrix<T>& b, SolveOptions options,
                 const Gauge& gauge_of_part = {}) {
  const double tolerance = options.stop.tolerance.value_or(1e-6);
  const Operator& A = sample.A;
  const Operator serial =
      A.is_complex() ? Operator(sample.entries) : Matrix<double>(sample.entries.real());
  const CertifyOptions problem{options.sigma, options.tau, options.lambda, options.gauge,
                               tolerance};
  options.stop.tolerance = tolerance;
  SolveOptions plain = options;
  plain.solver = "auto";
  const Result<T> reference = solve(serial, b, plain);

  options.gauge = gauge_of_part;
  const Result<T> result = solve(A, mpi::part_of(A.range(), b), options);
  BOOST_TEST(to_string(result.status) == "optimal");
  BOOST_TEST(close(column({result.objective}), column({reference.objective}), 3 * tolerance));
  for (const double each : {result.objective, result.gap, result.products})
    BOOST_TEST(A.domain().agrees_on(each));

  const auto in_field = [](const Dense& values) {
    return ComplexScalar<T> ? Array(values) : Array(values.real());
  };
  const Certificate verdict = certify(serial, b, in_field(whole(A.domain(), result.x_matrix())),
                                      in_field(whole(A.range(), result.y_matrix())), problem);
  BOOST_TEST(verdict.optimal);
  BOOST_TEST(std::abs(verdict.gap - result.gap) <= 0.01 * tolerance);
}

template <Scalar T = double>
Matrix<T> data_for(const Spread& sample, Index vectors = 1) {
  Random random(3);
  const Matrix<T> b = random_matrix<T>(sample.entries.rows(), vectors, random);
  return b / b.norm();
}

SolveOptions posed_for(const Spread& sample, const Method& method) {
  const double scale = spectral_norm(sample.entries);
  SolveOptions options = method.options({.sigma = 0.4, .tau = 1.5 / scale, .lambda = 0.05 * scale});
  // Its steps grow as 1 / tolerance, and each has an inner solve with dozens of reductions.
  if (method.info.name == "nesta") options.stop.tolerance = default_tolerance;
  return options;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(distributed_solvers)

BOOST_AUTO_TEST_CASE(the_serial_optimum_and_certificate) {
  const std::vector<std::string> names{"auto", "spgl1", "fista", "nesta", "proximity"};
  for (const Spread& sample : wide_samples()) {
    BOOST_TEST_INFO_SCOPE(sample.name);
    for_every_method([&](const Method& method) {
      if (std::ranges::count(names, method.info.name) == 0) return;
      if (sample.A.is_complex()) {
        check_solve(sample, data_for<Complex>(sample), posed_for(sample, method));
      } else {
        check_solve(sample, data_for(sample), posed_for(sample, method));
      }
    });
  }
}

BOOST_AUTO_TEST_CASE(every_other_method_does_so_too_or_refuses) {
  const Spread sample = wide_samples().front();
  const Matrix<double> b = data_for(sample);
  for_every_method([&](const Method& method) {
    if (method.takes("custom")) return check_solve(sample, b, posed_for(sample, method));
    CHECK_REFUSES(solve(sample.A, mpi::part_of(sample.A.range(), b), posed_for(sample, method)),
                  "needs whole vectors");
  });
}

BOOST_AUTO_TEST_CASE(gauges_vectors_starts_and_single_precision) {
  for (const Spread& sample : wide_samples()) {
    if (sample.A.is_complex()) continue;
    const Space& domain = sample.A.domain();
    const Index n = sample.entries.cols();
    const Vector<double> weights = Vector<double>::LinSpaced(n, 1, 3);
    const Vector<double> signs = (weights.array() < 2).cast<double>();
    const Matrix<double> b = data_for(sample);
    for (const char* solver : {"auto", "spgl1"}) {
      BOOST_TEST_INFO_SCOPE(sample.name << " by " << solver);
      const auto with = [&](const Gauge& gauge) {
        return SolveOptions{.tau = 0.1, .gauge = gauge, .solver = solver};
      };
      check_solve(sample, b, with(WeightedOneNorm(weights)),
                  WeightedOneNorm(mpi::part_of(domain, weights)));
      check_solve(sample, b, with(SignRestricted(signs)),
                  SignRestricted(mpi::part_of(domain, signs)));
      check_solve(sample, b, with(NonNegative()), NonNegative());
      check_solve(sample, data_for(sample, 3), with(JointNorm(3)), JointNorm(3));
      check_solve(sample, data_for<float>(sample),
                  {.tau = 0.1, .stop = {.tolerance = 1e-3}, .solver = solver});

      const auto part = mpi::part_of(sample.A.range(), b);
      SolveOptions options = with({});
      const auto cold = solve(sample.A, part, options);
      options.x0 = cold.x;
      BOOST_TEST(solve(sample.A, part, options).converged());
      BOOST_TEST(certify(sample.A, part, cold.x, cold.y, {.tau = 0.1}).optimal);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_analysis_form) {
  const Spread sample = wide_samples().front();
  const std::vector<Operator> blocks{dct(7), heaviside(9), dct(3), heaviside(9)};
  const Matrix<double> b = data_for(sample);
  SolveOptions options{
      .sigma = 0.4,
      .gauge = analysis_norm(block_diag(blocks)),
  };
  const double optimum = solve(Matrix<double>(sample.entries.real()), b, options).objective;
  options.gauge = analysis_norm(mpi::block_diag(world(), own_blocks(blocks)));
  for (const char* solver : {"auto", "nesta"}) {
    options.solver = solver;
    const auto result = solve(sample.A, mpi::part_of(sample.A.range(), b), options);
    BOOST_TEST(to_string(result.status) == "optimal");
    BOOST_TEST(close(column({result.objective}), column({optimum}), 3 * default_tolerance));
  }
}

BOOST_AUTO_TEST_CASE(linear_solvers) {
  for (const Spread& sample : wide_samples()) {
    BOOST_TEST_INFO_SCOPE(sample.name);
    const Operator& A = sample.A;
    const Dense b = data_for<Complex>(sample);
    const Vector<Complex> part = mpi::part_of(A.range(), b);
    const Stopping stop{.tolerance = 1e-11};
    const Dense shortest = times(pseudo_inverse_matrix(sample.entries, 1e-9), b);
    BOOST_TEST(close(whole(A.domain(), lsqr(A, part, {.stop = stop}).x), shortest, 1e-7));
    BOOST_TEST(close(whole(A.domain(), lstsq(A, part, {.stop = stop}).x), shortest, 1e-7));
    BOOST_TEST(close(whole(A.domain(), pinv(A) * part), shortest, 1e-7));

    const Dense gram = times(sample.entries, sample.entries.adjoint());
    const Dense exact = times(pseudo_inverse_matrix(gram), b);
    for (const std::string& solver : list_linear_solvers()) {
      BOOST_TEST_INFO_SCOPE(solver);
      const auto result =
          lstsq(A * adjoint(A), part, {.stop = {.tolerance = 1e-10}, .solver = solver});
      BOOST_TEST(result.converged());
      BOOST_TEST(close(whole(A.range(), result.x), exact, 1e-5));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_pareto_curve) {
  const Operator A = mpi::block_diag(world(), own_blocks({eye(1), eye(1), eye(1), eye(1)}));
  const auto curve = pareto(A, mpi::part_of(A.range(), column({3, 0, 0, 1})),
                            {.stop = {.tolerance = 1e-9}, .points = 3});
  BOOST_TEST(close(column({curve.points.at(1).tau, curve.points.at(1).sigma}),
                   column({2, std::sqrt(2)}), 1e-6));
}

BOOST_AUTO_TEST_CASE(what_needs_whole_vectors_says_so) {
  const Operator A = mpi::block_diag(world(), own_blocks({eye(2), eye(2), eye(2), eye(2)}));
  const Vector<double> b = Vector<double>::Ones(A.rows());
  const std::vector<Gauge> gauges{NuclearNorm(2, 4), JointNorm(2), NonNegative(JointNorm(2)),
                                  GroupNorm(std::vector<Index>(A.cols()))};
  for (const Gauge& gauge : gauges)
    CHECK_REFUSES(solve(A, b, {.gauge = gauge}), "cannot run distributed");
  CHECK_REFUSES(solve(A, b, {.gauge = analysis_norm(eye(A.cols()))}), "must split x");
  CHECK_REFUSES(mutual_coherence(A), "whole");
  CHECK_REFUSES(svds(A, 1), "whole");
}

BOOST_AUTO_TEST_CASE(projections_and_thresholds_gather_nothing) {
  constexpr Index n = 1 << 17;
  Random random(world().rank());
  const Operator A = mpi::block_diag(world(), {restrict_rows(dct(n), random.positions(n, n / 4))});
  const Vector<double> b = random.normal_vector(A.rows());
  const Traffic before = traffic_so_far();
  for (const char* solver : {"auto", "spgl1"})
    solve(A, b, {.tau = 1000, .stop = {.max_iterations = 5}, .solver = solver});
  const Traffic used = traffic_so_far() - before;
  BOOST_TEST(used.exchanges == 0);
  BOOST_TEST(used.reduction_bytes == 64 * used.reductions);

  Vector<double> x = random.normal_vector(n);
  const Traffic start = traffic_so_far();
  OneNorm::project(A.domain(), as_output(x), 1000);
  const double reductions = (traffic_so_far() - start).reductions;
  BOOST_TEST((reductions >= 2 && reductions <= 16));
  BOOST_TEST(close(column({A.domain().one_norm(x)}), column({1000}), 1e-10));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
