// Leaves that are other operators under a name of their own.
#pragma once

#include <string>
#include <utility>

#include <sparsop/operators/interface/leaf.hpp>
#include <sparsop/operators/interface/pseudo_inverse.hpp>

namespace sparsop::detail {

/// Hands everything but the name on to an inner operator.
template <class Derived>
class Facade : public Leaf<Derived> {
 public:
  Facade(std::string name, Operator inner) : name_(std::move(name)), inner_(std::move(inner)) {}

  Index rows() const { return inner_.rows(); }
  Index cols() const { return inner_.cols(); }
  Space range() const { return inner_.range(); }
  Space domain() const { return inner_.domain(); }
  std::string name() const { return name_; }
  bool is_complex() const { return Derived::complex_valued || inner_.is_complex(); }
  Structure structure() const { return inner_.structure(); }
  std::optional<PseudoInverse> pseudo_inverse() const { return direct_pseudo_inverse(inner_); }
  /// The inner operator still counts towards the limits on nesting and products, and may have an
  /// untested adjoint.
  Signature hidden_signature() const { return Access::signature(inner_); }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    Access::run<T>(inner_, {}, x, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    Access::run<T>(inner_, {.adjoint = true}, y, x);
  }

 protected:
  const Operator& inner() const { return inner_; }

 private:
  std::string name_;
  Operator inner_;
};

/// An operator under a new name. Unlike an Operator, it can say in its type that it is complex.
template <bool ComplexValued>
class Named : public Facade<Named<ComplexValued>> {
 public:
  static constexpr bool complex_valued = ComplexValued;
  using Facade<Named>::Facade;

  Capabilities capabilities() const { return Access::signature(this->inner()).capabilities; }
};

extern template ModelPointer make_model(Named<false>);
extern template ModelPointer make_model(Named<true>);

/// Gives an operator the type that says whether entries of type S are complex.
template <class S>
Named<ComplexScalar<S>> typed_for(const Operator& op) {
  return {op.name(), op};
}

}  // namespace sparsop::detail
