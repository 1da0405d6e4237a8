// The faults that users of operator libraries keep meeting. Most cases have a worked example, and
// then hold every leaf to the same rule.
#include <cmath>
#include <thread>
#include <utility>
#include <vector>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/linear/inverse/inverse.hpp>

#include "support/samples.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(operator_pitfalls)

/// Each is newly made, with a vector of its domain.
static void for_every_leaf(
    Index rows, Index cols,
    const std::function<void(const Sample&, const Vector<Complex>&)>& check) {
  for (const auto& [name, make] : leaf_makers()) {
    for (int seed = 0; seed < 4; ++seed) {
      Random random(seed, rows);
      const Sample sample = make(rows, cols, random);
      BOOST_TEST_CONTEXT(sample.op.name()) {
        check(sample, random.normal_vector<Complex>(sample.op.cols()));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_adjoint_is_the_true_adjoint) {
  BOOST_TEST(close(adjoint(imaginary_unit * diag({1, 2})) * column({1, 1}),
                   complex_column({{0, -1}, {0, -2}})));
  BOOST_TEST(close(adjoint(restriction(4, {1, 1, 3})) * column({1, 2, 5}), column({0, 3, 0, 5})));
  for_every_leaf(5, 6, [](const Sample& a, const auto&) {
    BOOST_TEST(close(dense<Complex>(adjoint(a.op)), dense<Complex>(a.op).adjoint()));
  });
}

BOOST_AUTO_TEST_CASE(the_inverse_is_not_the_adjoint) {
  const Vector<double> x = Random(0).normal_vector(30);
  for (const bool redundant : {false, true}) {
    const Wavelet W = wavelet(30, {.levels = 2, .redundant = redundant});
    BOOST_TEST(!close(adjoint(W) * (W * x), x, 0.01));
    BOOST_TEST(!W.structure().column_gram);
    BOOST_TEST(close(W.synthesis() * (W * x), x));
    BOOST_TEST(close(dense(pinv(W)), pseudo_inverse_matrix(dense(W)), 1e-11));
    BOOST_TEST(!close(dense(pinv(W)), dense(W.synthesis()), 0.01));
  }
}

BOOST_AUTO_TEST_CASE(the_dot_test_finds_wrong_adjoints) {
  const auto shear = [](In<double> x, Out<double> y) { y << x[0] + (2 * x[1]), x[1]; };
  const DotTest untransposed = dot_test(from_functions(2, 2, shear, shear));
  BOOST_TEST(!untransposed.passed);
  BOOST_TEST(untransposed.error > 0.01);

  const auto turn = [](In<Complex> x, Out<Complex> y) { y = imaginary_unit * x; };
  BOOST_TEST(!dot_test(from_functions<Complex>(2, 2, turn, turn)).passed);
  const auto poison = [](In<double> /*x*/, Out<double> y) { y.setConstant(NAN); };
  BOOST_TEST(!dot_test(from_functions(2, 2, poison, poison)).passed);
}

BOOST_AUTO_TEST_CASE(maps_linear_over_the_reals_say_so) {
  const Operator op = product({dft(3), Complex(1, 2) * real_part(3)});
  BOOST_TEST(op.structure().real_linear);
  BOOST_TEST(dot_test(op).passed);
  BOOST_TEST(close(column({norm_estimate(op)}), column({std::sqrt(5)})));
  CHECK_REFUSES(dense<Complex>(op), "linear only over the reals");
  CHECK_REFUSES(kron({op, op}), "linear only over the reals");
}

BOOST_AUTO_TEST_CASE(rewriting_never_changes_the_matrix) {
  const Matrix<double> p = table({{1, 2}, {0, 1}});
  const Matrix<double> q = table({{1, 0}, {3, 1}});
  BOOST_TEST(acts_as(kron(eye(1), p) * kron(eye(1), q), table({{7, 2}, {3, 1}})));

  Random random(1);
  const Dense a = random_matrix<Complex>(2, 3, random);
  const Dense b = random_matrix<Complex>(3, 4, random);
  const Dense c = random_matrix<Complex>(4, 1, random);
  const Operator A = a;
  const Operator B = b;
  const Operator C = c;
  for (const Operator& op : {Operator((A * B) * C), Operator(A * (B * C))})
    BOOST_TEST(acts_as(op, times(times(a, b), c)));
  for (const Operator& op : {Operator(kron(kron(A, B), C)), kron({A, kron({B, C})})})
    BOOST_TEST(acts_as(op, kronecker(kronecker(a, b), c)));
  BOOST_TEST(acts_as(transpose(transpose(A * B)), times(a, b)));
  // pinv(C) pinv(B) is another matrix.
  BOOST_TEST(close(dense<Complex>(pinv(B * C)), pseudo_inverse_matrix(times(b, c)), 1e-11));
}

BOOST_AUTO_TEST_CASE(awkward_sizes_are_ordinary) {
  BOOST_TEST(
      close(convolution(3, column({1, 2, 3, 4, 5}), {ConvolutionMode::cyclic}) * column({1, 0, 0}),
            column({5, 7, 3})));
  const Vector<double> image = Random(0).normal_vector(35);
  BOOST_TEST(close(wavelet2(5, 7).synthesis() * (wavelet2(5, 7) * image), image));
  for (const auto& [rows, cols] : {std::pair(1, 1), {1, 2}, {17, 1}, {3, 13}}) {
    for_every_leaf(rows, cols, [](const Sample& a, const auto&) {
      BOOST_TEST(acts_as(a.op, a.entries, a.scale));
    });
  }
}

BOOST_AUTO_TEST_CASE(complex_data_stays_complex) {
  BOOST_TEST(close(block_diag(diag({2}), diag({3})) * complex_column({{0, 1}, {1, 1}}),
                   complex_column({{0, 2}, {3, 3}})));
  const Vector<Complex> real_valued = complex_column({1, 2});
  for (const Operator& op : std::vector<Operator>{diag(real_valued), circulant(real_valued),
                                                  qr(real_valued), dft(1), inv(dft(1))}) {
    BOOST_TEST(op.is_complex(), op.name());
  }
  BOOST_TEST(Space(2).inner(complex_column({{0, 1}, 0}), real_valued) == Complex(0, -1));
  for_every_leaf(4, 4, [](const Sample& a, const Vector<Complex>& x) {
    BOOST_TEST(close(a.op * x, times(a.entries, x)));
  });
}

BOOST_AUTO_TEST_CASE(expressions_own_their_operands) {
  const auto make = [] {
    const Vector<double> local = column({1, 2, 3, 4});
    return 2.0 * diag(local) * dct(4);
  };
  const auto y = make() * column({1, 1, 1, 1});
  BOOST_TEST(close(y, column({4, 0, 0, 0})));
}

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

  for_every_leaf(6, 6, [](const Sample& a, const Vector<Complex>& input) {
    Vector<Complex> storage = Vector<Complex>::Zero(a.op.rows() + a.op.cols());
    storage.head(input.size()) = input;
    a.op.apply(storage.head(a.op.cols()), storage.head(a.op.rows()));
    BOOST_TEST(close(storage.head(a.op.rows()), a.op * input, 0));
  });
}

BOOST_AUTO_TEST_CASE(inputs_are_never_written_and_results_never_reused) {
  for_every_leaf(7, 8, [](const Sample& a, const Vector<Complex>& original) {
    const Array copy = original;
    const Vector<Complex> first = a.op * original;
    const Array first_copy = first;
    const Vector<Complex> back = adjoint(a.op) * first;
    const Vector<Complex> second = a.op * back;
    BOOST_TEST(close(original, copy, 0));
    BOOST_TEST(close(first, first_copy, 0));
    BOOST_TEST(close(back, adjoint(a.op) * first, 0));
  });
}

BOOST_AUTO_TEST_CASE(old_contents_of_the_output_do_not_matter) {
  for_every_leaf(9, 7, [](const Sample& a, const Vector<Complex>& x) {
    // The workspace is poisoned too.
    {
      const std::array<Scratch<double>, 4> stale{Scratch<double>(9000), Scratch<double>(9000),
                                                 Scratch<double>(9000), Scratch<double>(9000)};
      for (const Scratch<double>& buffer : stale) buffer.vector().setConstant(NAN);
    }
    Vector<Complex> y = Vector<Complex>::Constant(a.op.rows(), {NAN, NAN});
    a.op.apply(x, y);
    BOOST_TEST(close(y, times(a.entries, x)));
  });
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

  // The first product, which makes the plans, is among the concurrent ones.
  for_every_leaf(12, 12, [](const Sample& a, const Vector<Complex>& input) {
    std::array<Vector<Complex>, thread_count> outputs;
    {
      std::array<std::jthread, thread_count> threads;
      for (int t = 0; t < thread_count; ++t)
        threads.at(t) = std::jthread([&, t] { outputs.at(t) = a.op * input; });
    }
    for (const Vector<Complex>& y : outputs) BOOST_TEST(close(y, a.op * input));
  });
}

BOOST_AUTO_TEST_CASE(many_blocks_stay_cheap) {
  const auto twenty = []<std::size_t... K>(std::index_sequence<K...>) {
    return hcat((static_cast<double>(K) * eye(2))...);
  }(std::make_index_sequence<20>());
  BOOST_TEST(close(twenty * Vector<double>::Ones(40), column({190, 190})));

  const Operator listed = hcat(std::vector<Operator>(1000, heaviside(2)));
  BOOST_TEST(close(listed * Vector<double>::Ones(2000), column({1000, 2000})));

  Operator grown = heaviside(2);
  for (int depth = 0; depth < detail::max_depth; ++depth) grown = grown + heaviside(2);
  BOOST_TEST(close(grown * column({1, 1}), column({4097, 8194})));
  BOOST_TEST(grown.name().size() == (4097 * 15) - 3);
  CHECK_REFUSES(grown + heaviside(2), "at most 4096 levels");

  const auto block = counted(heaviside(2));
  const Vector<double> y = sum(std::vector<Operator>(1000, block)) * column({1, 1});
  BOOST_TEST(block.forward_products() == 1000);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
