#include <algorithm>

#include <sparsop/operators/base/blocks.hpp>

namespace sparsop::detail {

template <Scalar T>
void copy_block(InBlock<T> x, OutBlock<T> y) {
  for (Index j = 0; j < x.cols; ++j) std::copy_n(x.col(j).data(), x.rows, y.col(j).data());
}

template <Scalar From, Scalar To>
void convert_block(InBlock<From> x, OutBlock<To> y) {
  for (Index j = 0; j < x.cols; ++j) y.col(j) = x.col(j).template cast<To>();
}

template <ComplexScalar T>
void conjugate_block(InBlock<T> x, OutBlock<T> y) {
  for (Index j = 0; j < x.cols; ++j) y.col(j) = x.col(j).conjugate();
}

template <Scalar T>
void add_block(InBlock<T> x, OutBlock<T> y) {
  for (Index j = 0; j < x.cols; ++j) y.col(j) += x.col(j);
}

template <Scalar T>
void scale_block(Complex factor, InBlock<T> x, OutBlock<T> y) {
  for (Index j = 0; j < x.cols; ++j) {
    if constexpr (ComplexScalar<T>) {
      if (factor.imag() != 0) {
        // Spelled out: Eigen 3.4 broadcasts a complex<float> through a misaligned load.
        y.col(j) = x.col(j).unaryExpr([c = static_cast<T>(factor)](T v) {
          return T((c.real() * v.real()) - (c.imag() * v.imag()),
                   (c.real() * v.imag()) + (c.imag() * v.real()));
        });
        continue;
      }
    }
    y.col(j) = static_cast<RealOf<T>>(factor.real()) * x.col(j);
  }
}

template <ComplexScalar T>
void split_parts(InBlock<T> x, OutBlock<RealOf<T>> parts) {
  for (Index j = 0; j < x.cols; ++j) {
    parts.col(2 * j) = x.col(j).real();
    parts.col((2 * j) + 1) = x.col(j).imag();
  }
}

template <ComplexScalar T>
void join_parts(InBlock<RealOf<T>> parts, OutBlock<T> y) {
  for (Index j = 0; j < y.cols; ++j) {
    y.col(j).real() = parts.col(2 * j);
    y.col(j).imag() = parts.col((2 * j) + 1);
  }
}

#define SPARSOP_INSTANTIATE(T)                          \
  template void copy_block<T>(InBlock<T>, OutBlock<T>); \
  template void add_block<T>(InBlock<T>, OutBlock<T>);  \
  template void scale_block<T>(Complex, InBlock<T>, OutBlock<T>);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

template void convert_block(InBlock<float>, OutBlock<double>);
template void convert_block(InBlock<double>, OutBlock<float>);
template void convert_block(InBlock<std::complex<float>>, OutBlock<Complex>);
template void convert_block(InBlock<Complex>, OutBlock<std::complex<float>>);
template void conjugate_block(InBlock<Complex>, OutBlock<Complex>);
template void conjugate_block(InBlock<std::complex<float>>, OutBlock<std::complex<float>>);
template void split_parts<Complex>(InBlock<Complex>, OutBlock<double>);
template void join_parts<Complex>(InBlock<double>, OutBlock<Complex>);
template void split_parts<std::complex<float>>(InBlock<std::complex<float>>, OutBlock<float>);
template void join_parts<std::complex<float>>(InBlock<float>, OutBlock<std::complex<float>>);

}  // namespace sparsop::detail
