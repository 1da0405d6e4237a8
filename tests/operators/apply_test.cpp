#include <thread>
#include <vector>

#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(applying)

BOOST_AUTO_TEST_CASE(input_may_overlap_output) {
  const Operator reverse = restriction(3, {2, 1, 0});
  Vector<double> x = column({1, 2, 3});
  reverse.apply(x, x);
  BOOST_TEST(close(x, column({3, 2, 1})));
  x = reverse * x;
  BOOST_TEST(close(x, column({1, 2, 3})));
  reverse.apply(x.reverse(), x);
  BOOST_TEST(close(x, column({1, 2, 3})));

  Vector<double> shifted = column({1, 2, 3, 4});
  reverse.apply_adjoint(shifted.head(3), shifted.tail(3));
  BOOST_TEST(close(shifted, column({1, 3, 2, 1})));
}

BOOST_AUTO_TEST_CASE(any_view_will_do) {
  Random random(3);
  const Matrix<double> x = random_matrix(641, 3, random);
  const Dense expected = times(dct_matrix(641), x);
  const Operator op = dct(641);
  BOOST_TEST(close(op * x, expected));
  BOOST_TEST(close(op * x.col(1), expected.col(1)));
  BOOST_TEST(close(op * (x.col(0) + x.col(2)), expected.col(0) + expected.col(2)));
  BOOST_TEST(close(op * Eigen::Matrix<double, -1, -1, Eigen::RowMajor>(x), expected));
  BOOST_TEST(close((vcat({ones(1, 641), op}) * x).bottomRows(641), expected));

  const Matrix<double> by_rows = x.transpose();
  Matrix<double> out = Matrix<double>::Zero(3, 641);
  op.apply(by_rows.row(1).transpose(), out.row(2).transpose());
  BOOST_TEST(close(out.row(2), expected.col(1).transpose()));
  BOOST_TEST(out.topRows(2).isZero(0));

  const Eigen::Map<const Matrix<double>, 0, Eigen::OuterStride<>> repeated(x.data(), 641, 2,
                                                                           Eigen::OuterStride<>(0));
  BOOST_TEST(close(op * repeated, expected.col(0).replicate(1, 2)));
  BOOST_TEST((op * Matrix<double>(641, 0)).cols() == 0);
}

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

BOOST_AUTO_TEST_CASE(threads_share_operators_and_make_their_own) {
  const Operator shared = product({dft(64), dct(64), gaussian(64, 64)});
  const Vector<std::complex<float>> x = Random(4).normal_vector<std::complex<float>>(64);
  constexpr int thread_count = 8;
  std::vector<Dense> results(thread_count, Dense(64, 50));
  std::vector<Dense> round_trips = results;
  {
    std::vector<std::jthread> threads;
    threads.reserve(thread_count);
    for (int t = 0; t < thread_count; ++t) {
      threads.emplace_back([&, t] {
        for (int round = 0; round < 50; ++round) {
          results[t].col(round) = (shared * x).cast<Complex>();
          const Operator own = product({dct(64 + t + round), eye(64 + t + round, 64)});
          own.apply_adjoint(own * x.cast<Complex>(), round_trips[t].col(round));
        }
      });
    }
  }
  for (int t = 0; t < thread_count; ++t) {
    BOOST_TEST(close(results[t], (shared * x).replicate(1, 50), 0));
    BOOST_TEST(close(round_trips[t], x.replicate(1, 50)));
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
