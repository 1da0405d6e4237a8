#pragma once

#include <vector>

#include <sparsop/solvers/engine/search.hpp>

namespace sparsop::detail {

/// The factors Q R of chosen columns of A, kept up to date as columns come and go. With k columns
/// of m rows it holds m k numbers, and each function costs O(m k).
template <Scalar T>
class ColumnBasis {
 public:
  /// The columns are those of A for one measurement vector, or of the whole stacked problem.
  ColumnBasis(Run& run, Index rows, Index cols);

  Index size() const { return std::ssize(chosen_); }
  const std::vector<Index>& chosen() const { return chosen_; }

  /// Appends column j, with one product. Returns false if it depends on the others.
  bool add(Index j);
  void remove(Index position);

  /// Q'v. What is left in v is orthogonal to the columns.
  Vector<T> split(Vector<T>& v) const;
  /// Q z
  void expand(const Vector<T>& z, Vector<T>& v) const;
  /// Solves R x = z, and R'x = z.
  Vector<T> solve(Vector<T> z) const;
  Vector<T> solve_adjoint(Vector<T> z) const;
  /// Writes the coefficients at the chosen places of x, and zeros elsewhere.
  void scatter(const Vector<T>& coefficients, Out<T> x) const;

 private:
  InBlock<T> basis() const { return {q_.data(), column_.size(), size(), column_.size()}; }

  Run& run_;
  WorkVector unit_;
  WorkVector column_;
  std::vector<Index> chosen_;
  /// By columns. Those of R stop at the diagonal.
  std::vector<T> q_;
  std::vector<std::vector<T>> r_;
};

}  // namespace sparsop::detail
