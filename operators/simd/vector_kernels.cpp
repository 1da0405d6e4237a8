#include <algorithm>
#include <array>
#include <tuple>

#include <sparsop/operators/simd/dispatch.hpp>
#include <sparsop/operators/simd/vector_kernels.hpp>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sparsop/operators/simd/vector_kernels.cpp"
#include <hwy/foreach_target.h>  // Includes this file again for each instruction set.
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace sparsop::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, survivor_padding>;
using Floats = hn::Rebind<float, Doubles>;
using Lanes = hn::Vec<Doubles>;
constexpr Doubles doubles;
constexpr Floats floats;

Index lane_count() { return static_cast<Index>(hn::Lanes(doubles)); }
double total(Lanes v) { return hn::GetLane(hn::SumOfLanes(doubles, v)); }

Lanes load(const double* x) { return hn::LoadU(doubles, x); }
Lanes load(const float* x) { return hn::PromoteTo(doubles, hn::LoadU(floats, x)); }
void store(Lanes v, double* x) { hn::StoreU(v, doubles, x); }
void store(Lanes v, float* x) { hn::StoreU(hn::DemoteTo(floats, v), floats, x); }

void load(const Complex* x, Lanes& re, Lanes& im) {
  hn::LoadInterleaved2(doubles, real_data(x), re, im);
}
void load(const std::complex<float>* x, Lanes& re, Lanes& im) {
  auto narrow_re = hn::Zero(floats);
  auto narrow_im = hn::Zero(floats);
  hn::LoadInterleaved2(floats, real_data(x), narrow_re, narrow_im);
  re = hn::PromoteTo(doubles, narrow_re);
  im = hn::PromoteTo(doubles, narrow_im);
}
void store(Lanes re, Lanes im, Complex* x) { hn::StoreInterleaved2(re, im, doubles, real_data(x)); }
void store(Lanes re, Lanes im, std::complex<float>* x) {
  hn::StoreInterleaved2(hn::DemoteTo(floats, re), hn::DemoteTo(floats, im), floats, real_data(x));
}

Lanes modulus(Lanes re, Lanes im) { return hn::Sqrt(hn::MulAdd(re, re, hn::Mul(im, im))); }

template <class T>
Lanes load_moduli(const T* x) {
  if constexpr (RealScalar<T>) {
    return hn::Abs(load(x));
  } else {
    auto re = hn::Zero(doubles);
    auto im = hn::Zero(doubles);
    load(x, re, im);
    return modulus(re, im);
  }
}

/// Calls `body` on each full vector of x, then on a copy of the rest padded with zeros.
template <class T, class Body>
HWY_INLINE void for_each_vector(T* x, Index n, const Body& body) {
  Index i = 0;
  for (; i + lane_count() <= n; i += lane_count()) body(x + i);
  if (i == n) return;
  std::array<std::remove_const_t<T>, survivor_padding> rest{};
  std::copy(x + i, x + n, rest.data());
  body(rest.data());
  if constexpr (!std::is_const_v<T>) std::copy_n(rest.data(), n - i, x + i);
}

template <class T>
double dot(const T* x, const T* y, Index n) {
  const auto* a = real_data(x);
  const auto* b = real_data(y);
  const Index length = n * reals_per_entry<T>;
  const Index step = lane_count();
  auto even = hn::Zero(doubles);  // Two sums hide the latency of the addition.
  auto odd = hn::Zero(doubles);
  Index i = 0;
  for (; i + (2 * step) <= length; i += 2 * step) {
    even = hn::MulAdd(load(a + i), load(b + i), even);
    odd = hn::MulAdd(load(a + i + step), load(b + i + step), odd);
  }
  double sum = total(hn::Add(even, odd));
  for (; i < length; ++i) sum += static_cast<double>(a[i]) * static_cast<double>(b[i]);
  return sum;
}

template <class T>
Moduli moduli(const T* x, Index n) {
  auto sum = hn::Zero(doubles);
  auto largest = hn::Zero(doubles);
  for_each_vector(x, n, [&](const T* entries) HWY_ATTR {
    const Lanes size = load_moduli(entries);
    sum = hn::Add(sum, size);
    largest = hn::Max(largest, size);
  });
  return {.sum = total(sum), .largest = hn::GetLane(hn::MaxOfLanes(doubles, largest))};
}

template <class T>
Survivors keep_above(const T* x, Index n, double threshold, double* kept) {
  const Lanes bar = hn::Set(doubles, threshold);
  auto sum = hn::Zero(doubles);
  std::size_t count = 0;
  for_each_vector(x, n, [&](const T* entries) HWY_ATTR {
    const Lanes size = load_moduli(entries);
    const auto survives = hn::Gt(size, bar);
    sum = hn::Add(sum, hn::IfThenElseZero(survives, size));
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    count += hn::CompressStore(size, survives, doubles, kept + count);
#else
    // Without the instruction, Highway 1.0 uses a table that GCC copies to the stack on each call.
    double* sizes = kept + count;
    store(size, sizes);
    for (Index lane = 0; lane < lane_count(); ++lane) {
      const double candidate = sizes[lane];
      kept[count] = candidate;
      count += candidate > threshold ? 1 : 0;
    }
#endif
  });
  return {.count = static_cast<Index>(count), .sum = total(sum)};
}

template <class T>
void shrink(T* x, Index n, double amount) {
  const Lanes bar = hn::Set(doubles, amount);
  for_each_vector(x, n, [&](T* entries) HWY_ATTR {
    if constexpr (RealScalar<T>) {
      const Lanes value = load(entries);
      store(hn::Sub(value, hn::Min(hn::Max(value, hn::Neg(bar)), bar)), entries);
    } else {
      auto re = hn::Zero(doubles);
      auto im = hn::Zero(doubles);
      load(entries, re, im);
      const Lanes size = modulus(re, im);
      const Lanes ratio = hn::IfThenElseZero(hn::Gt(size, bar), hn::Div(hn::Sub(size, bar), size));
      store(hn::Mul(re, ratio), hn::Mul(im, ratio), entries);
    }
  });
}

template <class... T>
std::tuple<VectorKernels<T>...> tables_for() {
  return {VectorKernels<T>{&dot<T>, &moduli<T>, &keep_above<T>, &shrink<T>}...};
}

auto vector_tables() { return tables_for<float, double, std::complex<float>, Complex>(); }

}  // namespace
}  // namespace sparsop::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sparsop::detail {

HWY_EXPORT(vector_tables);

template <Scalar T>
const VectorKernels<T>& vector_kernels() {
  static const auto kernels = std::get<VectorKernels<T>>(HWY_DYNAMIC_DISPATCH(vector_tables)());
  return kernels;
}

#define SPARSOP_INSTANTIATE(T) template const VectorKernels<T>& vector_kernels<T>();
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
#endif
