// Users' operators that misbehave. Each must end in an error that says so, with every solver.
#include <cmath>
#include <stdexcept>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/methods.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(faulty_operators)

struct Measured {
  Matrix<double> M = dense(gaussian(20, 40));
  Vector<double> b = (2 * M.col(3)) - M.col(17);
  Formulations values{.sigma = 0.1, .tau = 2, .lambda = 0.5};

  /// Calls `after` on the result of each product.
  Operator with(const Matrix<double>& backward,
                const std::function<void(Out<double>)>& after) const {
    const auto by = [after](const Matrix<double>& entries) {
      return [=, op = Operator(entries)](In<double> x, Out<double> y) {
        op.apply(x, y);
        after(y);
      };
    };
    return from_functions(20, 40, by(M), by(backward), {.name = "mine"});
  }
  Operator with(const Matrix<double>& backward) const {
    return with(backward, [](Out<double>) {});
  }
};

BOOST_FIXTURE_TEST_CASE(a_wrong_adjoint_is_refused, Measured) {
  // A solver never tries the column that this hides, and its certificate would not show that.
  Matrix<double> hiding = M.transpose();
  hiding.row(3).setZero();
  for (const Matrix<double>& backward : {hiding, Matrix<double>(1.001 * M.transpose())}) {
    const Operator A = with(backward);
    const char* cause = "is wrong: <Ax, y> and <x, A'y> differ";
    for_every_method([&](const Method& method) {
      CHECK_REFUSES(solve(A, b, method.options(values)), "the adjoint of mine is wrong");
    });
    CHECK_REFUSES(solve(product({counted(A), dct(40)}), b), cause);
    CHECK_REFUSES(solve(eye(40), M.row(0).transpose(), {.sigma = 1, .gauge = analysis_norm(A)}),
                  cause);
    CHECK_REFUSES(lsqr(A, b), cause);
    CHECK_REFUSES(lsqr(1e160 * A, b), cause);
    CHECK_REFUSES(pareto(A, b), cause);
    CHECK_REFUSES(recoverability(A, Vector<double>::Unit(40, 1)), cause);
    CHECK_REFUSES(certify(A, b, Vector<double>::Zero(40), b), cause);
    BOOST_TEST((solve(A, b, {.stop = {.max_products = 1}}).status == Status::limit));
  }
  const auto times_i = [](In<Complex> x, Out<Complex> y) { y = imaginary_unit * x; };
  CHECK_REFUSES(solve(from_functions<Complex>(2, 2, times_i, times_i), complex_column({1, 2})),
                "is wrong");
}

BOOST_FIXTURE_TEST_CASE(a_true_adjoint_costs_two_products_and_may_round, Measured) {
  const SolveOptions options{.lambda = 0.5, .stop = {.max_iterations = 5}, .solver = "ista"};
  const Operator trusted = product({matrix(M), eye(40)});
  BOOST_TEST(solve(with(M.transpose()), b, options).products >=
             solve(trusted, b, options).products + 2);
  const Operator rounding =
      with(M.transpose(), [](Out<double> y) { y = y.cast<float>().cast<double>(); });
  BOOST_TEST((solve(rounding, b, {.sigma = 0.1}).status == Status::optimal));
}

BOOST_FIXTURE_TEST_CASE(nan_or_an_exception_at_any_time_ends_the_run, Measured) {
  for_every_method([&](const Method& method) {
    Index calls = 0;
    solve(with(M.transpose(), [&](Out<double>) { ++calls; }), b, method.options(values));
    const Index total = calls;
    for (const Index first : {Index{1}, Index{3}, Index{4}, total / 2, total - 1, total}) {
      BOOST_TEST_CONTEXT("from product " << first << " of " << total) {
        calls = 0;
        const Operator spoilt = with(M.transpose(), [&](Out<double> y) {
          if (++calls >= first) y[5] = NAN;
        });
        CHECK_REFUSES(solve(spoilt, b, method.options(values)), "NaN");
        calls = 0;
        const Operator throwing = with(M.transpose(), [&](Out<double>) {
          if (++calls == first) throw std::out_of_range("mine");
        });
        BOOST_CHECK_THROW(solve(throwing, b, method.options(values)), std::out_of_range);
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(an_exception_leaves_a_shared_loop) {
  const int before = max_threads();
  set_max_threads(2);
  for (const Index bad : {0, 999}) {
    const auto body = [&](Index first, Index end) {
      require(bad < first || bad >= end, "item {}", bad);
    };
    CHECK_REFUSES(detail::for_each_range(1000, detail::least_shared_work, body), "item");
  }
  const auto refuse = [](In<double>, Out<double>) { throw Error("not today"); };
  const Operator mixed =
      kron(std::vector<Operator>{dct(1024), from_functions(512, 512, refuse, refuse)});
  CHECK_REFUSES(mixed * Vector<double>::Ones(mixed.cols()), "not today");
  BOOST_TEST(detail::is_worth_sharing(detail::least_shared_work));
  set_max_threads(before);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
