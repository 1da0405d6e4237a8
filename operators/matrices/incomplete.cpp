// Incomplete factorisations in the given order (Saad, "Iterative Methods for Sparse Linear
// Systems", chapter 10). Eigen's versions reorder, rescale and fill in, so their factors are not
// the ILU(0) and IC(0) that users of MATLAB know.
#include <cmath>
#include <map>

#include <sparsop/operators/matrices/factors.hpp>

namespace sparsop::detail {
namespace {

template <Scalar S>
struct Triangles final : Factors<S> {
  void solve(bool adjoint, InBlock<S> b, OutBlock<S> x) const override {
    copy_block<S>(b, x);
    for (Index j = 0; j < x.cols; ++j) {
      Out<S> column = x.col(j);
      if (adjoint) {
        upper.adjoint().template triangularView<Eigen::Lower>().solveInPlace(column);
        lower.adjoint().template triangularView<Eigen::Upper>().solveInPlace(column);
      } else {
        lower.template triangularView<Eigen::Lower>().solveInPlace(column);
        upper.template triangularView<Eigen::Upper>().solveInPlace(column);
      }
    }
  }

  Sparse<S> lower;
  Sparse<S> upper;
};

/// Gaussian elimination a row at a time. Row i of each factor is kept as column i of its transpose.
template <Scalar S>
class Elimination {
 public:
  Elimination(const Sparse<S>& entries, const IncompleteOptions& options)
      : rows_(entries.transpose()),
        lower_rows_(entries.rows(), entries.rows()),
        upper_rows_(entries.rows(), entries.rows()),
        drop_tolerance_(options.drop_tolerance) {}

  /// Returns the pivot.
  S eliminate_row(Index i) {
    std::map<Index, S> row{{i, S(0)}};
    double norm = 0;
    for (Entry entry(rows_, i); entry; ++entry) {
      if (entry.value() != S(0)) row[entry.index()] = entry.value();
      norm = std::hypot(norm, std::abs(entry.value()));
    }
    const double negligible = drop_tolerance_.value_or(0) * norm;
    lower_rows_.startVec(i);
    auto next = row.begin();
    for (; next->first < i; ++next) {
      if (std::abs(next->second) < negligible) continue;
      lower_rows_.insertBack(next->first, i) = subtract_row(next->first, next->second, row);
    }
    lower_rows_.insertBack(i, i) = 1;
    upper_rows_.startVec(i);
    for (; next != row.end(); ++next) {
      const bool is_kept = next->first == i || std::abs(next->second) >= negligible;
      if (is_kept) upper_rows_.insertBack(next->first, i) = next->second;
    }
    return row[i];
  }

  void finish(Triangles<S>& factors) {
    lower_rows_.finalize();
    upper_rows_.finalize();
    factors.lower = lower_rows_.transpose();
    factors.upper = upper_rows_.transpose();
  }

 private:
  using Entry = typename Sparse<S>::InnerIterator;

  /// Removes `value` from column k of the row with row k of U. Returns the multiplier.
  S subtract_row(Index k, S value, std::map<Index, S>& row) const {
    Entry entry(upper_rows_, k);
    const S multiplier = value / entry.value();
    for (++entry; entry; ++entry) {
      if (drop_tolerance_ || row.contains(entry.index()))
        row[entry.index()] -= multiplier * entry.value();
    }
    return multiplier;
  }

  Sparse<S> rows_;
  Sparse<S> lower_rows_;
  Sparse<S> upper_rows_;
  std::optional<double> drop_tolerance_;
};

}  // namespace

template <class S>
Operator incompletely_factored(FactorKind method, const Sparse<S>& entries,
                               const IncompleteOptions& options) {
  const bool is_hermitian = method == FactorKind::cholesky;
  const char* who = is_hermitian ? "incomplete_cholesky" : "incomplete_lu";
  const Index n = entries.rows();
  require(n == entries.cols() && n > 0,
          "{}: the matrix must be square and not empty, but it is {} x {}", who, n, entries.cols());
  require(options.drop_tolerance.value_or(0) >= 0, "{}: the drop tolerance must be at least 0",
          who);
  checked_norm_bound(entries);

  Elimination<S> elimination(is_hermitian ? from_lower_triangle(who, entries) : entries, options);
  Vector<double> pivots(n);
  for (Index i = 0; i < n; ++i) {
    const S pivot = elimination.eliminate_row(i);
    pivots[i] = is_hermitian ? std::real(pivot) : std::abs(pivot);
    require(pivots[i] > 0, "{}: the pivot of row {} (counting from 0) is {}", who, i,
            is_hermitian ? "not positive" : "zero");
  }
  const auto factors = std::make_shared<Triangles<S>>();
  elimination.finish(*factors);
  if (is_hermitian) {  // U = D L' gives the factor sqrt(D) L'.
    for (Index j = 0; j < n; ++j) {
      for (typename Sparse<S>::InnerIterator entry(factors->upper, j); entry; ++entry) {
        entry.valueRef() /= std::sqrt(pivots[entry.row()]);
      }
    }
    factors->lower = factors->upper.adjoint();
  }
  return solving_operator<S>(fmt::format("{}({})", who, n), factors,
                             product_of_two(factors->lower, factors->upper),
                             {.max_refinements = 0});
}

template Operator incompletely_factored<double>(FactorKind, const Sparse<double>&,
                                                const IncompleteOptions&);
template Operator incompletely_factored<Complex>(FactorKind, const Sparse<Complex>&,
                                                 const IncompleteOptions&);

}  // namespace sparsop::detail
