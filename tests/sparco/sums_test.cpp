#include <cmath>

#include <sparsop/operators/operators.hpp>
#include <sparsop/sparco/benchmark/benchmark.hpp>
#include <sparsop/sparco/definition.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
namespace {

using Entries = Eigen::ArrayXd;

/// Of a square picture, with no difference past its last row and column.
double variation_by_definition(const Vector<double>& x) {
  const Index n = std::lround(std::sqrt(x.size()));
  double sum = 0;
  for (Index k = 0; k < x.size(); ++k)
    sum += std::hypot(k % n < n - 1 ? x[k + 1] - x[k] : 0, k / n < n - 1 ? x[k + n] - x[k] : 0);
  return sum;
}

/// The one-norm of five levels of Haar coefficients of a 32 x 32 picture.
double haar_norm_by_definition(const Vector<double>& x) {
  Matrix<double> means = x.reshaped(32, 32);
  double sum = 0;
  for (Index n = 16; n >= 1; n /= 2) {
    for (Index k = 0; k < n * n; ++k) {
      const Eigen::Matrix2d H{{1, 1}, {1, -1}};
      const Eigen::Matrix2d parts = H * means.block<2, 2>(2 * (k % n), 2 * (k / n)) * H / 2;
      sum += parts.cwiseAbs().sum() - std::abs(parts(0, 0));
      means(k % n, k / n) = parts(0, 0);
    }
  }
  return sum + std::abs(means(0, 0));
}

terms::Sum objective_of(const sparco::ProblemBase& problem) {
  if (!problem.sum) detail::fail("{} has no sum", problem.info.name);
  return *problem.sum;
}

/// A small instance, and a point strictly within every bound.
struct SumAtPoint {
  SumAtPoint(const char* name, Parameters parameters)
      : problem(sparco::load_any(name, {std::move(parameters)})),
        x(0.5 + (0.4 * Random(1).normal_vector(problem.A.cols()).array().sin())),
        Ax(problem.A * Vector<Complex>(x)),
        misfit((Ax - problem.b.vector<Complex>()).cwiseAbs()) {}

  Verdict has_value(double expected) const {
    return close(column({objective_of(problem).value(x)}), column({expected}), 1e-12);
  }
  bool allows(double entry) const {
    Vector<double> moved = x;
    moved[5] = entry;
    return std::isfinite(objective_of(problem).value(moved));
  }
  double half_square() const { return misfit.square().sum() / 2; }

  sparco::AnyProblem problem;
  Vector<double> x;
  Vector<Complex> Ax;
  Entries misfit;
};

}  // namespace

BOOST_AUTO_TEST_SUITE(problems_with_sums)

BOOST_AUTO_TEST_CASE(the_pictures_have_their_objectives) {
  const Parameters small{{"n", 32}, {"penalty", 0.25}};
  const SumAtPoint rays("tomography", small);
  const double variation = 0.25 * variation_by_definition(rays.x);
  BOOST_TEST(rays.has_value(rays.half_square() + variation));
  BOOST_TEST((rays.allows(7) && !rays.allows(-0.01)));

  const SumAtPoint boxed("boxdeblur", small);
  BOOST_TEST(boxed.has_value(boxed.half_square() + variation));
  BOOST_TEST((boxed.allows(1) && !boxed.allows(1.01) && !boxed.allows(-0.01)));

  const SumAtPoint specks("saltpepper", small);
  BOOST_TEST(specks.has_value(specks.misfit.sum() + variation));

  const SumAtPoint mri("sparsemri", {{"n", 32}, {"penalty", 0.25}, {"sparsity", 3}});
  BOOST_TEST(mri.has_value(mri.half_square() + variation + (3 * haar_norm_by_definition(mri.x))));

  const SumAtPoint photons("photons", {{"n", 32}, {"penalty", 0.25}, {"background", 2}});
  const Entries c = photons.problem.b.vector();
  const Entries m = photons.Ax.real().array() + 2;
  BOOST_TEST(photons.has_value((m - c + (c > 0).select(c * (c / m).log(), 0)).sum() + variation));
  BOOST_TEST(!photons.allows(-0.01));
}

BOOST_AUTO_TEST_CASE(the_statistical_problems_have_theirs) {
  const SumAtPoint net("elasticnet", {{"n", 30}, {"penalty", 2}, {"ridge", 5}});
  const Vector<double> slopes = net.x.head(30);
  BOOST_TEST(net.has_value(net.half_square() + (2 * slopes.sum()) + (2.5 * slopes.squaredNorm())));
  BOOST_TEST(close(dense(net.problem.A).matrix().col(30), Vector<double>::Ones(200)));

  const SumAtPoint classes("logistic", {{"n", 30}, {"penalty", 2}});
  const Entries labels = classes.problem.b.vector();
  BOOST_TEST(classes.has_value((-labels * classes.Ax.real().array()).exp().log1p().sum() +
                               (2 * classes.x.sum())));

  const SumAtPoint pca("robustpca", {{"n", 16}, {"corrupted", 0.125}});
  const Dense X = pca.x.reshaped(16, 16);
  BOOST_TEST(pca.has_value((pca.misfit.sum() / 4) + singular_values(X).sum()));
  BOOST_TEST((pca.problem.r.vector().array() != 0).count() == 32);
}

// With 16384 draws, the mean of these scores has a deviation of 0.008, and their variance of 0.02.
BOOST_AUTO_TEST_CASE(the_counts_have_the_moments_of_poissons) {
  for (const double peak : {3, 100, 5000}) {
    const auto problem = sparco::load("photons", {{{"n", 128}, {"peak", peak}}});
    const Entries mean = Vector<double>(problem.M * problem.signal).array() + 1;
    const Entries scores = (problem.b.array() - mean) / mean.sqrt();
    BOOST_TEST(close(problem.b, problem.b.array().round().matrix(), 0));
    BOOST_TEST(std::abs(scores.mean()) < 0.03);
    BOOST_TEST(std::abs(scores.square().mean() - 1) < 0.07);
  }
}

BOOST_AUTO_TEST_CASE(each_is_proved_and_lies_near_its_signal) {
  for (const sparco::ProblemInfo& info : sparco::list_problems()) {
    if (info.set != "sums") continue;
    BOOST_TEST_INFO_SCOPE(info.name);
    const auto problem = sparco::load<Complex>(info.name);
    const SumResult result = minimize(objective_of(problem));
    BOOST_TEST((result.status == Status::optimal), result.summary());
    BOOST_TEST((result.x.vector<Complex>() - problem.signal).norm() < 0.6 * problem.signal.norm());
  }
}

// With A = I the solution is (2, 0, 0), so the sum is (1 + 16 + 0.25) / 2 + 2.
BOOST_AUTO_TEST_CASE(a_sum_of_ones_own_is_benchmarked) {
  sparco::register_problem({.name = "own sum"}, [](sparco::Inputs&) {
    return sparco::Instance{.x0 = column({1, 0, 0}),
                            .b = column({3, -4, 0.5}),
                            .sum = [](const Operator& A, const Array& b) {
                              return terms::least_squares(A, b) + terms::one_norm() +
                                     terms::box(0, 5);
                            }};
  });
  const sparco::AnyProblem problem = sparco::load_any("own sum");
  BOOST_TEST(close(problem.r, column({2, -4, 0.5})));
  const sparco::Comparison found = sparco::benchmark(problem, {{"condat_vu"}, {"spgl1"}});
  BOOST_TEST(found.is_of_sum);
  BOOST_TEST(found.rows.at(0).status == "optimal");
  BOOST_TEST(close(column({found.rows.at(0).certificate.objective}), column({10.625}), 1e-4));
  BOOST_TEST(found.rows.at(0).milestones.back().error <= 1e-4);
  BOOST_TEST(found.rows.at(1).status == "unsupported");
  BOOST_TEST(!sparco::benchmark(problem, {{"spgl1"}}, {.lambda = 1}).is_of_sum);

  sparco::register_problem({.name = "twice observed"}, [](sparco::Inputs&) {
    return sparco::Instance{.x0 = column({1}), .noise = column({1}), .b = column({1})};
  });
  CHECK_REFUSES(sparco::load("twice observed"), "give b or the noise, not both");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
