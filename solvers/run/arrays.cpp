#include <sparsop/solvers/run/arrays.hpp>

namespace sparsop::detail {

Array array_of(const WorkVector& v) {
  return v.visit([&]<class T>(const Vector<T>& entries) {
    return Array::owning(Matrix<T>(entries), true).reshaped(v.space().shape());
  });
}

WorkVector vector_from(const Array& values, const WorkVector& like) {
  return like.visit([&]<class T>(const Vector<T>& /*entries*/) {
    if constexpr (RealScalar<T>) {
      if (values.is_complex())
        return WorkVector(Vector<T>(values.vector<ComplexOf<T>>().real()), like.space());
    }
    return WorkVector(values.vector<T>(), like.space());
  });
}

}  // namespace sparsop::detail
