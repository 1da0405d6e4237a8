#pragma once

#include <initializer_list>
#include <memory>
#include <string>

#include <sparsop/base/array.hpp>
#include <sparsop/base/stored.hpp>
#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

/// y[i] = d[i] x[i].
template <Scalar S>
class Diagonal : public detail::TestedLeaf<Diagonal<S>> {
 public:
  static constexpr bool complex_valued = ComplexScalar<S>;

  /// The name defaults to "diag(n)", and the shape to a flat one.
  explicit Diagonal(Vector<S> entries, std::string name = {}, const Shape& shape = {});

  Index rows() const { return entries_->values().size(); }
  Index cols() const { return rows(); }
  Space range() const { return space_; }
  Space domain() const { return space_; }
  std::string name() const { return name_; }
  Structure structure() const { return structure_; }
  std::optional<PseudoInverse> pseudo_inverse() const;

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    y = entries<T>().cwiseProduct(x);
  }
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    x = entries<T>().conjugate().cwiseProduct(y);
  }
  template <class T>
  void multiply_add(In<T> x, Out<T> y) const {
    y += entries<T>().cwiseProduct(x);
  }
  template <class T>
  void multiply_adjoint_add(In<T> y, Out<T> x) const {
    x += entries<T>().conjugate().cwiseProduct(y);
  }

 private:
  template <class T>
  const auto& entries() const {
    return entries_->template in_precision_of<T>();
  }

  std::shared_ptr<const detail::Stored<Vector, S>> entries_;
  Space space_;
  std::string name_;
  Structure structure_;
};

namespace detail {
/// The shape of the arrays that such entries multiply. One row or column is a flat vector.
Shape diagonal_shape(Shape entries);
}  // namespace detail

/// Multiplies a vector or an image by a copy of these entries, one by one.
template <NumericData D>
auto diag(const D& entries) {
  using S = detail::StoredScalar<detail::ScalarOf<D>>;
  const auto& values = detail::as_eigen(entries);
  return Diagonal<S>(values.template cast<S>().reshaped(), {},
                     detail::diagonal_shape({values.rows(), values.cols()}));
}

/// The same for an array with any number of axes.
Operator diag(const Array& entries);

inline Diagonal<double> diag(std::initializer_list<double> entries) {
  return Diagonal<double>(In<double>(entries.begin(), std::ssize(entries)));
}

SPARSOP_COMPILED_MODEL(Diagonal<double>);
SPARSOP_COMPILED_MODEL(Diagonal<Complex>);

}  // namespace sparsop
