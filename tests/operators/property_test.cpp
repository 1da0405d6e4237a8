#include <sparsop/operators/operators.hpp>

#include "support/definitions.hpp"
#include "support/samples.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(properties)

/// An array of the input's shape gives the product of its flat vector, in the output's shape.
static void check_shapes(const Sample& sample) {
  const auto& [op, entries, scale] = sample;
  const Dense x = Random(0).normal_vector<Complex>(op.cols());
  const Array image = Array(x).reshaped(op.input_shape());
  const Array y = op * image;
  const Dense expected = times(entries, x);
  BOOST_TEST((y.vector<Complex>() - expected).norm() <= 1e-12 * scale * x.norm(), op.name());
  const bool is_columns = image.shape().size() <= 2 && image.rows() == op.cols();
  BOOST_TEST((is_columns || y.shape() == op.output_shape()), op.name());
  BOOST_TEST(detail::entry_count("", op.output_shape()) == op.rows(), op.name());
}

/// Returns whether there was a direct pseudo-inverse to check.
static bool check_sample(const Sample& sample) {
  const auto& [op, entries, scale] = sample;
  BOOST_TEST(acts_as(op, entries, scale));
  BOOST_TEST(dot_test(op).passed);
  check_shapes(sample);
  const std::optional<PseudoInverse> inverse = direct_pseudo_inverse(op);
  if (!inverse || entries.size() == 0) return false;

  // Between rounding noise and a true singular value, the rank is a matter of opinion.
  const Eigen::ArrayXd values = singular_values(entries) / scale;
  const Index rank = (values > 1e-4).count();
  if (rank != (values > 1e-14).count()) return false;
  const double smallest = rank == 0 ? 1 : values[rank - 1];
  BOOST_TEST(acts_as(inverse->op, pseudo_inverse_matrix(entries, 1e-9 * scale),
                     1 / (smallest * smallest * scale)));
  BOOST_TEST((inverse->op.input_shape() == op.output_shape() &&
              inverse->op.output_shape() == op.input_shape()),
             op.name());
  BOOST_TEST(inverse->independent_rows == (rank == op.rows()), op.name());
  BOOST_TEST(inverse->independent_columns == (rank == op.cols()), op.name());
  return true;
}

BOOST_AUTO_TEST_CASE(every_leaf_is_its_matrix_under_random_options) {
  for (const auto& [name, make] : leaf_makers()) {
    for (int seed = 0; seed < 60; ++seed) {
      Random random(seed);
      const Index rows = 1 + random.below(12);
      const Index cols = 1 + random.below(12);
      BOOST_TEST_CONTEXT(name << ", seed " << seed) { check_sample(make(rows, cols, random)); }
    }
  }
}

BOOST_AUTO_TEST_CASE(random_trees_agree_with_dense_arithmetic) {
  constexpr int trees = 4000;
  int nontrivial_claims = 0;
  int inverses = 0;
  Tally tally;
  for (int seed = 0; seed < trees; ++seed) {
    const Sample sample = random_tree(seed, tally);
    BOOST_TEST_CONTEXT("seed " << seed) { inverses += check_sample(sample) ? 1 : 0; }
    const Structure& claims = sample.op.structure();
    const bool claimed = claims.row_gram.value_or(0) > 0 || claims.column_gram.value_or(0) > 0;
    if (claimed && sample.entries.size() > 1) ++nontrivial_claims;
  }
  // What was never drawn or claimed would be checked by nothing.
  BOOST_TEST(nontrivial_claims > trees / 20);
  BOOST_TEST(inverses > trees / 10);
  BOOST_TEST(tally.size() == leaf_makers().size() + combinator_count());
  for (const auto& [name, count] : tally) BOOST_TEST(count >= 50, name);
}

// These leaves have no matrix, so they go between two trees: x -> A H Re(B x).
BOOST_AUTO_TEST_CASE(leaves_that_are_linear_only_over_the_reals) {
  Tally tally;
  for (int seed = 0; seed < 300; ++seed) {
    const Sample a = random_tree(seed, tally);
    const Sample b = random_tree(seed + 1000, tally);
    const Index n = b.op.rows();
    if (n == 0) continue;
    const Operator leaf = seed % 2 == 0 ? Operator(real_part(n)) : real_dft(n);
    const Dense h = seed % 2 == 0 ? identity(n, n) : half_spectrum_matrix(n);
    const Operator chain = product({a.op, eye(a.op.cols(), leaf.rows()), leaf, b.op});
    const Operator op = repeat_diag(conj(Operator(imaginary_unit * chain)), 2);
    Random random(seed);
    const Dense x = random_matrix<Complex>(b.op.cols(), 2, random);
    const Dense middle =
        times(identity(a.op.cols(), h.rows()), times(h, times(b.entries, x.conjugate()).real()));
    const Dense expected = (imaginary_unit * times(a.entries, middle)).conjugate();
    BOOST_TEST_CONTEXT("seed " << seed) {
      const Vector<Complex> flat = x.reshaped();
      BOOST_TEST((op * flat - expected.reshaped()).norm() <= 1e-14 * a.scale * b.scale * x.norm());
      BOOST_TEST((op.structure().real_linear && dot_test(op).passed));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
