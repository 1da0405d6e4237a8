// The polymorphic interface, and the handle through which solvers see every operator.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include <sparsop/operators/interface/expression.hpp>

namespace sparsop {

struct PseudoInverse;

namespace detail {

template <class Derived>
std::true_type derives_from_eigen(const Eigen::EigenBase<Derived>*);
std::false_type derives_from_eigen(...);

/// A dense or sparse Eigen matrix, or an expression of them.
template <class M>
concept EigenMatrix = decltype(derives_from_eigen(std::declval<std::remove_cvref_t<M>*>()))::value;

/// The entries as an operator stores them, in a Matrix or a Sparse of one of the four scalars.
template <EigenMatrix M>
auto entries_to_store(M&& entries) {
  using Given = std::remove_cvref_t<M>;
  using S = StoredScalar<typename Given::Scalar>;
  if constexpr (std::same_as<typename Given::StorageKind, Eigen::Sparse>) {
    return Sparse<S>(entries.template cast<S>());
  } else if constexpr (std::same_as<typename Given::Scalar, S>) {
    return Matrix<S>(std::forward<M>(entries));
  } else {
    return Matrix<S>(entries.template cast<S>());
  }
}

/// The root of the operator hierarchy: a signature, a description, and a kernel for each scalar.
class OperatorInterface {
 public:
  explicit OperatorInterface(Signature signature) : signature_(std::move(signature)) {}
  virtual ~OperatorInterface() = default;

  const Signature& signature() const { return signature_; }
  virtual Description describe() const = 0;
  virtual std::optional<PseudoInverse> pseudo_inverse() const = 0;
  virtual void run(Action action, InBlock<float> x, OutBlock<float> y) const = 0;
  virtual void run(Action action, InBlock<double> x, OutBlock<double> y) const = 0;
  virtual void run(Action action, InBlock<std::complex<float>> x,
                   OutBlock<std::complex<float>> y) const = 0;
  virtual void run(Action action, InBlock<Complex> x, OutBlock<Complex> y) const = 0;

 private:
  Signature signature_;
};

/// The member of the hierarchy that holds an expression of type E.
template <class E>
class OperatorModel final : public OperatorInterface {
 public:
  explicit OperatorModel(E op) : OperatorInterface(Access::signature(op)), op_(std::move(op)) {}

  Description describe() const override { return Access::describe(op_); }
  std::optional<PseudoInverse> pseudo_inverse() const override;
#define SPARSOP_OVERRIDE_RUN(T)                                         \
  void run(Action action, InBlock<T> x, OutBlock<T> y) const override { \
    Access::run<T>(op_, action, x, y);                                  \
  }
  SPARSOP_FOR_EACH_SCALAR(SPARSOP_OVERRIDE_RUN)
#undef SPARSOP_OVERRIDE_RUN

 private:
  E op_;
};

using ModelPointer = std::shared_ptr<const OperatorInterface>;

template <class E>
ModelPointer make_model(E op) {
  return std::make_shared<const OperatorModel<E>>(std::move(op));
}

/// The model of matrix(entries). It is compiled in the library, so its leaf stays out of sight.
template <class S>
ModelPointer matrix_model(Matrix<S>&& entries);
template <class S>
ModelPointer matrix_model(Sparse<S>&& entries);

/// An expression that hands everything on to a model.
template <class Derived>
class Handle : public Node<Derived> {
 public:
  explicit Handle(ModelPointer model) : model_(std::move(model)) {}

 protected:
  const ModelPointer& model() const { return model_; }

 private:
  friend struct Access;
  friend class Node<Derived>;

  const Signature& make_signature() const { return model_->signature(); }
  Description make_description() const { return model_->describe(); }
  std::optional<PseudoInverse> make_pseudo_inverse() const;
  template <class T>
  void run_kernel(Action action, InBlock<T> x, OutBlock<T> y) const {
    model_->run(action, x, y);
  }

  ModelPointer model_;
};

/// An Eigen matrix that stands where an operator is expected.
template <bool ComplexValued>
class MatrixOperand : public Handle<MatrixOperand<ComplexValued>> {
 public:
  static constexpr bool complex_valued = ComplexValued;
  using Handle<MatrixOperand>::Handle;
  using Handle<MatrixOperand>::model;
};

template <bool ComplexValued>
ModelPointer make_model(const MatrixOperand<ComplexValued>& op) {
  return op.model();
}

}  // namespace detail

/// What may stand wherever an operator is expected. An Eigen matrix is copied, or moved.
template <class A>
concept Operand = OperatorExpression<A> || detail::EigenMatrix<A>;

namespace detail {

template <Operand A>
auto as_expression(A&& operand) {
  if constexpr (OperatorExpression<A>) {
    return std::forward<A>(operand);
  } else {
    return MatrixOperand<ComplexScalar<typename std::remove_cvref_t<A>::Scalar>>(
        matrix_model(entries_to_store(std::forward<A>(operand))));
  }
}

template <Operand A>
using ExpressionOf = decltype(as_expression(std::declval<A>()));

}  // namespace detail

/// Any operator, as a cheap, immutable, shared value. Every expression and Eigen matrix converts
/// to it. Its type does not say whether it is complex, so a complex one must be given complex
/// vectors.
class Operator : public detail::Handle<Operator> {
 public:
  static constexpr bool complex_valued = false;

  template <class A>
    requires(!std::same_as<std::remove_cvref_t<A>, Operator> && Operand<A>)
  Operator(A&& operand)
      : Handle(detail::make_model(detail::as_expression(std::forward<A>(operand)))) {}
};

namespace detail {
/// A x for an array x of A's input shape, for a flat x, or for the columns of a matrix.
Array multiply_array(const Operator& A, const Array& x);
}  // namespace detail

/// A x for an array with any number of axes, in its precision. It is complex if A or x is. An x of
/// A's input shape gives an array of the output shape.
template <OperatorExpression E, std::same_as<Array> X>
Array operator*(const E& op, const X& x) {
  return detail::multiply_array(op, x);
}

/// The Moore-Penrose inverse of an operator A, with what it takes to combine it with others.
struct PseudoInverse {
  Operator op;
  /// A op = I, exactly when the rows of A are linearly independent.
  bool independent_rows = false;
  /// op A = I.
  bool independent_columns = false;

  bool is_inverse() const { return independent_rows && independent_columns; }
  /// For an operator that is invertible.
  static PseudoInverse inverse(Operator op) { return {std::move(op), true, true}; }
};

namespace detail {

template <class Derived>
std::optional<PseudoInverse> Handle<Derived>::make_pseudo_inverse() const {
  return model_->pseudo_inverse();
}

template <class E>
std::optional<PseudoInverse> OperatorModel<E>::pseudo_inverse() const {
  return Access::pseudo_inverse(op_);
}

/// The operator's formula, cut to a length that suits a message.
inline std::string short_name(const Operator& op) { return short_formula(Access::describe(op)); }

}  // namespace detail
}  // namespace sparsop

// Says that the library holds the handle's kernels for this type, so no other file compiles them.
#ifdef SPARSOP_DEFINE_MODELS
#define SPARSOP_COMPILED_MODEL(...) template detail::ModelPointer detail::make_model(__VA_ARGS__)
#else
#define SPARSOP_COMPILED_MODEL(...) \
  extern template detail::ModelPointer detail::make_model(__VA_ARGS__)
#endif
