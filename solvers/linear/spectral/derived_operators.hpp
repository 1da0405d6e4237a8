// The operators that a search for eigenvalues works on. The solvers cannot see the algebra.
#pragma once

#include <algorithm>
#include <string>
#include <utility>

#include <sparsop/operators/interface/facade.hpp>
#include <sparsop/solvers/linear/spectral/basis.hpp>

namespace sparsop::detail {

/// A'A / unit^2, where a unit near |A| keeps it within the range of a double.
class Gram : public Facade<Gram> {
 public:
  Gram(const Operator& A, double unit) : Facade(short_name(A), A), unit_(unit) {}

  Index rows() const { return cols(); }
  Space range() const { return domain(); }
  static Structure structure() { return {}; }
  static std::optional<PseudoInverse> pseudo_inverse() { return std::nullopt; }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    const Scratch<T> Ax(inner().rows(), x.cols);
    Facade::multiply_block<T>(x, Ax.block());
    scale_block<T>(1 / unit_, Ax.block(), Ax.block());
    Facade::multiply_adjoint_block<T>(Ax.block(), y);
    scale_block<T>(1 / unit_, y, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    multiply_block(y, x);
  }

 private:
  double unit_;
};

/// A - shift I
class Shifted : public Facade<Shifted> {
 public:
  Shifted(const Operator& A, Complex shift)
      : Facade(short_name(A) + " - shift I", A), shift_(shift) {}

  bool is_complex() const { return inner().is_complex() || shift_.imag() != 0; }
  static Structure structure() { return {}; }
  static std::optional<PseudoInverse> pseudo_inverse() { return std::nullopt; }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    scale_block<T>(-shift_, x, y);
    Access::run<T>(inner(), {.add = true}, x, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    scale_block<T>(-std::conj(shift_), y, x);
    Access::run<T>(inner(), {.adjoint = true, .add = true}, y, x);
  }

 private:
  Complex shift_;
};

/// P (factor B + offset I) P on real vectors, where P projects out a basis.
class Deflated : public TestedLeaf<Deflated> {
 public:
  static constexpr bool real_kernels = true;

  Deflated(Operator B, double factor, double offset, const Basis& basis)
      : B_(std::move(B)), factor_(factor), offset_(offset), basis_(&basis) {}

  Index rows() const { return (basis_->zero().is_complex() ? 2 : 1) * B_.rows(); }
  Index cols() const { return rows(); }
  std::string name() const { return short_name(B_); }

  template <class Real>
  void multiply_block(InBlock<Real> x, OutBlock<Real> y) const {
    run_converted<double, Real>(x, y, [&](auto in, auto out) { run(false, in, out); });
  }
  template <class Real>
  void multiply_adjoint_block(InBlock<Real> y, OutBlock<Real> x) const {
    run_converted<double, Real>(y, x, [&](auto in, auto out) { run(true, in, out); });
  }

 private:
  void run(bool adjoint, InBlock<double> x, OutBlock<double> y) const {
    WorkVector v = basis_->zero();
    WorkVector Bv = v;
    for (Index j = 0; j < x.cols; ++j) {
      reals_of(v) = x.col(j);
      basis_->deflate(v);
      adjoint ? detail::multiply_adjoint(B_, v, Bv) : detail::multiply(B_, v, Bv);
      v = offset_ * v + factor_ * Bv;
      basis_->deflate(v);
      y.col(j) = reals_of(v);
    }
  }

  Operator B_;
  double factor_;
  double offset_;
  const Basis* basis_;
};

}  // namespace sparsop::detail
