#include <cmath>
#include <numbers>
#include <string>

#include <sparsop/spot/parse.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(sums_of_terms)

/// The sum at x = (3, -4), where Ax = (-5, -4, 3) and Ax - b = (-6, -4, 0.5).
static double value_of(const std::string& program) {
  const spot::ParseOptions options{
      .names = {{"A", table({{1, 2}, {0, 1}, {1, 0}})}, {"b", column({1, 0, 2.5})}}};
  return spot::parse_sum(program, options).value(column({3, -4}));
}

BOOST_AUTO_TEST_CASE(each_term_has_its_value) {
  const std::vector<std::pair<std::string, double>> cases{
      {"least_squares(A, b)", 26.125},
      {"least_squares([], [1 1], [2 0])", 4},
      {"one_norm", 7},
      {"one_norm(A, b, weights=[1 2 4])", 16},
      {"one_norm('weights', [2 1])", 10},
      {"two_norm(2 * opEye(2))", 10},
      {"max_norm(b=b, K=A)", 6},
      {"huber(A, b)", 5.5 + 3.5 + 0.125},
      {"huber(A, b, 'delta', 5)", 17.5 + 8 + 0.125},
      {"poisson([], [0 2], 5)", 8 + (1 - 2 + (2 * std::numbers::ln2))},
      {"logistic([], [1 1])", std::log1p(std::exp(-3)) + std::log1p(std::exp(4))},
      {"group_norm([7 2 2], A)", 10},
      {"nuclear_norm([2 2], [1 0; 0 0; 0 0; 0 1])", 7},
      {"total_variation(2)", 7},
      {"gauge(total_variation(3), A)", 8},
      {"box(-4, [3 0]) + nonnegative([1 0]) + real + real() + equals([1 1], -1)", 0},
      {"2 * one_norm + two_norm * 3 + (one_norm + max_norm) / 4", 14 + 15 + 2.75},
      {"t = one_norm(A); t + (2 * two_norm <= 10)", 12},
  };
  for (const auto& [program, value] : cases)
    BOOST_TEST(std::abs(value_of(program) - value) <= 1e-12, program);
  for (const std::string program :
       {"nonnegative", "box([], 2)", "box(lower=-3)", "equals(A, b)", "2 * two_norm <= 9.9"}) {
    BOOST_TEST(std::isinf(value_of(program)), program);
  }
}

BOOST_AUTO_TEST_CASE(the_axes_of_total_variation_count_from_one) {
  // The differences are (3, 16) down the columns, and (-7, 6) along the rows.
  const Array x = table({{3, -4}, {6, 12}});
  const std::vector<std::pair<std::string, double>> cases{
      {"total_variation([2 2])", std::sqrt(58) + 16 + 6},
      {"total_variation([2 2], 1)", 19},
      {"total_variation([2 2], axes=2)", 13},
      {"total_variation([2 2], [], 2)", std::sqrt(265)},
      {"total_variation([2 2], isotropic=false)", 32},
  };
  for (const auto& [program, value] : cases)
    BOOST_TEST(std::abs(spot::parse_sum(program).value(x) - value) <= 1e-12, program);
}

BOOST_AUTO_TEST_CASE(programs_for_operators_keep_their_meaning) {
  BOOST_TEST(acts_as(spot::parse("box = [1 2i]; real(box)"), table({{1, 0}})));
  BOOST_TEST(acts_as(spot::parse("huber = [1 2; 3 4]; huber(2, :)"), table({{3, 4}})));
  CHECK_REFUSES(spot::parse("one_norm"), "expected an operator or numbers, got the term");
}

BOOST_AUTO_TEST_CASE(errors_name_the_cause_and_place) {
  std::string doubling = "t = one_norm; ";
  for (int i = 0; i < 60; ++i) doubling += "t = t + t; ";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"A", "the expression must be a term"},
      {"one_nrom()", "did you mean 'one_norm'"},
      {"real + real + 1", "position 13 of the expression: only a term can be added to a term"},
      {"one_norm - two_norm", "position 10 of the expression: terms cannot be subtracted"},
      {"-one_norm", "cannot be negated"},
      {"-2 * one_norm", "must be positive"},
      {"one_norm / 0", "the divisor of a term must be positive"},
      {"A * one_norm", "the factor of a term must be one real number"},
      {"one_norm * one_norm", "the factor of a term must be numeric"},
      {"2 / one_norm", "/ does not apply here"},
      {"two_norm^2", "^ does not apply here"},
      {"[one_norm, two_norm]", "got the term"},
      {"one_norm + two_norm <= 1", "a constraint needs brackets"},
      {"two_norm <= 1 + one_norm", "a constraint needs brackets"},
      {"least_squares(A, b) <= 1", "bound two_norm instead"},
      {"1 <= two_norm", "the left side of <= must be a term"},
      {"two_norm(A, b, 1)", "3 arguments do not fit two_norm(K, b)"},
      {"two_norm(A, [1 2])", "the shapes disagree"},
      {"poisson(A)", "needs its argument counts"},
      {"huber(detla=1)", "did you mean 'delta'"},
      {"huber(delta=b)", "argument delta of huber must be one real number"},
      {"huber(A, 'delta')", "has no value"},
      {"huber(delta=1, A)", "the others need names too"},
      {"huber(A, K=A)", "K is given twice"},
      {"one_norm(opDCT(n=2))", "only a term takes an argument by name"},
      {"gauge(2 * one_norm)", "one norm with no b, factor or radius"},
      {"total_variation([2 1], 0)", "the axis 0 is outside 1 to 2"},
      {"total_variation([2 1], [1 2], 2)", "axis 2 holds the channels"},
      {doubling + "t", "at most 1000 terms"},
  };
  for (const auto& entry : cases) CHECK_REFUSES(value_of(entry.first), entry.second);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
