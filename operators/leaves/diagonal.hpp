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

  /// The name defaults to "diag(n)".
  explicit Diagonal(Vector<S> entries, std::string name = {});

  Index rows() const { return entries_->values().size(); }
  Index cols() const { return rows(); }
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
  std::string name_;
  Structure structure_;
};

/// The diagonal operator with a copy of these entries; a matrix is read column by column.
template <NumericData D>
auto diag(const D& entries) {
  using S = detail::StoredScalar<detail::ScalarOf<D>>;
  return Diagonal<S>(detail::as_eigen(entries).template cast<S>().reshaped());
}

inline Diagonal<double> diag(std::initializer_list<double> entries) {
  return Diagonal<double>(In<double>(entries.begin(), std::ssize(entries)));
}

SPARSOP_COMPILED_MODEL(Diagonal<double>);
SPARSOP_COMPILED_MODEL(Diagonal<Complex>);

}  // namespace sparsop
