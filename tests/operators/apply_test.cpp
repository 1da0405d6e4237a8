#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(applying)

BOOST_AUTO_TEST_CASE(wrong_sizes_are_named) {
  Vector<double> y(5);
  CHECK_REFUSES(ones(2, 3) * column({1, 2}), "ones(2, 3) has 3 columns but the input is 2 x 1");
  CHECK_REFUSES(ones(2, 3).apply_adjoint(column({1, 2}), y),
                "the adjoint of ones(2, 3) gives a 3 x 1 result but the output is 5 x 1");
}

BOOST_AUTO_TEST_CASE(an_exception_in_a_kernel_leaves_the_workspace_usable) {
  const auto fail = [](In<double> /*x*/, Out<double> /*y*/) { throw Error("no disk"); };
  const Operator broken = product({dct(2), from_functions(2, 2, fail, fail), dct(2)});
  CHECK_REFUSES(broken * column({1, 2}), "no disk");
  release_scratch();
  BOOST_TEST(acts_as(product({dct(2), dct(2)}), identity(2, 2)));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
