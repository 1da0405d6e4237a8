#include <algorithm>

#include <sparsop/base/random.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/derived/indexing.hpp>
#include <sparsop/operators/interface/analysis.hpp>
#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/matrices/matrix.hpp>

namespace sparsop::detail {
namespace {

/// The rows or the columns that an assignment touches.
struct Selection {
  Selection(std::string_view unit, const IndexList& list, Index old_extent)
      : extent(std::max(old_extent, list.extent())), chosen(restriction(extent, list)) {
    const IndexList rest = complement("assign", list, extent);
    require(rest.size() + list.size() == extent, "assign: a {} index repeats", unit);
    others = mask(extent, rest);
  }
  Index size() const { return chosen.rows(); }
  bool is_all() const { return size() == extent; }

  Index extent;
  Operator chosen;
  /// Zeroes the chosen entries.
  Operator others = zeros(0);
};

Operator transposed(const Operator& A) { return adjoint(A); }

template <Scalar T>
Operator stored_copy(const Operator& A) {
  if (A.cols() <= A.rows()) return matrix(dense<T>(A));
  return transposed(matrix(dense<T>(transposed(A))));
}

/// A with zeros in the selection. The plain formula applies A twice, so k assignments in a row
/// would cost 2^k products. A small selection is therefore computed once and subtracted, unless it
/// outweighs the rest so far that the difference would be rounding error.
Operator cleared(const Operator& A, const Selection& rows, const Selection& cols) {
  if (cols.is_all()) return product({rows.others, A});
  if (rows.is_all()) return product({A, cols.others});
  const Operator chosen_rows = product({transposed(rows.chosen), rows.chosen});
  Operator plain = sum({product({rows.others, A}), product({chosen_rows, A, cols.others})});

  constexpr Index most_products = 64;
  constexpr double most_cancellation = 100;
  const Index most_entries = std::max<Index>(4 * (A.rows() + A.cols()), 4096);
  if (std::min(rows.size(), cols.size()) > most_products) return plain;
  if (rows.size() * cols.size() > most_entries) return plain;
  const Operator block = product({rows.chosen, A, transposed(cols.chosen)});
  const Operator old = product(
      {transposed(rows.chosen),
       A.is_complex() ? stored_copy<Complex>(block) : stored_copy<double>(block), cols.chosen});
  const Vector<Complex> probe = Random(0).normal_vector<Complex>(A.cols());
  if (safe_norm(A.range(), old * probe) > most_cancellation * safe_norm(A.range(), plain * probe))
    return plain;
  return sum({A, -old});
}

}  // namespace

Operator replaced(const Operator& A, const IndexList& rows, const IndexList& cols,
                  const Operator& B) {
  for (const Operator& op : {A, B}) {
    if (op.structure().real_linear) {
      fail("assign: {} is linear only over the reals, so it has no entries", short_name(op));
    }
  }
  const bool fills = B.rows() == 1 && B.cols() == 1;
  if (!fills && (B.rows() != rows.size() || B.cols() != cols.size())) {
    fail("assign: the selection is {} x {} but {} is {} x {}", rows.size(), cols.size(),
         short_name(B), B.rows(), B.cols());
  }
  const Selection in_rows("row", rows, A.rows());
  const Selection in_cols("column", cols, A.cols());
  if (rows.size() == 0 || cols.size() == 0) return A;

  std::vector<Operator> placed{transposed(in_rows.chosen), B, in_cols.chosen};
  if (fills) placed = {placed[0], ones(rows.size(), 1), B, ones(1, cols.size()), placed[2]};
  if (in_rows.is_all() && in_cols.is_all() && !A.is_complex()) return product(placed);
  const bool grows = in_rows.extent > A.rows() || in_cols.extent > A.cols();
  const Operator enlarged =
      grows ? product({eye(in_rows.extent, A.rows()), A, eye(A.cols(), in_cols.extent)}) : A;
  return sum({cleared(enlarged, in_rows, in_cols), product(placed)});
}

}  // namespace sparsop::detail
