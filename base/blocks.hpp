// Element-wise work on blocks, compiled once so that expression nodes stay light.
#pragma once

#include <sparsop/base/scratch.hpp>
#include <sparsop/base/types.hpp>

namespace sparsop::detail {

template <class T>
void copy_block(InBlock<T> x, OutBlock<T> y);

/// y = x, converted from one precision to the other.
template <class From, class To>
void convert_block(InBlock<From> x, OutBlock<To> y);

/// y = conj(x), where y may be x.
template <class T>
void conjugate_block(InBlock<T> x, OutBlock<T> y);

/// y += x
template <class T>
void add_block(InBlock<T> x, OutBlock<T> y);

/// y = factor x, where y may be x. The factor must be real if T is.
template <class T>
void scale_block(Complex factor, InBlock<T> x, OutBlock<T> y);

/// Column j of a complex block is columns 2j (real part) and 2j + 1 (imaginary part) of `parts`.
template <class T>
void split_parts(InBlock<T> x, OutBlock<RealOf<T>> parts);
template <class T>
void join_parts(InBlock<RealOf<T>> parts, OutBlock<T> y);

/// Lets a kernel that takes real blocks only serve any T: A(u + iv) = Au + iAv.
template <Scalar T, class RealKernel>
void run_on_real_parts(InBlock<T> x, OutBlock<T> y, const RealKernel& kernel) {
  if constexpr (RealScalar<T>) {
    kernel(x, y);
  } else {
    using Real = RealOf<T>;
    const Scratch<Real> x_parts(x.rows, 2 * x.cols);
    const Scratch<Real> y_parts(y.rows, 2 * y.cols);
    split_parts<T>(x, x_parts.block());
    kernel(InBlock<Real>(x_parts.block()), y_parts.block());
    join_parts<T>(y_parts.block(), y);
  }
}

/// Lets a kernel that takes blocks of S serve any T, which must be complex if S is.
template <Scalar S, Scalar T, class Kernel>
void run_converted(InBlock<T> x, OutBlock<T> y, const Kernel& kernel) {
  if constexpr (std::same_as<T, S>) {
    kernel(x, y);
  } else if constexpr (ComplexScalar<T> && RealScalar<S>) {
    run_on_real_parts<T>(x, y,
                         [&](auto in, auto out) { run_converted<S, RealOf<T>>(in, out, kernel); });
  } else {
    const Scratch<S> in(x.rows, x.cols);
    const Scratch<S> out(y.rows, y.cols);
    convert_block<T, S>(x, in.block());
    kernel(InBlock<S>(in.block()), out.block());
    convert_block<S, T>(out.block(), y);
  }
}

/// Lets a kernel that overwrites its output also add to y.
template <Scalar T, class Kernel>
void write_or_add(bool add, OutBlock<T> y, const Kernel& overwrite) {
  if (!add) {
    overwrite(y);
    return;
  }
  const Scratch<T> term(y.rows, y.cols);
  overwrite(term.block());
  add_block<T>(term.block(), y);
}

}  // namespace sparsop::detail
