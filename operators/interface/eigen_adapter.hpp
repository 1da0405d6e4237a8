// Lets Eigen's iterative solvers and Spectra's eigensolvers work on an operator:
//
//     const EigenOperator<double> adapted(A);
//     Eigen::ConjugateGradient<EigenOperator<double>, Eigen::Lower | Eigen::Upper,
//                              EigenPreconditioner> solver(adapted);
//     Eigen::VectorXd x = solver.solve(b);
#pragma once

#include <optional>
#include <utility>

#include <Eigen/SparseCore>

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop {
template <Scalar T>
class EigenOperator;
}  // namespace sparsop

/// Eigen treats a matrix-free operator as a sparse matrix that it never looks into.
template <class T>
struct Eigen::internal::traits<sparsop::EigenOperator<T>> : traits<SparseMatrix<T>> {};

namespace sparsop {

/// An operator on vectors of T. Eigen's solvers keep a reference, so it must outlive them.
template <Scalar T>
class EigenOperator : public Eigen::EigenBase<EigenOperator<T>> {
 public:
  using Scalar = T;
  using RealScalar = RealOf<T>;
  using StorageIndex = int;
  static constexpr int ColsAtCompileTime = Eigen::Dynamic;
  static constexpr int MaxColsAtCompileTime = Eigen::Dynamic;
  static constexpr bool IsRowMajor = false;

  explicit EigenOperator(Operator op) : op_(std::move(op)) {
    if (!ComplexScalar<T> && op_.is_complex()) {
      detail::fail_real_output(detail::Access::describe(op_));
    }
  }

  Index rows() const { return is_adjoint_ ? op_.cols() : op_.rows(); }
  Index cols() const { return is_adjoint_ ? op_.rows() : op_.cols(); }
  EigenOperator adjoint() const {
    EigenOperator result = *this;
    result.is_adjoint_ = !is_adjoint_;
    return result;
  }

  /// Computed at once.
  template <class X>
  auto operator*(const Eigen::MatrixBase<X>& x) const {
    Eigen::Matrix<T, Eigen::Dynamic, X::ColsAtCompileTime> y(rows(), x.cols());
    apply(x, y);
    return y;
  }

  /// The product as Spectra asks for it.
  void perform_op(const T* x, T* y) const { apply(In<T>(x, cols()), Out<T>(y, rows())); }

 private:
  template <class X, class Y>
  void apply(const X& x, Y&& y) const {
    is_adjoint_ ? op_.apply_adjoint(x, y) : op_.apply(x, y);
  }

  Operator op_;
  bool is_adjoint_ = false;
};

/// An operator that approximates the inverse, as the preconditioner of one of Eigen's solvers:
/// solver.preconditioner() = EigenPreconditioner(M). By default it is the identity.
class EigenPreconditioner {
 public:
  EigenPreconditioner() = default;
  explicit EigenPreconditioner(Operator approximate_inverse)
      : op_(std::move(approximate_inverse)) {}

  template <class X>
  typename X::PlainObject solve(const Eigen::MatrixBase<X>& x) const {
    typename X::PlainObject y = x;
    if (op_) op_->apply(x, y);
    return y;
  }

  /// Eigen offers the system's matrix, from which there is nothing to learn.
  template <class System>
  void compute(const System& /*unused*/) {}
  static Eigen::ComputationInfo info() { return Eigen::Success; }

 private:
  std::optional<Operator> op_;
};

}  // namespace sparsop
