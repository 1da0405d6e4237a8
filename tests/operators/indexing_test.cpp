#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(indexing)

BOOST_AUTO_TEST_CASE(index_lists_from_slices_and_masks) {
  using Indices = std::vector<Index>;
  BOOST_TEST(slice(1, 8, 3).indices() == Indices({1, 4, 7}));
  BOOST_TEST(slice(4, -1, -2).indices() == Indices({4, 2, 0}));
  BOOST_TEST(slice(3, 3).size() == 0);
  BOOST_TEST(IndexList({false, true, true}).indices() == Indices({1, 2}));
  BOOST_TEST(IndexList(std::vector<bool>{true, false}).indices() == Indices({0}));
  BOOST_TEST(IndexList(table({{1, -1}, {1, 1}}).array() > 0).indices() == Indices({0, 1, 3}));
  BOOST_TEST(acts_as(restriction(4, {true, false, true}), selection(4, {0, 2})));
  CHECK_REFUSES(restriction(2, {true, false, false}), "a mask of 3 entries");
  CHECK_REFUSES(slice(0, 3, 0), "step");
  CHECK_REFUSES(permutation({0, 0}), "no permutation");
  CHECK_REFUSES(permutation({0, 2}), "outside 0 to 1");
  CHECK_REFUSES(remove_rows(eye(2), {2}), "remove_rows: index 2");
}

BOOST_AUTO_TEST_CASE(assignment_by_hand) {
  const Operator A = table({{1, 2}, {3, 4}});
  BOOST_TEST(acts_as(assign(A, {1, 0}, {3}, column({5, 6})), table({{1, 2, 0, 6}, {3, 4, 0, 5}})));
  BOOST_TEST(acts_as(assign(A, {0}, slice(0, 2), column({7})), table({{7, 7}, {3, 4}})));
  static_assert(decltype(assign(eye(2), {0}, {0}, dft(1)))::complex_valued);
  CHECK_REFUSES(assign(A, {0, 0}, {1}, eye(1)), "a row index repeats");
  CHECK_REFUSES(assign(A, {0}, {-1}, eye(1)), "index -1");
  CHECK_REFUSES(assign(A, {0}, {0, 1}, eye(2)), "the selection is 1 x 2");
}

BOOST_AUTO_TEST_CASE(a_run_of_assignments_still_takes_one_product) {
  const auto base = counted(ones(200));
  Operator A = base;
  for (Index i = 0; i < 40; ++i) A = assign(A, {i}, {i, i + 1}, zeros(1));
  const Index before = base.forward_products();
  const Vector<double> sums = row_sums(A);
  BOOST_TEST(base.forward_products() == before + 1);
  BOOST_TEST(close(sums.segment(38, 3), column({198, 198, 200})));
}

BOOST_AUTO_TEST_CASE(assignments_count_towards_the_limit_on_nesting) {
  const auto pile_up = [] {
    Operator A = eye(2);
    for (int i = 0; i < detail::max_depth; ++i) A = assign(A, {0}, {0, 1}, eye(1));
  };
  CHECK_REFUSES(pile_up(), "at most 4096 levels");
}

BOOST_AUTO_TEST_CASE(a_replaced_entry_leaves_no_trace) {
  BOOST_TEST(
      acts_as(assign(table({{1e20, 2}, {3, 4}}), {0}, {0}, eye(1)), table({{1, 2}, {3, 4}})));
  // Too large a selection to store.
  const Vector<double> sums = row_sums(assign(ones(300), slice(0, 100), slice(0, 200), zeros(1)));
  BOOST_TEST(close(sums.segment(99, 2), column({100, 300})));
}

BOOST_AUTO_TEST_CASE(typed_algebra_by_hand) {
  const auto A = diag(complex_column({{1, 2}}));
  static_assert(!decltype(real(A))::complex_valued);
  static_assert(std::same_as<decltype(conj(conj(A))), std::remove_const_t<decltype(A)>>);
  BOOST_TEST(close(imag(A) * column({3}), column({6})));
  BOOST_TEST(acts_as(1 - (2 + heaviside(2) - 0.5), table({{-1.5, -0.5}, {-1.5, -1.5}})));
  BOOST_TEST(power(adjoint(Operator(dct(2))), 3).name() == "dct(2)'^3");
  BOOST_TEST(tilewise(dct(4), {4, 6}, {2, 2}).structure().row_gram.value_or(0) == 1);
  CHECK_REFUSES(power(eye(2), -1), "inv(A)");
  CHECK_REFUSES(real(real_part(2)), "only over the reals");
  CHECK_REFUSES(along(dct(3), {4, 3}, 0), "axis 0 of the 4 x 3 array has length 4");
  CHECK_REFUSES(tilewise(dct(4), {5, 4}, {2, 2}), "do not divide");
  CHECK_REFUSES(tilewise(dct(3), {4, 4}, {2, 2}), "does not take");
  CHECK_REFUSES(block_diag({eye(1), eye(1)}, {.weights = column({1, 2, 3})}),
                "3 weights for 2 blocks");
  CHECK_REFUSES(repeat_diag(eye(1), 0), "at least 1");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
