// tests/cli checks that each method's iterates are those of the published algorithm.
#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(krylov)

using KrylovScalars = std::tuple<float, double, std::complex<float>, Complex>;

/// As general a matrix as the method takes, with a condition number of about ten.
static Dense system_for(const std::string& solver, bool is_complex, Index n) {
  Random random(7);
  Dense a = random_matrix<Complex>(n, n, random) / (3 * std::sqrt(n));
  if (!is_complex) a = a.real();
  const bool is_indefinite = solver == "minres" || solver == "symmlq";
  if (solver == "cg" || is_indefinite) a = (a + Dense(a.adjoint())) / 2;
  for (Index i = 0; i < n; ++i)
    a(i, i) += (is_indefinite && i % 3 == 0 ? -1.0 : 1.0) * static_cast<double>(1 + (i % 5));
  return a;
}

static Operator as_operator(const Dense& a, bool is_complex) {
  return is_complex ? Operator(a) : Matrix<double>(a.real());
}

BOOST_AUTO_TEST_CASE_TEMPLATE(every_method_solves_in_any_units_from_any_start, T, KrylovScalars) {
  const double tolerance = 300 * std::numeric_limits<RealOf<T>>::epsilon();
  const Vector<T> x = Random(1).normal_vector<T>(60);
  const Vector<T> start = Random(2).normal_vector<T>(60);
  for (const std::string& solver : list_linear_solvers()) {
    for (const double unit : {1e-8, 1.0, 1e8}) {
      const Dense a = unit * system_for(solver, ComplexScalar<T>, 60);
      const auto A = counted(as_operator(a, ComplexScalar<T>));
      const Vector<T> b = Operator(A) * x;
      LstsqOptions options{.stop = {.tolerance = tolerance}, .solver = solver};
      if (unit < 1) options.x0 = start;
      if (unit > 1) options.preconditioner = diag(a.diagonal().cwiseAbs().cwiseInverse());
      const auto result = lstsq(Operator(A), b, options);
      BOOST_TEST_CONTEXT(result.summary()) {
        BOOST_TEST((result.status == Status::converged));
        BOOST_TEST(close(result.x, x, 30 * tolerance));
        BOOST_TEST(result.products == A.forward_products() + A.adjoint_products() - 1 +
                                          (result.solver == "direct" ? 1 : 0));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_named_functions_run_their_methods) {
  const Operator A = diag({1, 2});
  const Vector<double> b = column({1, 4});
  std::vector<std::string> names{"auto"};
  for (const auto& result :
       {lsqr(A, b), lsmr(A, b), cg(A, b), minres(A, b), symmlq(A, b), gmres(A, b, {.restart = 2}),
        bicg(A, b), bicgstab(A, b), cgs(A, b), qmr(A, b)}) {
    BOOST_TEST(close(result.x, column({1, 2})), result.summary());
    BOOST_TEST(result.iterations == 2, result.summary());
    names.push_back(result.solver);
  }
  BOOST_TEST(names == list_linear_solvers());
}

BOOST_AUTO_TEST_CASE(a_preconditioner_changes_the_work_and_not_the_answer) {
  const Vector<double> scales = Eigen::ArrayXd::LinSpaced(100, 0, 5).exp();
  const Operator A =
      product({diag(scales), sum({eye(100), -0.1 * laplacian({100})}), diag(scales)});
  const Operator jacobi = diag(scales.array().square().inverse().matrix());
  const Vector<double> x = Random(3).normal_vector(100);
  for (const char* solver :
       {"cg", "minres", "symmlq", "gmres", "bicg", "bicgstab", "cgs", "qmr", "lsqr", "lsmr"}) {
    const Stopping stop{.tolerance = 1e-12, .max_iterations = 50};
    const auto result = lstsq(A, A * x, {.preconditioner = jacobi, .stop = stop, .solver = solver});
    BOOST_TEST((result.converged() && close(result.x, x, 1e-8)), result.summary());
    BOOST_TEST(!lstsq(A, A * x, {.stop = stop, .solver = solver}).converged(), solver);
  }
  // With damping and an inconsistent b: x = a b / (a^2 + damp^2) for each entry.
  for (const char* solver : {"lsqr", "lsmr"}) {
    const auto result = lstsq(vcat({diag({1, 2}), zeros(1, 2)}), column({5, 8, 9}),
                              {2, diag({3, 0.01}), column({7, 7}), {}, {}, solver});
    BOOST_TEST((result.converged() && close(result.x, column({1, 2}), 1e-8)), result.summary());
    BOOST_TEST(result.residual_norm == std::sqrt(16 + 16 + 81), boost::test_tools::tolerance(1e-8));
  }
}

BOOST_AUTO_TEST_CASE(budgets_hold_and_the_residual_is_true) {
  const Vector<double> b = Random(4).normal_vector(60);
  for (const std::string& solver : list_linear_solvers()) {
    const Operator A = as_operator(system_for(solver, false, 60), false);
    for (const Index budget : {0, 1, 2, 3, 8, 15}) {
      const auto result = lstsq(A, b, {.stop = {.max_products = budget}, .solver = solver});
      BOOST_TEST((result.status == Status::limit && result.products <= budget), result.summary());
      BOOST_TEST(close(column({result.residual_norm}), column({(b - A * result.x).norm()})),
                 result.summary());
    }
    const Monitor thrice{
        .callback = [](const Progress& progress) { return progress.iteration < 3; },
        .keep_history = true};
    const auto stopped =
        lstsq(A, b, {.stop = {.max_iterations = 9}, .monitor = thrice, .solver = solver});
    BOOST_TEST((stopped.status == Status::interrupted && stopped.history.size() == 3),
               stopped.summary());

    const auto endless = lstsq(A, b, {.stop = {.tolerance = 0}, .solver = solver});
    BOOST_TEST((endless.status == Status::stalled && endless.residual_norm < 1e-13 &&
                endless.iterations < 2000),
               endless.summary());
    BOOST_TEST(close(lstsq(A, 0 * b, {.x0 = b, .solver = solver}).x, 0 * b, 0));
  }
}

BOOST_AUTO_TEST_CASE(systems_without_a_solution_never_converge) {
  const Operator singular = laplacian({30});
  const Vector<double> b = Random(5).normal_vector(30).array() + 1;
  for (const std::string& solver : detail::square_method_names()) {
    for (const Operator& A : {singular, Operator(zeros(30))}) {
      const auto result = lstsq(A, b, {.stop = {.max_iterations = 2000}, .solver = solver});
      BOOST_TEST((!result.converged() && result.x.allFinite()), result.summary());
    }
  }
  // MINRES ends at a least-squares solution, whose residual is the mean.
  BOOST_TEST(
      close(b - singular * minres(singular, b).x, Vector<double>::Constant(30, b.mean()), 1e-6));
  BOOST_TEST(cg(diag({1, -1, 2}), column({1, 1, 1})).message.find("not Hermitian and definite") !=
             std::string::npos);
  BOOST_TEST(minres(eye(2), column({1, 2}), {.preconditioner = diag({1, -1})})
                 .message.find("preconditioner") != std::string::npos);
}

// r'Ar = 0 for a skew matrix, so the usual shadow vector breaks down at once.
BOOST_AUTO_TEST_CASE(a_breakdown_is_met_with_another_shadow_vector) {
  for (const char* solver : {"bicg", "cgs", "qmr", "gmres"}) {
    const auto result = lstsq(table({{0, 1}, {-1, 0}}), column({1, 0}), {.solver = solver});
    BOOST_TEST((result.converged() && close(result.x, column({0, 1}), 1e-8)), result.summary());
  }
}

BOOST_AUTO_TEST_CASE(maps_that_are_linear_over_the_reals) {
  for (const std::string& solver : list_linear_solvers()) {
    const auto result =
        lstsq(sum({eye(2), real_part(2)}), complex_column({{2, 3}, {4, -1}}), {.solver = solver});
    BOOST_TEST(close(result.x, complex_column({{1, 3}, {2, -1}}), 1e-8), result.summary());
  }
}

BOOST_AUTO_TEST_CASE(misuse_is_named) {
  const Vector<double> b = column({1, 2});
  CHECK_REFUSES(cg(ones(2, 3), b), "not square");
  CHECK_REFUSES(qmr(eye(2), b, {.preconditioner = eye(3)}), "there are 2 unknowns");
  CHECK_REFUSES(lsmr(eye(2), b, {.preconditioner = dft(2)}), "complex");
  CHECK_REFUSES(gmres(eye(2), b, {.restart = 0}), "restart");
  CHECK_REFUSES(lstsq(eye(2), b, {.solver = "gmers"}), "did you mean 'gmres'");
  CHECK_REFUSES(lstsq(eye(2), b, {.damp = 1, .solver = "cg"}), "no damping");
  CHECK_REFUSES(lstsq(eye(2), b, {.restart = 5}), "only gmres");
  CHECK_REFUSES(lstsq(eye(3), b), "3 rows");
  const auto poison = [](In<double> /*x*/, Out<double> y) { y.setConstant(NAN); };
  for (const std::string& solver : list_linear_solvers()) {
    CHECK_REFUSES(lstsq(from_functions(2, 2, poison, poison), b, {.solver = solver}), "NaN");
  }
}

// The least residual is the mean of b. A step that divides by a rounded zero comes soon after it.
BOOST_AUTO_TEST_CASE(a_breakdown_keeps_the_best_point) {
  for (Index n = 3; n < 24; ++n) {
    const Operator A = -laplacian({n});
    const Eigen::ArrayXd k = Eigen::ArrayXd::LinSpaced(n, 0, static_cast<double>(n - 1));
    const Vector<double> b = k.square() + 1;
    const double least = b.sum() / std::sqrt(n);
    for (const std::string& solver : detail::square_method_names()) {
      const auto result = lstsq(A, b, {.stop = {.max_iterations = 2000}, .solver = solver});
      BOOST_TEST_INFO_SCOPE("n = " << n << ", " << result.summary());
      BOOST_TEST(!result.converged());
      if (solver == "gmres" || solver == "minres") BOOST_TEST(result.residual_norm < 1.001 * least);
      if (result.status == Status::limit) continue;
      for (Index steps = 1; steps < n; ++steps) {
        const auto early = lstsq(A, b, {.stop = {.max_iterations = steps}, .solver = solver});
        BOOST_TEST(result.residual_norm <= 1.002 * early.residual_norm, steps << " steps");
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
