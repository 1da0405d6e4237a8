#include <cmath>

#include <sparsop/base/array.hpp>

namespace sparsop {

Index Array::rows() const {
  return visit([](const auto& values) { return values.rows(); });
}

Index Array::cols() const {
  return visit([](const auto& values) { return values.cols(); });
}

template <class T>
Matrix<T> Array::matrix() const {
  return visit([]<class Stored>(const Matrix<Stored>& values) -> Matrix<T> {
    if constexpr (ComplexScalar<Stored> && RealScalar<T>) {
      detail::fail("a complex {} x {} array was given where a real one is needed", values.rows(),
                   values.cols());
    } else {
      return values.template cast<T>();
    }
  });
}

template <class T>
Vector<T> Array::vector() const {
  const Matrix<T> values = matrix<T>();
  return In<T>(values.data(), values.size());
}

template <class T>
void detail::require_finite(std::string_view what, InBlock<T> values) {
  for (Index j = 0; j < values.cols; ++j) {
    for (Index i = 0; i < values.rows; ++i) {
      const Complex entry = values.col(j)[i];
      if (std::isfinite(entry.real()) && std::isfinite(entry.imag())) continue;
      const bool is_nan = std::isnan(entry.real()) || std::isnan(entry.imag());
      fail("{} holds {} at {} (counting from 0)", what, is_nan ? "NaN" : "an infinite value",
           values.cols == 1 ? fmt::format("entry {}", i) : fmt::format("row {}, column {}", i, j));
    }
  }
}

void detail::require_finite(std::string_view what, const Array& values) {
  values.visit(
      [&]<class T>(const Matrix<T>& stored) { require_finite<T>(what, block_of(stored)); });
}

#define SPARSOP_INSTANTIATE(T)                 \
  template Matrix<T> Array::matrix<T>() const; \
  template Vector<T> Array::vector<T>() const; \
  template void detail::require_finite<T>(std::string_view, InBlock<T>);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop
