#pragma once

#include <algorithm>
#include <string>

#include <sparsop/base/shape.hpp>
#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

/// How 1 2 3 goes on past its ends. The names are NumPy's, but for `zero` and `periodic`.
enum class PadMode : char {
  /// 0 0 | 1 2 3 | 0 0
  zero,
  /// 2 1 | 1 2 3 | 3 2
  symmetric,
  /// 3 2 | 1 2 3 | 2 1
  reflect,
  /// 2 3 | 1 2 3 | 1 2
  periodic,
  /// 1 1 | 1 2 3 | 3 3
  edge,
};

/// Adds samples before and after a signal, any number of them; a negative number crops. The adjoint
/// adds each copy back to its source.
class Padding : public detail::TestedLeaf<Padding> {
 public:
  Padding(Index n, Index before, Index after, PadMode mode);

  Index rows() const { return before_ + n_ + after_; }
  Index cols() const { return n_; }
  std::string name() const;
  Structure structure() const;
  std::optional<PseudoInverse> pseudo_inverse() const;

  template <class T>
  void multiply(In<T> x, Out<T> y) const;
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const;

 private:
  /// The sample that position i of the endless signal copies.
  Index source(Index i) const;
  /// The rows from `first_own_` up to `last_own_` hold the signal itself.
  template <class Visitor>
  void for_each_added_row(const Visitor& visit) const;

  Index n_;
  Index before_;
  Index after_;
  PadMode mode_;
  Index first_own_ = 0;
  Index last_own_ = 0;
};

inline Padding pad(Index n, Index before, Index after, PadMode mode = PadMode::zero) {
  return {n, before, after, mode};
}

/// Pads every axis of an array, by its own amounts.
Operator padn(const Shape& shape, const Shape& before, const Shape& after,
              PadMode mode = PadMode::zero);

/// Grows or crops an array to a new shape at the far end of each axis, by symmetric padding.
Operator extension(const Shape& shape, const Shape& new_shape);

SPARSOP_COMPILED_MODEL(Padding);

}  // namespace sparsop
