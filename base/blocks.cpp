#include <algorithm>
#include <cmath>

#include <sparsop/base/blocks.hpp>
#include <sparsop/base/threads.hpp>

namespace sparsop::detail {
namespace {

/// Calls body(column, rows) on stretches that cover a block, where rows(v) is that stretch of v.
template <class T, class Body>
void for_each_stretch(Block<T> block, const Body& body) {
  for (Index j = 0; j < block.cols; ++j) {
    for_each_range(block.rows, sizeof(T) / 4, [&](Index first, Index end) {
      body(j, [&](auto v) { return decltype(v)(v.data() + first, end - first); });
    });
  }
}

template <class T>
void scale_in_double(Complex factor, InBlock<T> x, OutBlock<T> y) {
  for (Index j = 0; j < x.cols; ++j) {
    y.col(j) = x.col(j).unaryExpr([factor](T entry) {
      if constexpr (ComplexScalar<T>) {
        return static_cast<T>(factor * Complex(entry));
      } else {
        return static_cast<T>(factor.real() * entry);
      }
    });
  }
}

}  // namespace

template <class T>
void copy_block(InBlock<T> x, OutBlock<T> y) {
  for_each_stretch(x, [&](Index j, const auto& rows) {
    std::copy_n(rows(x.col(j)).data(), rows(x.col(j)).size(), rows(y.col(j)).data());
  });
}

template <class From, class To>
void convert_block(InBlock<From> x, OutBlock<To> y) {
  for (Index j = 0; j < x.cols; ++j) y.col(j) = x.col(j).template cast<To>();
}

template <class T>
void conjugate_block(InBlock<T> x, OutBlock<T> y) {
  for (Index j = 0; j < x.cols; ++j) y.col(j) = x.col(j).conjugate();
}

template <class T>
void add_block(InBlock<T> x, OutBlock<T> y) {
  for_each_stretch(x, [&](Index j, const auto& rows) { rows(y.col(j)) += rows(x.col(j)); });
}

template <class T>
void scale_block(Complex factor, InBlock<T> x, OutBlock<T> y) {
  if constexpr (std::same_as<RealOf<T>, float>) {
    // The factor may be beyond a float's range while its products with x are within it.
    const double size = std::max(std::abs(factor.real()), std::abs(factor.imag()));
    if (size != 0 && !std::isnormal(static_cast<float>(size))) return scale_in_double(factor, x, y);
  }
  for_each_stretch(x, [&](Index j, const auto& rows) {
    if constexpr (ComplexScalar<T>) {
      if (factor.imag() != 0) {
        // Spelled out: Eigen 3.4 broadcasts a complex<float> through a misaligned load.
        rows(y.col(j)) = rows(x.col(j)).unaryExpr([c = static_cast<T>(factor)](T v) {
          return T((c.real() * v.real()) - (c.imag() * v.imag()),
                   (c.real() * v.imag()) + (c.imag() * v.real()));
        });
        return;
      }
    }
    rows(y.col(j)) = static_cast<RealOf<T>>(factor.real()) * rows(x.col(j));
  });
}

template <class T>
void split_parts(InBlock<T> x, OutBlock<RealOf<T>> parts) {
  for_each_stretch(x, [&](Index j, const auto& rows) {
    rows(parts.col(2 * j)) = rows(x.col(j)).real();
    rows(parts.col((2 * j) + 1)) = rows(x.col(j)).imag();
  });
}

template <class T>
void join_parts(InBlock<RealOf<T>> parts, OutBlock<T> y) {
  for_each_stretch(y, [&](Index j, const auto& rows) {
    rows(y.col(j)).real() = rows(parts.col(2 * j));
    rows(y.col(j)).imag() = rows(parts.col((2 * j) + 1));
  });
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
