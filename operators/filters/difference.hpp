// Finite differences with unit spacing. Each costs O(n).
#pragma once

#include <string>

#include <sparsop/base/shape.hpp>
#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

/// x[i+1] - x[i], x[i] - x[i-1] or (x[i+1] - x[i-1]) / 2.
enum class DifferenceScheme : char { forward, backward, centered };

/// What becomes of the differences that would reach past an end.
enum class Boundary : char {
  /// They are zero, so the output has the input's shape.
  zero,
  /// They are left out.
  valid,
  /// They wrap round.
  periodic,
  /// The end samples count as repeated. Only the centered scheme then differs from `zero`.
  reflect,
};

struct DifferenceOptions {
  Boundary boundary = Boundary::zero;
  DifferenceScheme scheme = DifferenceScheme::forward;
  /// For `gradient`.
  Axes axes{};
};

/// First differences along one axis of an array.
class Difference : public detail::TestedLeaf<Difference> {
 public:
  Difference(const Shape& shape, Index axis, const DifferenceOptions& options = {});

  Index rows() const { return axis_.inner * axis_.length_out * axis_.outer; }
  Index cols() const { return axis_.inner * axis_.length_in * axis_.outer; }
  Space range() const { return range_; }
  Space domain() const { return domain_; }
  std::string name() const { return name_; }
  Structure structure() const { return {.norm_bound = 2 * weight()}; }

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    y.setZero();
    multiply_add(x, y);
  }
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    x.setZero();
    multiply_adjoint_add(y, x);
  }
  template <class T>
  void multiply_add(In<T> x, Out<T> y) const;
  template <class T>
  void multiply_adjoint_add(In<T> y, Out<T> x) const;

 private:
  double weight() const { return 1.0 / static_cast<double>(ahead_ + behind_); }
  template <class Visitor>
  void for_each_run(const Visitor& visit) const;

  detail::Axis axis_;
  Boundary boundary_;
  /// Difference i is x[i + ahead] - x[i - behind], weighted.
  Index ahead_;
  Index behind_;
  Space range_;
  Space domain_;
  std::string name_;
};

inline Difference difference(Index n, const DifferenceOptions& options = {}) {
  return {{n}, 0, options};
}

inline Difference difference(const Shape& shape, Index axis,
                             const DifferenceOptions& options = {}) {
  return {shape, axis, options};
}

/// The differences along each chosen axis, by default all, one after another. Where there are
/// several, they are the last axis of the output. Its negative adjoint is the divergence.
Operator gradient(const Shape& shape, const DifferenceOptions& options = {});

/// The sum of x[i-1] - 2 x[i] + x[i+1] over the chosen axes, which is -gradient' gradient. Unless
/// the boundary is periodic, the end samples count as repeated.
Operator laplacian(const Shape& shape, Boundary boundary = Boundary::zero, const Axes& axes = {});

SPARSOP_COMPILED_MODEL(Difference);

}  // namespace sparsop
