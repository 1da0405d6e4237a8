#include <algorithm>
#include <array>
#include <cstdint>
#include <tuple>

#include <sparsop/base/simd/dispatch.hpp>
#include <sparsop/base/simd/vector_kernels.hpp>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sparsop/base/simd/vector_kernels.cpp"
#include <hwy/foreach_target.h>  // Includes this file again for each instruction set.
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace sparsop::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, partition_padding>;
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
HWY_INLINE void for_each_vector(const T* x, Index n, const Body& body) {
  Index i = 0;
  for (; i + lane_count() <= n; i += lane_count()) body(x + i);
  if (i == n) return;
  std::array<T, partition_padding> rest{};
  std::copy(x + i, x + n, rest.data());
  body(rest.data());
}

/// Like the function above, for a body(in, out) that writes y.
template <class T, class Body>
HWY_INLINE void for_each_vector(const T* x, Index n, T* y, const Body& body) {
  Index i = 0;
  for (; i + lane_count() <= n; i += lane_count()) body(x + i, y + i);
  if (i == n) return;
  std::array<T, partition_padding> rest{};
  std::copy(x + i, x + n, rest.data());
  body(rest.data(), rest.data());
  std::copy_n(rest.data(), n - i, y + i);
}

/// Two running sums that take turns, so that an addition need not wait for the previous one.
struct Sums {
  Lanes next;
  Lanes other;

  HWY_INLINE Sums() : next(hn::Zero(doubles)), other(next) {}
  HWY_INLINE void add(Lanes v) {
    const Lanes sum = hn::Add(next, v);
    next = other;
    other = sum;
  }
  HWY_INLINE double whole() const { return total(hn::Add(next, other)); }
};

template <class T>
double dot(const T* x, const T* y, Index n) {
  const auto* a = real_data(x);
  const auto* b = real_data(y);
  const Index length = n * reals_per_entry<T>;
  const Index step = lane_count();
  auto sum0 = hn::Zero(doubles);  // Four sums hide the latency of the addition.
  auto sum1 = sum0;
  auto sum2 = sum0;
  auto sum3 = sum0;
  Index i = 0;
  for (; i + (4 * step) <= length; i += 4 * step) {
    sum0 = hn::MulAdd(load(a + i), load(b + i), sum0);
    sum1 = hn::MulAdd(load(a + i + step), load(b + i + step), sum1);
    sum2 = hn::MulAdd(load(a + i + (2 * step)), load(b + i + (2 * step)), sum2);
    sum3 = hn::MulAdd(load(a + i + (3 * step)), load(b + i + (3 * step)), sum3);
  }
  for (; i + step <= length; i += step) sum0 = hn::MulAdd(load(a + i), load(b + i), sum0);
  double sum = total(hn::Add(hn::Add(sum0, sum1), hn::Add(sum2, sum3)));
  for (; i < length; ++i) sum += static_cast<double>(a[i]) * static_cast<double>(b[i]);
  return sum;
}

template <class T>
Moduli moduli(const T* x, Index n) {
  Sums sum;
  auto largest = hn::Zero(doubles);
  for_each_vector(x, n, [&](const T* entries) HWY_ATTR {
    const Lanes size = load_moduli(entries);
    sum.add(size);
    largest = hn::Max(largest, size);
  });
  return {.sum = sum.whole(), .largest = hn::GetLane(hn::MaxOfLanes(doubles, largest))};
}

/// Stores the chosen lanes side by side, and returns how many they are.
HWY_INLINE std::size_t pack(Lanes v, hn::Mask<Doubles> chosen, double* out) {
#if HWY_TARGET == HWY_AVX2
  // Highway 1.0 has such a table too, but GCC copies that one to the stack on each call.
  alignas(32) static constexpr auto orders = [] {
    std::array<std::array<std::int32_t, 8>, 16> table{};
    for (int bits = 0; bits < 16; ++bits) {
      for (int half = 0, place = 0; half < 8; ++half) {
        if (((bits >> (half / 2)) & 1) != 0) table[bits][place++] = half;
      }
    }
    return table;
  }();
  const hn::Repartition<float, Doubles> halves;
  std::uint8_t bits = 0;
  hn::StoreMaskBits(doubles, chosen, &bits);
  const auto order = hn::SetTableIndices(halves, orders[bits].data());
  store(hn::BitCast(doubles, hn::TableLookupLanes(hn::BitCast(halves, v), order)), out);
  return hn::CountTrue(doubles, chosen);
#else
  return hn::CompressStore(v, chosen, doubles, out);
#endif
}

template <class T>
Partition partition(const T* x, Index n, double low, double high, double* kept) {
  const Lanes floor = hn::Set(doubles, low);
  const Lanes ceiling = hn::Set(doubles, high);
  Sums sum_between;
  Sums sum_above;
  std::size_t count_between = 0;
  std::size_t count_above = 0;
  for_each_vector(x, n, [&](const T* entries) HWY_ATTR {
    const Lanes size = load_moduli(entries);
    const auto above = hn::Gt(size, ceiling);
    const auto between = hn::AndNot(above, hn::Gt(size, floor));
    sum_above.add(hn::IfThenElseZero(above, size));
    count_above += hn::CountTrue(doubles, above);
    sum_between.add(hn::IfThenElseZero(between, size));
    count_between += pack(size, between, kept + count_between);
  });
  return {{static_cast<Index>(count_between), sum_between.whole()},
          {static_cast<Index>(count_above), sum_above.whole()}};
}

template <class T>
Thresholded shrink(const T* x, Index n, double amount, T* y) {
  const Lanes bar = hn::Set(doubles, amount);
  const Lanes one = hn::Set(doubles, 1);
  Sums one_norm;
  Sums freedom;
  for_each_vector(x, n, y, [&](const T* in, T* out) HWY_ATTR {
    if constexpr (RealScalar<T>) {
      const Lanes value = load(in);
      const Lanes left = hn::Sub(value, hn::Min(hn::Max(value, hn::Neg(bar)), bar));
      store(left, out);
      one_norm.add(hn::Abs(left));
      freedom.add(hn::IfThenElseZero(hn::Gt(hn::Abs(value), bar), one));
    } else {
      auto re = hn::Zero(doubles);
      auto im = hn::Zero(doubles);
      load(in, re, im);
      const Lanes size = modulus(re, im);
      const auto survives = hn::Gt(size, bar);
      const Lanes ratio = hn::IfThenElseZero(survives, hn::Div(hn::Sub(size, bar), size));
      store(hn::Mul(re, ratio), hn::Mul(im, ratio), out);
      one_norm.add(hn::Mul(size, ratio));
      // The derivative is 1 along the entry, and the ratio across it.
      freedom.add(hn::IfThenElseZero(survives, hn::Add(one, ratio)));
    }
  });
  return {.one_norm = one_norm.whole(), .freedom = freedom.whole() / reals_per_entry<T>};
}

template <class T>
Thresholded garrote(const T* x, Index n, double amount, T* y) {
  const Lanes bar = hn::Set(doubles, amount);
  const Lanes one = hn::Set(doubles, 1);
  Sums one_norm;
  Sums freedom;
  for_each_vector(x, n, y, [&](const T* in, T* out) HWY_ATTR {
    const Lanes size = load_moduli(in);
    const auto survives = hn::Gt(size, bar);
    const Lanes share = hn::Div(bar, size);
    const Lanes ratio = hn::IfThenElseZero(survives, hn::NegMulAdd(share, share, one));
    one_norm.add(hn::Mul(size, ratio));
    // The derivative is 2 - ratio along the entry, and the ratio across it.
    if constexpr (RealScalar<T>) {
      store(hn::Mul(load(in), ratio), out);
      freedom.add(hn::IfThenElseZero(survives, hn::MulAdd(share, share, one)));
    } else {
      auto re = hn::Zero(doubles);
      auto im = hn::Zero(doubles);
      load(in, re, im);
      store(hn::Mul(re, ratio), hn::Mul(im, ratio), out);
      freedom.add(hn::IfThenElseZero(survives, one));
    }
  });
  return {.one_norm = one_norm.whole(), .freedom = freedom.whole()};
}

template <class T>
DegreesOfFreedom degrees_of_freedom(const T* x, Index n, double threshold) {
  constexpr double width = 0.2;
  const Lanes slope = hn::Set(doubles, 1 / (width * threshold));
  const Lanes offset = hn::Set(doubles, 0.5 - (1 / width));
  const Lanes zero = hn::Zero(doubles);
  const Lanes one = hn::Set(doubles, 1);
  Sums freedom;
  Sums decline;
  for_each_vector(x, n, [&](const T* entries) HWY_ATTR {
    const Lanes size = load_moduli(entries);
    const Lanes height = hn::MulAdd(size, slope, offset);
    const Lanes ramp = hn::Min(hn::Max(height, zero), one);
    const Lanes edge = hn::IfThenElseZero(hn::Eq(ramp, height), hn::Set(doubles, 1 / width));
    if constexpr (RealScalar<T>) {
      freedom.add(ramp);
      decline.add(edge);
    } else {
      const Lanes bar = hn::Set(doubles, threshold);
      const Lanes lost = hn::Div(bar, hn::Mul(hn::Set(doubles, 2), hn::Max(size, bar)));
      freedom.add(hn::Mul(ramp, hn::Sub(one, lost)));
      decline.add(hn::MulAdd(ramp, lost, hn::Mul(edge, hn::Sub(one, lost))));
    }
  });
  return {.freedom = freedom.whole(), .decline = decline.whole()};
}

// With no fused multiply-add, so that the result is the same on every processor.
template <RealScalar Real>
void combine(std::span<const Tap<Real>> taps, Index first, Index end, Real* y) {
  const hn::ScalableTag<Real> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  Index i = first;
  for (; i + (4 * lanes) <= end; i += 4 * lanes) {
    const auto term = [&](const Tap<Real>& tap, Index part) HWY_ATTR {
      return hn::Mul(hn::Set(tag, tap.weight), hn::LoadU(tag, tap.source + i + (part * lanes)));
    };
    auto sum0 = term(taps[0], 0);
    auto sum1 = term(taps[0], 1);
    auto sum2 = term(taps[0], 2);
    auto sum3 = term(taps[0], 3);
    for (const Tap<Real>& tap : taps.subspan(1)) {
      sum0 = hn::Add(sum0, term(tap, 0));
      sum1 = hn::Add(sum1, term(tap, 1));
      sum2 = hn::Add(sum2, term(tap, 2));
      sum3 = hn::Add(sum3, term(tap, 3));
    }
    hn::StoreU(sum0, tag, y + i);
    hn::StoreU(sum1, tag, y + i + lanes);
    hn::StoreU(sum2, tag, y + i + (2 * lanes));
    hn::StoreU(sum3, tag, y + i + (3 * lanes));
  }
  for (; i < end; ++i) {
    Real sum = taps[0].weight * taps[0].source[i];
    for (const Tap<Real>& tap : taps.subspan(1)) sum += tap.weight * tap.source[i];
    y[i] = sum;
  }
}

template <ComplexScalar T>
void combine(std::span<const Tap<T>> taps, Index first, Index end, T* y) {
  Index i = first;
  for (; i + lane_count() <= end; i += lane_count()) {
    auto sum_re = hn::Zero(doubles);
    auto sum_im = hn::Zero(doubles);
    for (const Tap<T>& tap : taps) {
      const auto a = hn::Set(doubles, tap.weight.real());
      const auto b = hn::Set(doubles, tap.weight.imag());
      auto re = hn::Zero(doubles);
      auto im = hn::Zero(doubles);
      load(tap.source + i, re, im);
      sum_re = hn::Add(sum_re, hn::Sub(hn::Mul(a, re), hn::Mul(b, im)));
      sum_im = hn::Add(sum_im, hn::Add(hn::Mul(a, im), hn::Mul(b, re)));
    }
    store(sum_re, sum_im, y + i);
  }
  for (; i < end; ++i) {
    Complex sum = 0;
    for (const Tap<T>& tap : taps) sum += Complex(tap.weight) * Complex(tap.source[i]);
    y[i] = T(sum);
  }
}

template <class... T>
std::tuple<VectorKernels<T>...> tables_for() {
  return {VectorKernels<T>{&dot<T>, &moduli<T>, &partition<T>, &shrink<T>, &garrote<T>,
                           &degrees_of_freedom<T>, &combine<RealOf<T>>, &combine<T>}...};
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
