// The vector of the iterative methods, and the pieces of linear algebra that they all share.
#include <sparsop/operators/interface/lanczos.hpp>
#include <sparsop/operators/interface/spectral_norm.hpp>
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/engine/row_solver.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(work_vector)

using detail::WorkVector;

template <Scalar T>
static WorkVector whole(const Vector<T>& entries) {
  return {entries, Space(entries.size())};
}

static detail::LinearMap scaling_by(const Vector<double>& factors) {
  return [factors](const WorkVector& in, WorkVector& out) {
    out = in;
    out.scale_by(factors);
  };
}

/// Stands for two ranks that hold the same entries, and counts its exchanges.
struct TwinRanks final : detail::Reducer {
  explicit TwinRanks(int& count) : exchanges(count) {}
  void sum(std::span<double> partials) const override {
    ++exchanges;
    for (double& partial : partials) partial *= 2;
  }
  double max(double partial) const override { return partial; }

  int& exchanges;
};

BOOST_AUTO_TEST_CASE(complex_factors_may_multiply_the_sum_itself) {
  Random random(1);
  const Vector<Complex> x = random.normal_vector<Complex>(301);
  const Vector<Complex> y = random.normal_vector<Complex>(301);
  const Complex a(0.5, -2);
  const Complex b(0, 3);
  WorkVector sum = whole(y);
  sum = a * whole(x) - b * sum + sum;
  for (Index i = 0; i < x.size(); ++i)
    BOOST_TEST(std::abs(sum.as<Complex>()[i] - ((a * x[i]) + ((1.0 - b) * y[i]))) < 1e-14);
}

BOOST_AUTO_TEST_CASE(independent_reductions_share_an_exchange) {
  int exchanges = 0;
  const Space split(2, std::make_shared<TwinRanks>(exchanges));
  const WorkVector x(column({1, 2}), split);
  const WorkVector y(column({3, 5}), split);
  const WorkVector unsplit = whole(column({7}));
  const auto [xy, yy, own] =
      detail::reduce(local_dot(x, y), local_dot(y, y), local_dot(unsplit, unsplit));
  BOOST_TEST(xy == 26);
  BOOST_TEST(yy == 68);
  BOOST_TEST(own == 49);
  BOOST_TEST(exchanges == 1);
}

// Conjugate gradients end after as many steps as M H has distinct eigenvalues.
BOOST_AUTO_TEST_CASE(conjugate_gradients_take_a_step_for_each_eigenvalue) {
  const Vector<double> h = column({1, 4, 4, 9, 9, 1});
  const auto steps_with = [&](const detail::LinearMap& M) {
    WorkVector r = whole(column({1, 4, 8, 27, 36, 5}));
    WorkVector x = r.zeros();
    detail::ConjugateGradients cg(r, scaling_by(h), M);
    int steps = 0;
    for (; cg.residual_norm() > 1e-10 && cg.step(); ++steps) x += cg.length() * cg.direction();
    BOOST_TEST(close(x.as<double>(), column({1, 1, 2, 3, 4, 5}), 1e-10));
    return steps;
  };
  BOOST_TEST(steps_with({}) == 3);
  BOOST_TEST(steps_with(scaling_by(column({1, 0.25, 0.25, 1, 1, 1}))) == 2);
}

BOOST_AUTO_TEST_CASE(conjugate_gradients_notice_an_indefinite_map) {
  WorkVector r = whole(column({2, 1}));
  detail::ConjugateGradients cg(r, scaling_by(column({1, -1})));
  BOOST_TEST(cg.step());
  BOOST_TEST(!cg.step());
  BOOST_TEST(cg.is_indefinite());
}

BOOST_AUTO_TEST_CASE(lanczos_ends_with_the_eigenpairs_of_its_krylov_space) {
  detail::Lanczos lanczos(scaling_by(column({2, 7, 7, 30})), whole(column({1, 3, 4, 1})),
                          detail::Lanczos::Keep::whole_basis);
  int steps = 1;
  while (lanczos.step()) ++steps;
  BOOST_TEST(steps == 3);
  const detail::Lanczos::RitzPairs ritz = lanczos.ritz_pairs();
  BOOST_TEST(close(ritz.values, column({2, 7, 30})));
  BOOST_TEST(close(moduli_of(lanczos.ritz_vector(ritz, 1)), column({0, 0.6, 0.8, 0})));
}

// The first difference has |D| = 2 cos(pi / 2n), at the top of a tight cluster.
BOOST_AUTO_TEST_CASE(a_norm_is_estimated_from_below_and_bounded_from_above) {
  constexpr Index n = 400;
  const Operator D = difference(n, {.boundary = Boundary::valid});
  const double norm = 2 * std::cos(std::numbers::pi / (2 * n));
  BOOST_TEST(norm_estimate(D) <= norm);
  BOOST_TEST(std::abs(norm_estimate(D, {.tolerance = 1e-14, .max_iterations = 1000}) - norm) <
             1e-12);
  const double bound = spectral_norm_bound(D, WorkVector::zeros(D.domain(), false));
  BOOST_TEST((bound >= norm && bound <= 1.02 * norm));
}

// The gradient of the function that w minimises is AA'w + damping w + radius w / |w| - r.
BOOST_AUTO_TEST_CASE(systems_with_the_row_gram_meet_their_optimality_condition) {
  const Vector<double> r = Random(2).normal_vector(8);
  for (const Operator& A : {Operator(hcat({eye(8), dct(8)})), Operator(gaussian(8, 20))}) {
    for (const detail::Regularization regularization :
         {detail::Regularization{.damping = 0.3}, {.radius = r.norm() / 3}, {}}) {
      detail::Search search("trial", A, {whole(r)}, {}, false);
      detail::RowSolver rows(search, regularization);
      rows.solve(whole(r), 1e-12);
      const Vector<double>& w = rows.w().as<double>();
      const Vector<double> At_w = adjoint(A) * w;
      const double shift = regularization.damping + (regularization.radius / w.norm());
      BOOST_TEST(close(Vector<double>((A * At_w) + (shift * w)), r, 1e-9));
      BOOST_TEST(close(rows.At_w().as<double>(), At_w, 1e-9));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
