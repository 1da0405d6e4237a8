#include <algorithm>
#include <vector>

#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(properties)

/// An operator beside its matrix, which is computed by dense arithmetic alone.
struct Sample {
  Operator op;
  Dense entries;
  /// The size of the terms, which sets the rounding error where they cancel.
  double scale;
};

class TreeMaker {
 public:
  explicit TreeMaker(std::uint64_t seed) : random_(seed) {}

  Index size() { return random_.below(20) == 0 ? 0 : 1 + random_.below(6); }

  Sample tree(Index rows, Index cols, int depth) {
    if (depth-- == 0) return leaf(rows, cols);
    switch (random_.below(9)) {
      case 0:
        return transposed(tree(cols, rows, depth));
      case 1:
        return scaled(tree(rows, cols, depth));
      case 2:
        return summed(rows, cols, depth);
      case 3:
        return multiplied(rows, cols, depth);
      case 4:
        return blocks(rows, cols, depth, false, true);
      case 5:
        return blocks(rows, cols, depth, true, false);
      case 6:
        return blocks(rows, cols, depth, true, true);
      case 7:
        return kronecker_product(rows, cols, depth);
      default:
        return restricted(rows, cols, depth);
    }
  }

 private:
  bool coin() { return random_.below(2) == 0; }

  static Sample sample(const Operator& op, const Array& entries) {
    return {op, entries.matrix<Complex>(), std::max(spectral_norm(entries.matrix<Complex>()), 1.0)};
  }

  std::vector<Index> indices(Index count, Index n) {
    if (count <= n && coin()) return random_.positions(n, count);
    std::vector<Index> list(count);
    std::ranges::generate(list, [&] { return random_.below(n); });
    return list;
  }

  Sample square_leaf(Index n) {
    const bool option = coin();
    Vector<Complex> d = random_.normal_vector<Complex>(n);
    if (option) d = d.real().cwiseSign();
    switch (random_.below(5)) {
      case 0:
        return sample(dct(n), dct_matrix(n));
      case 1:
        return sample(dft(n, {.centered = option}), dft_matrix(n, option));
      case 2:
        return sample(heaviside(n, {.normalized = option}), heaviside_matrix(n, option));
      case 3:
        return sample(diag(d), Dense(d.asDiagonal()));
      default:
        return sample(diag(d.real()), Matrix<double>(d.real().asDiagonal()));
    }
  }

  Sample leaf(Index rows, Index cols) {
    if (rows == cols && rows > 0 && random_.below(4) > 0) return square_leaf(rows);
    const Matrix<double> entries = random_matrix(rows, cols, random_);
    const Index kind = random_.below(rows > 0 && cols > 0 ? 12 : 6);
    if (kind == 0) return sample(zeros(rows, cols), Dense::Zero(rows, cols));
    if (kind == 1) return sample(ones(rows, cols), Dense::Ones(rows, cols));
    if (kind == 2) return sample(entries, entries);
    if (kind == 3) return sample(Eigen::SparseMatrix<double>(entries.sparseView()), entries);
    if (kind <= 6) return sample(eye(rows, cols), identity(rows, cols));
    if (kind == 7 && rows <= cols) {
      const auto op = gaussian(rows, cols, {random_.bits(), Normalization::orthonormal_rows});
      return sample(op, op.entries());
    }
    const std::vector<Index> kept = indices(rows, cols);
    return sample(restriction(cols, kept), selection(cols, kept));
  }

  static Sample transposed(const Sample& a) {
    return {adjoint(a.op), a.entries.adjoint(), a.scale};
  }

  Sample scaled(const Sample& a) {
    const Complex factor{static_cast<double>(random_.below(7) - 3), coin() ? 0 : random_.normal()};
    return {factor.imag() == 0 ? Operator(factor.real() * a.op) : Operator(factor * a.op),
            factor * a.entries, (std::abs(factor) + 1) * a.scale};
  }

  Sample summed(Index rows, Index cols, int depth) {
    const Sample a = tree(rows, cols, depth);
    const Sample b = tree(rows, cols, depth);
    if (coin()) return {a.op - b.op, a.entries - b.entries, a.scale + b.scale};
    return {sum({a.op, b.op, a.op}), (2 * a.entries) + b.entries, (2 * a.scale) + b.scale};
  }

  Sample multiplied(Index rows, Index cols, int depth) {
    const Index inner = coin() ? cols : size();
    const Sample a = tree(rows, inner, depth);
    const Sample b = tree(inner, cols, depth);
    if (coin()) return {a.op * b.op, times(a.entries, b.entries), a.scale * b.scale};
    const Sample c = leaf(cols, cols);
    const Sample d = leaf(rows, rows);
    return {product({d.op, a.op, b.op, c.op}),
            times(times(d.entries, a.entries), times(b.entries, c.entries)),
            a.scale * b.scale * c.scale * d.scale};
  }

  /// Often a square first block, since those are the ones with structure.
  Index first_share(Index extent, Index other) {
    return other <= extent && coin() ? other : random_.below(extent + 1);
  }

  Sample blocks(Index rows, Index cols, int depth, bool split_rows, bool split_cols) {
    const Index top = split_rows ? first_share(rows, cols) : rows;
    const Index left = split_cols ? first_share(cols, top) : cols;
    const Sample a = tree(top, left, depth);
    const Sample b = tree(split_rows ? rows - top : rows, split_cols ? cols - left : cols, depth);
    const double scale = a.scale + b.scale;
    if (!split_rows) return {hcat({a.op, b.op}), side_by_side(a.entries, b.entries), scale};
    if (!split_cols) return {vcat(a.op, b.op), stacked(a.entries, b.entries), scale};
    return {block_diag({a.op, b.op}), down_diagonal(a.entries, b.entries), scale};
  }

  Index divisor(Index n) {
    Index candidate = 1 + random_.below(std::max<Index>(n, 3));
    while (n % candidate != 0) --candidate;
    return candidate;
  }

  Sample kronecker_product(Index rows, Index cols, int depth) {
    std::vector<Operator> factors;
    Dense entries = identity(1, 1);
    double scale = 1;
    for (Index left = 2 + random_.below(3); left > 0; --left) {
      const Index m = left == 1 ? rows : divisor(rows);
      const Index n = left == 1 ? cols : divisor(cols);
      const Sample factor = tree(m, n, left % 2 == 0 ? depth : 0);
      factors.push_back(factor.op);
      entries = kronecker(entries, factor.entries);
      scale *= factor.scale;
      if (left > 1) {
        rows /= m;
        cols /= n;
      }
    }
    return {kron(factors), entries, scale};
  }

  Sample restricted(Index rows, Index cols, int depth) {
    const Index n = std::max<Index>(coin() ? std::max(rows, cols) : size(), 1);
    const Sample a = tree(n, n, depth);
    const std::vector<Index> kept_rows = indices(rows, n);
    const std::vector<Index> kept_cols = indices(cols, n);
    return {restrict_cols(Operator(restrict_rows(a.op, kept_rows)), kept_cols),
            times(times(selection(n, kept_rows), a.entries), selection(n, kept_cols).transpose()),
            a.scale * static_cast<double>(std::max({rows, cols, Index{1}}))};
  }

  Random random_;
};

BOOST_AUTO_TEST_CASE(random_trees_agree_with_dense_arithmetic) {
  constexpr int trees = 4000;
  int nontrivial_claims = 0;
  for (int seed = 0; seed < trees; ++seed) {
    TreeMaker maker(seed);
    const Index rows = maker.size() * (1 + (seed % 2));
    const Index cols = seed % 3 == 0 ? rows : maker.size() * (1 + (seed % 5 / 3));
    const auto [op, entries, scale] = maker.tree(rows, cols, 1 + (seed / 7 % 4));
    BOOST_TEST_CONTEXT("seed " << seed) {
      BOOST_TEST(acts_as(op, entries, scale));
      BOOST_TEST(dot_test(op).passed);
    }
    const Structure& claims = op.structure();
    const bool claimed = claims.row_gram.value_or(0) > 0 || claims.column_gram.value_or(0) > 0;
    if (claimed && entries.size() > 1) ++nontrivial_claims;
  }
  // Claims that were never made would be checked by nothing.
  BOOST_TEST(nontrivial_claims > trees / 20);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
