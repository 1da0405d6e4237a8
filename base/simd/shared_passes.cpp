#include <sparsop/base/simd/vector_kernels.hpp>
#include <sparsop/base/threads.hpp>

namespace sparsop::detail {

template <Scalar T>
double shared_dot(const T* x, const T* y, Index n) {
  return sum_over_ranges(n, reals_per_entry<T>, [&](Index first, Index end) {
    return vector_kernels<T>().dot(x + first, y + first, end - first);
  });
}

template <Scalar T>
Moduli shared_moduli(const T* x, Index n) {
  return sum_over_ranges(n, reals_per_entry<T> * reals_per_entry<T>, [&](Index first, Index end) {
    return vector_kernels<T>().moduli(x + first, end - first);
  });
}

template <Scalar T>
Thresholded shared_shrink(const T* x, Index n, double amount, T* y) {
  return sum_over_ranges(n, 2 * reals_per_entry<T>, [&](Index first, Index end) {
    return vector_kernels<T>().shrink(x + first, end - first, amount, y + first);
  });
}

template <Scalar T>
Thresholded shared_garrote(const T* x, Index n, double amount, T* y) {
  return sum_over_ranges(n, 2 * reals_per_entry<T>, [&](Index first, Index end) {
    return vector_kernels<T>().garrote(x + first, end - first, amount, y + first);
  });
}

template <Scalar T>
DegreesOfFreedom shared_degrees_of_freedom(const T* x, Index n, double threshold) {
  return sum_over_ranges(n, 2 * reals_per_entry<T>, [&](Index first, Index end) {
    return vector_kernels<T>().degrees_of_freedom(x + first, end - first, threshold);
  });
}

#define SPARSOP_INSTANTIATE(T)                                                            \
  template DegreesOfFreedom shared_degrees_of_freedom<T>(const T*, Index, double);        \
  template Thresholded shared_garrote<T>(const T*, Index, double, std::add_pointer_t<T>); \
  template double shared_dot<T>(const T*, const T*, Index);                               \
  template Moduli shared_moduli<T>(const T*, Index);                                      \
  template Thresholded shared_shrink<T>(const T*, Index, double, std::add_pointer_t<T>);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
