// Operators that their size alone defines: eye, zeros and ones.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

namespace detail {

/// A real leaf whose adjoint is the same formula with the sizes exchanged.
template <class Derived>
class ConstantLeaf : public TestedLeaf<Derived> {
 public:
  ConstantLeaf(Index rows, Index cols) : rows_(rows), cols_(cols) {
    require(rows >= 0 && cols >= 0, "{}: the size {} x {} is negative", Derived::label, rows, cols);
  }
  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  std::string name() const {
    return rows_ == cols_ ? fmt::format("{}({})", Derived::label, rows_)
                          : fmt::format("{}({}, {})", Derived::label, rows_, cols_);
  }

  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    Derived::multiply(y, x);
  }
  template <class T>
  void multiply_adjoint_add(In<T> y, Out<T> x) const {
    Derived::multiply_add(y, x);
  }

 private:
  Index rows_;
  Index cols_;
};

}  // namespace detail

/// Ones on the main diagonal: keeps the leading entries and pads with zeros.
class Eye : public detail::ConstantLeaf<Eye> {
 public:
  static constexpr const char* label = "eye";
  using ConstantLeaf::ConstantLeaf;

  Structure structure() const {
    Structure claims{.norm_bound = 1, .identity = rows() == cols()};
    if (rows() <= cols()) claims.row_gram = 1;
    if (cols() <= rows()) claims.column_gram = 1;
    return claims;
  }

  template <class T>
  static void multiply(In<T> x, Out<T> y) {
    const Index kept = std::min(x.size(), y.size());
    std::copy_n(x.data(), kept, y.data());
    y.tail(y.size() - kept).setZero();
  }
  template <class T>
  static void multiply_add(In<T> x, Out<T> y) {
    const Index kept = std::min(x.size(), y.size());
    y.head(kept) += x.head(kept);
  }
};

class Zeros : public detail::ConstantLeaf<Zeros> {
 public:
  static constexpr const char* label = "zeros";
  using ConstantLeaf::ConstantLeaf;

  static Structure structure() { return {.row_gram = 0, .column_gram = 0, .norm_bound = 0}; }

  template <class T>
  static void multiply(In<T> /*x*/, Out<T> y) {
    y.setZero();
  }
  template <class T>
  static void multiply_add(In<T> /*x*/, Out<T> /*y*/) {}
};

/// Every entry 1: y[i] = sum(x). O(rows + cols).
class Ones : public detail::ConstantLeaf<Ones> {
 public:
  static constexpr const char* label = "ones";
  using ConstantLeaf::ConstantLeaf;

  Structure structure() const {
    const double entries = static_cast<double>(rows()) * static_cast<double>(cols());
    Structure claims{.norm_bound = std::sqrt(entries)};
    if (rows() == 1) claims.row_gram = entries;
    if (cols() == 1) claims.column_gram = entries;
    return claims;
  }

  template <class T>
  static void multiply(In<T> x, Out<T> y) {
    y.setConstant(x.sum());
  }
  template <class T>
  static void multiply_add(In<T> x, Out<T> y) {
    y.array() += x.sum();
  }
};

inline Eye eye(Index rows, Index cols) { return {rows, cols}; }
inline Eye eye(Index n) { return {n, n}; }
inline Zeros zeros(Index rows, Index cols) { return {rows, cols}; }
inline Zeros zeros(Index n) { return {n, n}; }
inline Ones ones(Index rows, Index cols) { return {rows, cols}; }
inline Ones ones(Index n) { return {n, n}; }

SPARSOP_COMPILED_MODEL(Eye);
SPARSOP_COMPILED_MODEL(Zeros);
SPARSOP_COMPILED_MODEL(Ones);

}  // namespace sparsop
