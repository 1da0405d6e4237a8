#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/definitions.hpp"
#include "support/samples.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(inverses)

BOOST_AUTO_TEST_CASE(random_trees_have_their_pseudo_inverses) {
  Tally tally;
  int iterative = 0;
  int short_of_rank = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    const auto [op, entries, scale] = random_tree(seed, tally);
    if (entries.size() == 0) continue;
    // Trees whose rank is in doubt, or whose terms cancel, have no well-defined answer.
    const Eigen::ArrayXd values = singular_values(entries) / scale;
    const Index rank = (values > 1e-4).count();
    if (rank != (values > 1e-14).count() || values[0] < 0.01) continue;
    const Dense expected = pseudo_inverse_matrix(entries, 1e-9 * scale);
    BOOST_TEST_CONTEXT("seed " << seed << ": " << op.name()) {
      BOOST_TEST(close(dense<Complex>(pinv(op)), expected, 1e-8));
      BOOST_TEST(close(dense<Complex>(adjoint(Operator(pinv(op)))), expected.adjoint(), 1e-8));
      if (op.rows() == op.cols() && rank == op.rows())
        BOOST_TEST(close(dense<Complex>(inv(op)), expected, 1e-8));
      if (op.rows() == op.cols() && rank < op.rows())
        CHECK_REFUSES(dense<Complex>(inv(op)), "singular");
    }
    iterative += direct_pseudo_inverse(op) ? 0 : 1;
    short_of_rank += rank < values.size() ? 1 : 0;
  }
  BOOST_TEST((iterative > 300 && short_of_rank > 300));
}

// LSQR would need about a million products for the first of these.
BOOST_AUTO_TEST_CASE(structure_gives_direct_inverses) {
  constexpr Index n = 1 << 18;
  const Vector<double> x = Random(0).normal_vector(n);
  const Operator blur = convolution(n, column({1, 0.999}), {ConvolutionMode::cyclic});
  for (const Operator& A : {Operator(heaviside(n)),
                            product({dct(n), 3 * blur, adjoint(Operator(heaviside(n, {true})))}),
                            kron({heaviside(512), gaussian(512, 512)})}) {
    BOOST_REQUIRE(direct_pseudo_inverse(A).has_value());
    BOOST_TEST(close(inv(A) * (A * x), x, 1e-6), A.name());
  }
  const Vector<double> image = x.head(Index{500} * 301);
  BOOST_TEST(close(pinv(wavelet2(500, 301)) * (wavelet2(500, 301) * image), image));
  BOOST_TEST(inv(2 * dct(4)).structure().row_gram.value_or(0) == 0.25);
  BOOST_TEST(acts_as(inv(lu(table({{1, 2}, {3, 4}}))), table({{1, 2}, {3, 4}})));
  BOOST_TEST(close(inv(dft(2)) * column({1, 1}), column({M_SQRT2, 0})));
}

BOOST_AUTO_TEST_CASE(an_iterative_inverse_serves_every_scalar) {
  const Operator A = sum({heaviside(3), eye(3)});
  BOOST_TEST(acts_as(inv(A), table({{4, 0, 0}, {-2, 4, 0}, {-1, -2, 4}}) / 8));
  BOOST_TEST(inv(inv(A)).name() == "inv(inv(heaviside(3) + eye(3)))");
  BOOST_TEST(acts_as(pinv(zeros(0, 2)), Dense(2, 0)));
}

BOOST_AUTO_TEST_CASE(an_inverse_fails_rather_than_lie) {
  CHECK_REFUSES(inv(ones(2, 3)), "not square");
  CHECK_REFUSES(inv(diag({1, 0})), "singular");
  CHECK_REFUSES(inv(table({{1, 2}, {2, 4}})), "singular");
  CHECK_REFUSES(inv(circulant(column({1, -1}))), "singular");
  CHECK_REFUSES(inv(ones(2)) * column({1, 0}), "singular");
  CHECK_REFUSES(inv(sum({heaviside(50)}), {.max_iterations = 5}) * Random(0).normal_vector(50),
                "after 5 iterations");
  CHECK_REFUSES(pinv(eye(2), {.tolerance = -1}), "tolerance");
}

BOOST_AUTO_TEST_CASE(lstsq_factors_where_iteration_is_slow) {
  const Matrix<double> hilbert =
      tabulate(9, 7, [](Index i, Index j) { return 1 / static_cast<double>(i + j + 1); }).real();
  const auto small = lstsq(hilbert, row_sums(matrix(hilbert)));
  BOOST_TEST((small.solver == "direct" && small.converged() &&
              close(small.x, Vector<double>::Ones(7), 1e-7)),
             small.summary());

  const Vector<double> x = Random(0).normal_vector(5000);
  const auto large = lstsq(heaviside(5000), heaviside(5000) * x);
  BOOST_TEST((large.solver == "direct" && large.products < 210 && close(large.x, x, 1e-12)),
             large.summary());
  BOOST_TEST(lstsq(dct(5000), x).solver == "lsqr");
  BOOST_TEST(close(lstsq(ones(2, 2), column({1, 3})).x, column({1, 1})));
}

BOOST_AUTO_TEST_CASE(an_inverse_that_runs_out_just_short_of_its_aim) {
  const Operator A = sum({eye(400), -20 * laplacian({400})});
  const Vector<double> x = Random(0).normal_vector(400);
  const auto near = lsqr(A, A * x, {.stop = {.tolerance = 1e-11}});
  BOOST_REQUIRE(near.backward_error > 1e-13);
  BOOST_TEST(close(inv(A, {.max_iterations = near.iterations}) * (A * x), x, 1e-8));
  CHECK_REFUSES(inv(A, {.max_iterations = 100}) * (A * x), "ill-conditioned");
}

BOOST_AUTO_TEST_CASE(a_blur_that_defeats_iteration_is_factored) {
  const Eigen::ArrayXd offsets = Eigen::ArrayXd::LinSpaced(9, -4, 4);
  const Vector<double> bell = (-offsets.square() / 4.5).exp();
  const Dense band =
      tabulate(14, 14, [&](Index i, Index j) { return std::abs(i - j) > 4 ? 0 : bell[4 + i - j]; });
  const Vector<Complex> x = Random(0).normal_vector<Complex>(196);
  for (const Operator& rows : {Operator(eye(196)), Operator(dft(196))}) {
    // A sum has no direct inverse.
    const Operator blur = sum({kron({band.real(), band.real()}), zeros(196)});
    const auto A = counted(product({rows, blur}));
    const Vector<Complex> y = A * x;
    BOOST_REQUIRE(lsqr(A, y, {.stop = {.max_iterations = 300}}).backward_error > 1e-8);
    const Operator inverse = inv(A, {.max_iterations = 300});
    BOOST_TEST(close(inverse * y, x, 1e-6));
    const Index products = A.adjoint_products();
    BOOST_TEST(close(adjoint(inverse) * (adjoint(A) * x), x, 1e-6));
    BOOST_TEST(A.adjoint_products() <= products + 2);
    const Operator tall = vcat({A, A});
    BOOST_TEST(close(pinv(tall, {.max_iterations = 300}) * (tall * x), x, 1e-6));
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
