#include <algorithm>
#include <array>
#include <cstdlib>
#include <vector>

#include <sparsop/operators/operators.hpp>

#include "support/definitions.hpp"
#include "support/samples.hpp"

namespace sparsop::test {
namespace {

class TreeMaker {
 public:
  TreeMaker(std::uint64_t seed, Tally& tally) : random_(seed), tally_(tally) {}

  Index size() { return random_.below(20) == 0 ? 0 : 1 + random_.below(6); }

  Sample tree(Index rows, Index cols, int depth) {
    if (depth == 0) return leaf(rows, cols);
    const auto& [name, combine] = combinators().at(random_.below(std::ssize(combinators())));
    ++tally_[name];
    return fitted((this->*combine)(rows, cols, depth - 1), rows, cols);
  }

  using Combinator = Sample (TreeMaker::*)(Index rows, Index cols, int depth);
  static const std::vector<std::pair<std::string, Combinator>>& combinators() {
    static const std::vector<std::pair<std::string, Combinator>> all{
        {"adjoint", &TreeMaker::transposed<true>},
        {"transpose", &TreeMaker::transposed<false>},
        {"conj", &TreeMaker::conjugated},
        {"real", &TreeMaker::component<false>},
        {"imag", &TreeMaker::component<true>},
        {"scaling", &TreeMaker::scaled},
        {"adding a number", &TreeMaker::shifted},
        {"sum", &TreeMaker::summed},
        {"product", &TreeMaker::multiplied},
        {"power", &TreeMaker::raised},
        {"hcat", &TreeMaker::blocks<false, true>},
        {"vcat", &TreeMaker::blocks<true, false>},
        {"block_diag", &TreeMaker::blocks<true, true>},
        {"block_array", &TreeMaker::arrayed},
        {"weights and overlap", &TreeMaker::staircase},
        {"kron", &TreeMaker::kronecker_product},
        {"along", &TreeMaker::over_fibres},
        {"along two axes", &TreeMaker::over_slices},
        {"tilewise", &TreeMaker::over_tiles},
        {"indexing", &TreeMaker::restricted},
        {"deletion", &TreeMaker::thinned},
        {"assign", &TreeMaker::assigned},
        {"counted", &TreeMaker::counting}};
    return all;
  }

 private:
  bool coin() { return test::coin(random_); }

  /// Cropped or padded with zeros.
  static Sample fitted(const Sample& a, Index rows, Index cols) {
    if (a.op.rows() == rows && a.op.cols() == cols) return a;
    return {product({eye(rows, a.op.rows()), a.op, eye(a.op.cols(), cols)}),
            times(times(identity(rows, a.op.rows()), a.entries), identity(a.op.cols(), cols)),
            a.scale};
  }

  Sample leaf(Index rows, Index cols) {
    // Half the time one of the few that have structure at any size.
    const std::array plain{"eye", "restriction", "zeros", "permutation", "packed_dft", "heaviside"};
    const auto any = std::next(leaf_makers().begin(), random_.below(std::ssize(leaf_makers())));
    const std::string name = coin() ? any->first : plain.at(random_.below(rows == cols ? 6 : 2));
    if (rows == 0 || cols == 0) {
      return sample_of(coin() ? Operator(ones(rows, cols)) : Matrix<double>(rows, cols),
                       Dense(rows, cols));
    }
    ++tally_[name];
    return fitted(leaf_makers().at(name)(rows, cols, random_), rows, cols);
  }

  template <bool Conjugate>
  Sample transposed(Index rows, Index cols, int depth) {
    const Sample a = tree(cols, rows, depth);
    if (Conjugate) return {adjoint(a.op), a.entries.adjoint(), a.scale};
    return {transpose(a.op), a.entries.transpose(), a.scale};
  }

  Sample conjugated(Index rows, Index cols, int depth) {
    const Sample a = tree(rows, cols, depth);
    return {conj(a.op), a.entries.conjugate(), a.scale};
  }

  template <bool Imaginary>
  Sample component(Index rows, Index cols, int depth) {
    const Sample a = scaled(rows, cols, depth);
    if (Imaginary) return {imag(a.op), a.entries.imag(), a.scale};
    return {real(a.op), a.entries.real(), a.scale};
  }

  Sample counting(Index rows, Index cols, int depth) {
    const Sample a = tree(rows, cols, depth);
    return {counted(a.op), a.entries, a.scale};
  }

  Sample shifted(Index rows, Index cols, int depth) {
    const Sample a = tree(rows, cols, depth);
    const Complex number(0.5, -1);
    return {a.op + number, a.entries.array() + number, a.scale + static_cast<double>(rows + cols)};
  }

  Sample raised(Index /*rows*/, Index cols, int depth) {
    const Sample a = tree(cols, cols, depth);
    const Index exponent = random_.below(4);
    Dense entries = identity(cols, cols);
    for (Index p = 0; p < exponent; ++p) entries = times(entries, a.entries);
    return {power(a.op, exponent), entries, std::pow(a.scale, exponent)};
  }

  Sample arrayed(Index rows, Index cols, int depth) {
    const Index top = random_.below(rows + 1);
    const Index left = random_.below(cols + 1);
    const Sample a = tree(top, left, depth);
    const Sample b = leaf(top, cols - left);
    const Sample c = leaf(rows - top, cols);
    return {block_array({{a.op, b.op}, {c.op}}),
            stacked(side_by_side(a.entries, b.entries), c.entries), a.scale + b.scale + c.scale};
  }

  Sample staircase(Index rows, Index cols, int depth) {
    const Sample a = tree((rows + 1) / 2, (cols + 1) / 2, depth);
    const bool repeats = coin();
    const Sample b = repeats ? a : leaf(rows / 2, cols / 2);
    const bool is_weighted = !repeats || coin();
    const Vector<double> weights = is_weighted ? random_.normal_vector(2) : column({1, 1});
    const Index overlap = random_.below(9) - 4;

    const Index row = a.op.rows() - std::max<Index>(overlap, 0);
    const Index col = a.op.cols() + std::min<Index>(overlap, 0);
    const Index top = std::min<Index>(row, 0);
    const Index left = std::min<Index>(col, 0);
    Dense entries = Dense::Zero(std::max(a.op.rows(), row + b.op.rows()) - top,
                                std::max(a.op.cols(), col + b.op.cols()) - left);
    if (entries.size() > 0) {  // A block of an empty matrix would offset a null pointer.
      entries.block(-top, -left, a.op.rows(), a.op.cols()) += weights[0] * a.entries;
      entries.block(row - top, col - left, b.op.rows(), b.op.cols()) += weights[1] * b.entries;
    }
    const std::vector<Operator> parts = repeats ? std::vector{a.op} : std::vector{a.op, b.op};
    return {is_weighted ? block_diag(parts, {weights, overlap}) : repeat_diag(a.op, 2, overlap),
            entries, (1 + weights.norm()) * (a.scale + b.scale)};
  }

  Sample over_fibres(Index rows, Index cols, int depth) {
    const Shape shape{1 + random_.below(2), (cols / 2) + 1, 1 + random_.below(2)};
    const Sample a = tree(rows / 2, shape[1], depth);
    return {along(a.op, shape, 1), matrix_along(a.entries, shape, 1), a.scale};
  }

  /// Along the last two of three axes, the first of which varies fastest.
  Sample over_slices(Index rows, Index cols, int depth) {
    const Shape slice{(cols / 4) + 1, 2};
    const Shape output{2, (rows / 4) + 1};
    const Sample a = tree(2 * output[1], 2 * slice[0], depth);
    return {along(with_shapes(a.op, slice, output), {2, slice[0], 2}, {1, 2}),
            kronecker(a.entries, identity(2, 2)), a.scale};
  }

  /// A 2 x 2 grid of tiles, from r x 2 to 2 x c.
  Sample over_tiles(Index rows, Index cols, int depth) {
    const Index r = (cols / 8) + 1;
    const Index c = (rows / 8) + 1;
    const Sample a = tree(2 * c, 2 * r, depth);
    const Dense entries = tabulate(8 * c, 8 * r, [&](Index out, Index in) {
      const auto [out_col, out_row] = std::div(out, Index{4});
      const auto [in_col, in_row] = std::div(in, 2 * r);
      const bool same_tile = out_row / 2 == in_row / r && out_col / c == in_col / 2;
      return same_tile
                 ? a.entries((out_row % 2) + (2 * (out_col % c)), (in_row % r) + (r * (in_col % 2)))
                 : 0;
    });
    return {tilewise(a.op, {2 * r, 4}, {r, 2}, {2, c}), entries, a.scale};
  }

  Sample thinned(Index rows, Index cols, int depth) {
    const Sample a = tree(rows + 1, cols + 1, depth);
    const Index row = random_.below(rows + 1);
    const Index col = random_.below(cols + 1);
    return {remove_cols(Operator(remove_rows(a.op, {row, row})), {col}),
            tabulate(rows, cols,
                     [&](Index i, Index j) {
                       return a.entries(i < row ? i : i + 1, j < col ? j : j + 1);
                     }),
            a.scale};
  }

  Sample assigned(Index rows, Index cols, int depth) {
    const Sample a = tree(random_.below(rows + 1), cols, depth);
    const std::vector<Index> at_rows =
        random_.positions(rows, coin() ? rows : random_.below(rows + 1));
    const std::vector<Index> at_cols = random_.positions(cols, random_.below(cols + 1));
    const bool fills = coin();
    const Sample b = fills ? leaf(1, 1) : tree(std::ssize(at_rows), std::ssize(at_cols), depth);
    Dense entries = a.entries;
    for (Index i = 0; i < std::ssize(at_rows); ++i) {
      for (Index j = 0; j < std::ssize(at_cols); ++j) {
        entries =
            times(identity(std::max(entries.rows(), at_rows[i] + 1), entries.rows()), entries);
        entries(at_rows[i], at_cols[j]) = fills ? b.entries(0, 0) : b.entries(i, j);
      }
    }
    return {assign(a.op, at_rows, at_cols, b.op), entries,
            a.scale + (b.scale * static_cast<double>(rows + cols))};
  }

  Sample scaled(Index rows, Index cols, int depth) {
    const Sample a = tree(rows, cols, depth);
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

  template <bool SplitRows, bool SplitCols>
  Sample blocks(Index rows, Index cols, int depth) {
    const Index top = SplitRows ? first_share(rows, cols) : rows;
    const Index left = SplitCols ? first_share(cols, top) : cols;
    const Sample a = tree(top, left, depth);
    const Sample b = tree(SplitRows ? rows - top : rows, SplitCols ? cols - left : cols, depth);
    const double scale = a.scale + b.scale;
    if (!SplitRows) return {hcat({a.op, b.op}), side_by_side(a.entries, b.entries), scale};
    if (!SplitCols) return {vcat(a.op, b.op), stacked(a.entries, b.entries), scale};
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
    const std::vector<Index> kept_rows = random_indices(rows, n, random_);
    const std::vector<Index> kept_cols = random_indices(cols, n, random_);
    return {submatrix(a.op, kept_rows, kept_cols),
            times(times(selection(n, kept_rows), a.entries), selection(n, kept_cols).transpose()),
            a.scale * static_cast<double>(std::max({rows, cols, Index{1}}))};
  }

  Random random_;
  Tally& tally_;
};

}  // namespace

std::size_t combinator_count() { return TreeMaker::combinators().size(); }

Sample random_tree(int seed, Tally& tally) {
  TreeMaker maker(seed, tally);
  const Index rows = maker.size() * (1 + (seed % 2));
  const Index cols = seed % 3 == 0 ? rows : maker.size() * (1 + (seed % 5 / 3));
  return maker.tree(rows, cols, 1 + (seed / 7 % 4));
}

}  // namespace sparsop::test
