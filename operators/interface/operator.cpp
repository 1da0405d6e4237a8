#include <sparsop/base/memory.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {
namespace {

template <Scalar T>
Array multiply_columns(const Operator& A, const Array& x, Index columns) {
  require_memory("the product",
                 static_cast<double>(A.rows()) * static_cast<double>(columns) * sizeof(T));
  const Vector<T> entries = x.vector<T>();
  Matrix<T> y(A.rows(), columns);
  A.apply(Eigen::Map<const Matrix<T>>(entries.data(), A.cols(), columns), y);
  return Array::owning(std::move(y), x.is_flat());
}

}  // namespace

Array multiply_array(const Operator& A, const Array& x) {
  const Shape shape = x.shape();
  const bool is_columns = shape.size() <= 2 && x.rows() == A.cols();
  if (!is_columns && shape != A.input_shape()) {
    fail("apply: {} has {} columns{} but the input is {}", short_name(A), A.cols(),
         shape_note(A.domain()), shape_text(shape));
  }
  const Index columns = is_columns ? x.cols() : 1;
  const auto multiply = [&]<class Real>(Real /*precision*/) {
    return A.is_complex() || x.is_complex() ? multiply_columns<std::complex<Real>>(A, x, columns)
                                            : multiply_columns<Real>(A, x, columns);
  };
  Array y = x.is_single() ? multiply(float{}) : multiply(double{});
  if (is_columns) return y;
  return std::move(y).reshaped(A.output_shape());
}

}  // namespace sparsop::detail
