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

BOOST_AUTO_TEST_CASE(an_image_is_taken_by_index_in_either_layout) {
  const Matrix<double> image = table({{1, 2, 4}, {8, 16, 32}});
  const Eigen::Matrix<double, 2, 3, Eigen::RowMajor> by_rows = image;
  const Difference across = difference({2, 3}, 1, {Boundary::valid});
  BOOST_TEST((across.input_shape() == Shape{2, 3} && across.output_shape() == Shape{2, 2}));
  BOOST_TEST(close(across * image, table({{1, 2}, {8, 16}})));
  BOOST_TEST(close(across * by_rows, table({{1, 2}, {8, 16}})));
  BOOST_TEST(close(diag(by_rows) * image, table({{1, 4, 16}, {64, 256, 1024}})));
  BOOST_TEST(close(restriction({2, 3}, by_rows.array() > 3) * image, column({8, 16, 4, 32})));

  Eigen::Matrix<double, 2, 3, Eigen::RowMajor> back;
  across.apply_adjoint(table({{1, 0}, {0, 1}}), back);
  BOOST_TEST(close(back, table({{-1, 1, 0}, {0, -1, 1}})));

  CHECK_REFUSES(across * image.transpose(), "has 6 columns (2 x 3) but the input is 3 x 2");
  CHECK_REFUSES(across.apply(image, back), "gives a 2 x 2 result but the output is 2 x 3");
  CHECK_REFUSES(restriction({3, 2}, image.array() > 3),
                "2 x 3 mask does not fit an array of 3 x 2");
}

BOOST_AUTO_TEST_CASE(a_volume_keeps_its_shape_and_precision) {
  const Array volume = Array(Vector<float>::LinSpaced(24, 0, 23)).reshaped({2, 3, 4});
  const Array turned = permute_axes({2, 3, 4}, {2, 0, 1}) * volume;
  BOOST_TEST((turned.is_single() && turned.shape() == Shape{4, 2, 3}));
  // Entry (k, i, j) is entry (i, j, k) of the volume, which holds i + 2j + 6k.
  const Dense expected = tabulate(4, 6, [](Index k, Index ij) { return double(ij + (6 * k)); });
  BOOST_TEST(close(turned, expected));
  BOOST_TEST(close(volume.transposed({2, 0, 1}), expected));
  CHECK_REFUSES(dctn({2, 3, 4}) * turned, "(2 x 3 x 4) but the input is 4 x 2 x 3");
  CHECK_REFUSES(volume.reshaped({5, 5}), "2 x 3 x 4 does not fill the shape 5 x 5");
}

BOOST_AUTO_TEST_CASE(columns_win_a_tie_with_a_shape) {
  const auto sums = with_shapes(ones(4, 3), {3, 1}, {2, 2});
  BOOST_TEST(close(sums * table({{1}, {2}, {3}}), column({6, 6, 6, 6})));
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
