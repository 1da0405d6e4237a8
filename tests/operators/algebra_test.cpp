#include <cmath>
#include <utility>

#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(algebra)

template <class E>
constexpr std::size_t child_count =
    decltype(boost::hana::length(std::declval<E>().children()))::value;

BOOST_AUTO_TEST_CASE(typed_expressions_simplify_at_compile_time) {
  static_assert(std::same_as<decltype(adjoint(adjoint(dct(4)))), Dct>);
  static_assert(std::same_as<decltype(2 * (3.0 * dct(4))), decltype(-dct(4))>);
  static_assert(child_count<decltype(dct(4) * (eye(4) * dft(4)) * dct(4))> == 4);
  static_assert(child_count<decltype(dct(4) + eye(4) - (dct(4) * dct(4)))> == 3);
  static_assert(child_count<decltype(hcat(hcat(eye(4), dct(4)), vcat(eye(2), eye(2))))> == 3);
  static_assert(child_count<decltype(kron(dct2(2, 3), eye(2)))> == 3);
  BOOST_TEST(acts_as(2 * (3.0 * dct(4)) / 4, 1.5 * dct_matrix(4)));
}

BOOST_AUTO_TEST_CASE(typed_expressions_have_the_right_matrices) {
  const Dense c = dct_matrix(4);
  const Dense f = dft_matrix(4);
  const Dense h = heaviside_matrix(4);
  BOOST_TEST(acts_as(dct(4) * heaviside(4) * adjoint(dft(4)), times(times(c, h), f.adjoint())));
  BOOST_TEST(acts_as(eye(4) + dct(4) - (imaginary_unit * heaviside(4)),
                     identity(4, 4) + c - (imaginary_unit * h)));
  BOOST_TEST(acts_as(hcat(eye(4), adjoint(dct(4))), side_by_side(identity(4, 4), c.adjoint())));
  BOOST_TEST(acts_as(vcat(ones(1, 4), dft(4)), stacked(Dense::Ones(1, 4), f)));
  BOOST_TEST(acts_as(block_diag(ones(2, 3), dct(4)), down_diagonal(Dense::Ones(2, 3), c)));
  BOOST_TEST(acts_as(kron(ones(3, 2), heaviside(4), eye(1, 2)),
                     kronecker(kronecker(Dense::Ones(3, 2), h), identity(1, 2))));
  BOOST_TEST(acts_as(restrict_cols(restrict_rows(dct(4), {3, 0, 0}), {2, 1}),
                     times(times(selection(4, {3, 0, 0}), c), selection(4, {2, 1}).transpose())));
}

BOOST_AUTO_TEST_CASE(eigen_matrices_mix_in) {
  const Matrix<double> p = table({{1, 2}, {0, 1}});
  const Eigen::SparseMatrix<double> q = table({{1, 0}, {3, 1}}).sparseView();
  BOOST_TEST(acts_as(p * eye(2) * q, table({{7, 2}, {3, 1}})));
  BOOST_TEST(acts_as(q + eye(2) - p, table({{1, -2}, {3, 1}})));
  BOOST_TEST(acts_as(hcat(p, q, column({5, 6})), table({{1, 2, 1, 0, 5}, {0, 1, 3, 1, 6}})));
  static_assert(std::same_as<decltype(eye(2) * p), Matrix<double>>);
}

BOOST_AUTO_TEST_CASE(the_field_follows_from_types) {
  BOOST_TEST((Complex(2, 0) * eye(2)).is_complex());
  static_assert(std::same_as<decltype(dft(2) * Eigen::VectorXf()), Eigen::VectorXcf>);
  static_assert(std::same_as<decltype(dct(2) * Eigen::VectorXi()), Eigen::VectorXd>);
  CHECK_REFUSES(Operator(dft(2)) * column({1, 2}), "dft(2) is complex");
}

BOOST_AUTO_TEST_CASE(structure_propagates) {
  const auto row_gram = [](const Operator& op) { return op.structure().row_gram.value_or(-1); };
  const Operator dictionary = hcat(eye(8), adjoint(dct(8)));
  BOOST_TEST(row_gram(dictionary) == 2);
  BOOST_TEST(dictionary.structure().norm_bound == std::sqrt(2));
  BOOST_TEST(adjoint(dictionary).structure().column_gram.value_or(-1) == 2);
  BOOST_TEST(row_gram(restrict_rows(3 * dictionary, {1, 5})) == 18);
  BOOST_TEST(row_gram(restrict_rows(dictionary, {5, 5})) == -1);
  BOOST_TEST(row_gram(kron({dictionary, dictionary})) == 4);
  BOOST_TEST(row_gram(block_diag({dictionary, dictionary})) == 2);
  BOOST_TEST(row_gram(block_diag({dictionary, eye(2)})) == -1);
  BOOST_TEST(sum({dct(8), diag(Vector<double>::LinSpaced(8, -3, 1))}).structure().norm_bound == 4);
}

BOOST_AUTO_TEST_CASE(misfits_name_both_operands) {
  CHECK_REFUSES(hcat(dct(8), eye(6)), "hcat: dct(8) has 8 rows but eye(6) has 6");
  CHECK_REFUSES(vcat(dct(8), eye(6)), "vcat: dct(8) has 8 columns but eye(6) has 6");
  CHECK_REFUSES(dct(3) + ones(3, 2), "sum: dct(3) has 3 columns but ones(3, 2) has 2");
  CHECK_REFUSES(eye(3) * eye(4), "product: eye(3) has 3 columns but eye(4) has 4 rows");
  CHECK_REFUSES(hcat(std::vector<Operator>()), "hcat: the list of operators is empty");
  CHECK_REFUSES(kron(eye(Index{1} << 40), eye(Index{1} << 40)), "too large");
  CHECK_REFUSES(NAN * eye(2), "NaN or infinite");
  CHECK_REFUSES(eye(2) / 0, "divided by zero");
}

BOOST_AUTO_TEST_CASE(operators_print_as_formulas) {
  BOOST_TEST(fmt::format("{}", hcat(eye(4), adjoint(dct(4)))) == "[eye(4), dct(4)']");
  BOOST_TEST(fmt::format("{:>8}", Operator(dct(4))) == "  dct(4)");
  const Operator both = sum({eye(2), dct(2)});
  BOOST_TEST(adjoint(product({2 * both, dft(2)})).name() == "(2 * (eye(2) + dct(2)) * dft(2))'");
  BOOST_TEST(expression_tree(vcat({both, ones(1, 2)})) ==
             "vcat  3 x 2\n  sum  2 x 2\n    eye(2)  2 x 2\n    dct(2)  2 x 2\n"
             "  ones(1, 2)  1 x 2\n");
}

// In the other order, the intermediate array would have 10^12 entries.
BOOST_AUTO_TEST_CASE(kron_shrinks_before_it_grows) {
  constexpr Index n = 1'000'000;
  const Vector<double> y = kron({ones(1, n), ones(n, 1)}) * Vector<double>::Ones(n);
  BOOST_TEST(close(y, Vector<double>::Constant(n, n)));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
