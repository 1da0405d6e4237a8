#include <string>

#include <sparsop/operators/operators.hpp>
#include <sparsop/spot/parse.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(syntax)

static Verdict means(std::string_view program, const Array& expected) {
  return acts_as(spot::parse(program), expected);
}

BOOST_AUTO_TEST_CASE(constructors) {
  BOOST_TEST(means("[opEye, opDirac, opOnes, opZeros()]", table({{1, 1, 1, 0}})));
  BOOST_TEST(means("opEye([3 2]) + opOnes(3, 2)", table({{2, 1}, {1, 2}, {1, 1}})));
  BOOST_TEST(means("[opEye(-1, 2); opEmpty(0, 2)]", Dense(0, 2)));
  BOOST_TEST(means("opDiag([1; 2i])", Dense(complex_column({1, {0, 2}}).asDiagonal())));
  BOOST_TEST(means("opRestriction(4, [4 1 1])", selection(4, {3, 0, 0})));
  BOOST_TEST(means("opRestriction(4, [false true true]')", selection(4, {1, 2})));
  BOOST_TEST(means("opHeaviside(3, true)", heaviside_matrix(3, true)));
  BOOST_TEST(means("opDFT(5, 1) - opDFT(5, false)", dft_matrix(5, true) - dft_matrix(5)));
  BOOST_TEST(means("opDCT2(2, 3)", kronecker(dct_matrix(3), dct_matrix(2))));
  BOOST_TEST(means("opDFT2(3, [], true)", kronecker(dft_matrix(3, true), dft_matrix(3, true))));
  BOOST_TEST(spot::parse("opMatrix([1 2], 'gain')'").name() == "gain'");
}

BOOST_AUTO_TEST_CASE(combinators_by_name) {
  BOOST_TEST(means("opFoG([1 2; 0 1], opCTranspose([1 3]))", column({7, 3})));
  BOOST_TEST(means("opMinus(opSum(1, 2), opUnaryMinus(4))", column({7})));
  BOOST_TEST(means("opDictionary(1, [], [2 3])", table({{1, 2, 3}})));
  BOOST_TEST(means("opStack([2 3], opOnes(1, 2), [1 2])", table({{2, 2}, {3, 6}})));
  BOOST_TEST(means("opStack([1 2 3], opOnes(1, 3))", table({{1, 2, 3}, {1, 1, 1}})));
  BOOST_TEST(means("kron([1 2], opKron(1, [1; 3]))", table({{1, 2}, {3, 6}})));
  BOOST_TEST(means("blkdiag(2, [3 4])", table({{2, 0, 0}, {0, 3, 4}})));
  BOOST_TEST(means("opBlockDiag(2, [3 4])", table({{3, 4, 0, 0}, {0, 0, 3, 4}})));
  BOOST_TEST(means("opBlockDiag([2 -1], opEye)", table({{2, 0}, {0, -1}})));
  BOOST_TEST(means("opBlockDiag([2 3], opEye, opOnes, 0)", table({{2, 0}, {0, 3}})));
  BOOST_TEST(means("opSubsRef([1 2; 3 4], ':', 2)", column({2, 4})));
}

BOOST_AUTO_TEST_CASE(precedence_and_numbers) {
  BOOST_TEST(means("1 + 2 * 3 - 8 / 4 / 2", column({6})));
  BOOST_TEST(
      means("[-2^2, 2^-1, 2^3^2, 4\\1, .5e1, 2., 1e-1]", table({{-4, 0.5, 64, 0.25, 5, 2, 0.1}})));
  BOOST_TEST(means("[(1+2i)'; (1+2i).'; 2-1i]", complex_column({{1, -2}, {1, 2}, {2, -1}})));
  BOOST_TEST(means("opHeaviside(2)^3'", table({{1, 3}, {0, 1}})));
  BOOST_TEST(means("opDCT(49/49)^0;", column({1})));
  BOOST_TEST(means("1 - opEye(2) * opMatrix(3) / 2", table({{-0.5, 1}, {1, -0.5}})));
  BOOST_TEST(means("[0:0.1:0.3, 3:1, 5:-2:2]", table({{0, 0.1, 0.2, 0.3, 5, 3}})));
}

BOOST_AUTO_TEST_CASE(spaces_in_brackets) {
  BOOST_TEST(means("A = 5; B = 2; [A -B]", table({{5, -2}})));
  BOOST_TEST(means("A = 5; B = 2; [A - B]", table({{3}})));
  BOOST_TEST(means("A = 5; B = 2; [A-B (A -B)]", table({{3, 3}})));
  BOOST_TEST(means("A = 5; B = 2; [ A (B) A' [B] ]", table({{5, 2, 5, 2}})));
}

BOOST_AUTO_TEST_CASE(subscripts) {
  const std::string setup = "A = opMatrix([1 2 3; 4 5 6]); v = [1 3]; ";
  BOOST_TEST(means(setup + "A(end, end:-1:1)", table({{6, 5, 4}})));
  BOOST_TEST(means(setup + "A(:, [true false true])", table({{1, 3}, {4, 6}})));
  BOOST_TEST(means(setup + "A(1, [v(1, end), end - 1])", table({{3, 2}})));
  BOOST_TEST(means(setup + "A([], :)", Dense(0, 3)));
}

BOOST_AUTO_TEST_CASE(bound_names) {
  const Matrix<double> entries = gaussian(40, 50).entries();
  const spot::ParseOptions options{
      .names = {{"rows", column({3, 1})}, {"C", dct(50)}, {"my_matrix", entries}}};
  const Operator partial = spot::parse("opRestriction(50, rows) * C", options);
  BOOST_TEST(acts_as(partial, times(selection(50, {2, 0}), dct_matrix(50))));
  BOOST_TEST(partial.structure().row_gram.value_or(0) == 1);
  // A large product with numbers stays lazy, yet still serves as numbers.
  BOOST_TEST(spot::parse("my_matrix * C'", options).name() == "my_matrix * dct(50)'");
  const Dense transformed = times(entries, dct_matrix(50));
  BOOST_TEST(close(spot::parse("opDiag(my_matrix * C)", options) * Vector<double>::Ones(2000),
                   transformed.reshaped()));
  CHECK_REFUSES(spot::parse("d", {.names = {{"d", column({NAN})}}}), "d holds NaN");
}

BOOST_AUTO_TEST_CASE(each_ensemble_is_a_new_draw_of_the_seed) {
  const Matrix<double> pair = dense(spot::parse("[opGaussian(3), opGaussian(3)]", {.seed = 4}));
  BOOST_TEST(!close(pair.leftCols(3), pair.rightCols(3)));
  BOOST_TEST(close(dense(spot::parse("opGaussian(3, 3, 0)", {.seed = 4})), pair.leftCols(3)));
  BOOST_TEST(!close(dense(spot::parse("opGaussian(3)", {.seed = 5})), pair.leftCols(3)));
  BOOST_TEST(means("G = opGaussian(2, 5, 4); G * G'", identity(2, 2)));
}

BOOST_AUTO_TEST_CASE(errors_give_the_position_and_the_cause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "position 1 of the expression: expected a number, a name or a bracket"},
      {"[opEye(2), opDCT(2)", "position 20 of the expression: expected ',', ';' or ']'"},
      {"opEye(2) # 3", "position 10 of the expression: unexpected character '#'"},
      {"opEye(2) opEye(2)", "position 10 of the expression: expected the end"},
      {"opEye(2) '", "never closed"},
      {"A = opEye(2)", "expected ';'"},
      {"2 = 3; 1", "only a name can be assigned to"},
      {"2 * opDTC(4)", "position 5 of the expression: unknown name 'opDTC'; did you mean"},
      {"opEye(3) * opEye(4)", "position 10 of the expression: product: eye(3) has 3 columns"},
      {"[1 2; 3]", "has 2 columns"},
      {"opDCT(2.5)", "argument 1 of opDCT must be a whole number, got 2.5"},
      {"opDCT(1e300)", "too large"},
      {"opDCT(1e999)", "out of range"},
      {"opDCT('x')", "must be numeric, got the string 'x'"},
      {"opDCT(1, 2)", "2 arguments do not fit opDCT(n)"},
      {"opRestriction(4, [0 1])", "counts from 1"},
      {"opRestriction(1, [true true])", "mask of 2 entries"},
      {"A = opDCT(4); A(5, :)", "row index 5 is outside 1 to 4"},
      {"A = opDCT(4); A(1, 1, 1)", "one or two subscripts"},
      {"opEye(end)", "only inside a subscript"},
      {"opOnes(2, 3)^2", "only a square operator"},
      {"opEye(2) / 0", "division by zero"},
      {"'text'", "expected an operator"},
      {std::string(1'000'001, '1'), "at most 1000000 characters"},
      {std::string(100'000, '('), "nested more than 256 levels"},
      {std::string(100'000, '-'), "nested more than 256 levels"}};
  for (const auto& entry : cases) CHECK_REFUSES(spot::parse(entry.first), entry.second);
}

BOOST_AUTO_TEST_CASE(a_long_sum_is_not_deep) {
  std::string program = "opEye(2)";
  for (int term = 1; term < 10'000; ++term) program += " + opEye(2)";
  BOOST_TEST(close(spot::parse(program) * column({1, 2}), column({10'000, 20'000})));
}

BOOST_AUTO_TEST_CASE(single_subscripts_give_numbers) {
  const std::string setup = "A = opMatrix([1 2i 3; 4 5 6]); v = [7 8 9]; ";
  BOOST_TEST(means(setup + "A([3 end])'", complex_column({{0, -2}, 6})));
  BOOST_TEST(means(setup + "A([1 2; 5 6])", table({{1, 4}, {3, 6}})));
  BOOST_TEST(means(setup + "opDiag(real(A(:))) * opOnes(6, 1)", column({1, 4, 0, 5, 3, 6})));
  BOOST_TEST(means(setup + "v([3; 1])", table({{9, 7}})));
  BOOST_TEST(means(setup + "A([true false; false true])", column({1, 5})));
}

BOOST_AUTO_TEST_CASE(assignment_and_deletion) {
  const std::string setup = "A = opMatrix([1 2 3; 4 5 6]); B = A; ";
  BOOST_TEST(
      means(setup + "A(end + 1, [3 1]) = [7 8]; A", table({{1, 2, 3}, {4, 5, 6}, {8, 0, 7}})));
  BOOST_TEST(means(setup + "A([false true], :) = 0; [A; B(2, :)]",
                   table({{1, 2, 3}, {0, 0, 0}, {4, 5, 6}})));
  BOOST_TEST(means(setup + "A([], 9) = 1; A(1:2, [2 2]) = []; A", table({{1, 3}, {4, 6}})));
  BOOST_TEST(means(setup + "A([], []) = []; A(1, :) = []; A", table({{4, 5, 6}})));
  BOOST_TEST(means(setup + "A(:, :) = []; A", Dense(0, 0)));
  BOOST_TEST(means(setup + "opSubsAsgn(opExcise(A, [1 2], 'Columns'), 1, ':', 9)", column({9, 6})));
  BOOST_TEST(means("m = [true true]; m(1, 1) = false; opRestriction(2, m)", table({{0, 1}})));
}

BOOST_AUTO_TEST_CASE(division_and_inverses) {
  BOOST_TEST(means("[1 2; 3 4] \\ [5; 11]", column({1, 2})));
  BOOST_TEST(means("[5 11] / opMatrix([1 3; 2 4])", table({{1, 2}})));
  BOOST_TEST(means("6 / opOnes(1, 2)", column({3, 3})));
  BOOST_TEST(means("opHeaviside(2)^-2", table({{1, 0}, {-2, 1}})));
  BOOST_TEST(means("pinv(opDiag([2 0]))", table({{0.5, 0}, {0, 0}})));
  BOOST_TEST(means("opLU([1 2; 3 4]) \\ opEye(2)", table({{1, 2}, {3, 4}})));
}

BOOST_AUTO_TEST_CASE(more_errors) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"A(1, 1) = 3; A", "no value yet"},
      {"A = opEye(2); A(1) = 3; A", "two subscripts"},
      {"A = opEye(2); A(1, 1) = []; A", "whole rows"},
      {"A = opEye(2); A(3, :) = []; A", "outside 1 to 2"},
      {"A = opEye(2); A(5)", "outside 1 to 4"},
      {"opEye(3) \\ [1; 2]", "rows must agree"},
      {"inv(opDiag([1 0]))", "singular"},
      {"opEye(2)^1e9", "products each time"},
      {"opPermutation([1 1])", "no permutation"},
      {"opMask([1 0])", "mask of true and false"},
      {"opHermitian([1i 0; 0 1])", "diagonal must be real"},
      {"opBlockDiag([1 2 3], opEye, opEye)", "3 weights for 2 blocks"},
      {"opConvolve(3, 3, [1 2; 3 4], 2)", "two numbers"},
      {"opCurvelet(32, 32, [], [], 'ME')", "cannot be 'ME'"},
      {"opWavelet(8, [], 4, 1, false, 'MAX')", "lower case"},
      {"opHaar2(3, 4)", "multiple of 2^5"},
      {"opBinary(2, 2, 2)", "mode from 0 to 1"},
      {"opDiff([4 4], 3)", "from 1 to 2"},
      {"pcg(opDiag([1 -1]), [1; 1])", "did not converge"}};
  for (const auto& entry : cases) CHECK_REFUSES(spot::parse(entry.first), entry.second);
}

BOOST_AUTO_TEST_CASE(entrywise_signs) {
  BOOST_TEST(means("opDiag(1./[1;2;4])", Dense(complex_column({1, 0.5, 0.25}).asDiagonal())));
  BOOST_TEST(means("[2.^[1 2 3]; [1 2 3].^2; 2.*[1 2 3]; 2.\\[2 4 6]]",
                   table({{2, 4, 8}, {1, 4, 9}, {2, 4, 6}, {1, 2, 3}})));
  BOOST_TEST(means("[1 2; 3 4] .* [5 6; 7 8]", table({{5, 12}, {21, 32}})));
  BOOST_TEST(means("[1; 2] ./ [1 2 4]", table({{1, 0.5, 0.25}, {2, 1, 0.5}})));
  BOOST_TEST(means("[[1 2].\\6, -2.^2, 2.^-1, 1.5.*2, 1../4, 1e1./5, 8./2.^2, 2.^3.^2]",
                   table({{6, 3, -4, 0.5, 3, 0.25, 2, 2, 64}})));
  BOOST_TEST(means("[1 ./ 2 .5 3. * 2 4 .^ 2]", table({{0.5, 0.5, 6, 16}})));
  BOOST_TEST(means("[1 2].^2'", column({1, 4})));
  BOOST_TEST(means("[4; -4].^0.5", complex_column({2, {0, 2}})));
  BOOST_TEST(!spot::parse("[-2 3].^[2 0.5]").is_complex());
  BOOST_TEST(means("[2e-200i; 4e200] ./ [1e-200i; 2e200i]", complex_column({2, {0, -2}})));
  BOOST_TEST(means("[2e-200; 4e-200] / 1e-200i", complex_column({{0, -2}, {0, -4}})));
  BOOST_TEST(means("6.*opDCT(3)./2", 3 * dct_matrix(3)));
  // With a space, the dot ends the number.
  BOOST_TEST(means("2. / [1 1]", column({1, 1})));

  CHECK_REFUSES(spot::parse("1./opDiag([1 2])"), "each side of ./ must be numeric");
  CHECK_REFUSES(spot::parse("opEye(2).*opEye(2)"), "must be numeric");
  CHECK_REFUSES(spot::parse("opEye(2).^2"), "must be numeric");
  CHECK_REFUSES(spot::parse("[1 2].*[1 2 3]"), "they are 1 x 2 and 1 x 3");
  CHECK_REFUSES(spot::parse("1./[1 0]"), "division by zero");
  CHECK_REFUSES(spot::parse("[1 0].^-1"), "infinity in row 1, column 2");
}

BOOST_AUTO_TEST_CASE(lines_in_brackets) {
  for (const char* program :
       {"[1 2\n3 4]", "[\n  1 2\r\n\r\n  3 4\n]", "[1 2;\n3 4;\n]", "[1, 2,\n3, 4]", "[1 2\n;3 4]",
        "[1 ... the rest\n2\n3 2...\r\n*2]", "[1 (1\n+1)\n+3 2 +\n2]", "[opEye(1,\n1) 2\n[3 4]]"}) {
    BOOST_TEST(means(program, table({{1, 2}, {3, 4}})), program);
  }
  BOOST_TEST(means("[1\n- 2]", column({1, -2})));
  BOOST_TEST(means("A = 1;\nA\n+ 2", column({3})));
}

BOOST_AUTO_TEST_CASE(an_extension_to_nothing) {
  BOOST_TEST(means("opExtend(3, 4, 0, 0)", Dense(0, 12)));
  BOOST_TEST(means("opExtend(3, 4, 5, 0)", Dense(0, 12)));
  CHECK_REFUSES(spot::parse("opExtend(3, 4, -1, 2)"), "at least 0");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
