#include <cmath>
#include <numbers>
#include <tuple>

#include <sparsop/base/simd/dispatch.hpp>
#include <sparsop/base/threads.hpp>
#include <sparsop/operators/fft/transform_kernels.hpp>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sparsop/operators/fft/transform_kernels.cpp"
#include <hwy/foreach_target.h>  // Includes this file again for each instruction set.
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace sparsop::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Complex numbers, one to a lane.
template <class D>
struct Pack {
  hn::Vec<D> re;
  hn::Vec<D> im;
};

template <class D>
HWY_INLINE Pack<D> operator+(Pack<D> a, Pack<D> b) {
  return {hn::Add(a.re, b.re), hn::Add(a.im, b.im)};
}
template <class D>
HWY_INLINE Pack<D> operator-(Pack<D> a, Pack<D> b) {
  return {hn::Sub(a.re, b.re), hn::Sub(a.im, b.im)};
}
template <class D>
HWY_INLINE Pack<D> operator*(Pack<D> a, Pack<D> b) {
  return {hn::NegMulAdd(a.im, b.im, hn::Mul(a.re, b.re)),
          hn::MulAdd(a.re, b.im, hn::Mul(a.im, b.re))};
}
template <class D>
HWY_INLINE Pack<D> conj(Pack<D> a) {
  return {a.re, hn::Neg(a.im)};
}
template <class D>
HWY_INLINE Pack<D> scaled(Pack<D> a, hn::TFromD<D> factor) {
  return {hn::Mul(a.re, hn::Set(D(), factor)), hn::Mul(a.im, hn::Set(D(), factor))};
}
template <class D>
HWY_INLINE Pack<D> reversed(Pack<D> a) {
  return {hn::Reverse(D(), a.re), hn::Reverse(D(), a.im)};
}

template <class D, class Real>
HWY_INLINE Pack<D> load_pairs(D d, const Real* pairs) {
  Pack<D> pack{hn::Zero(d), hn::Zero(d)};
  hn::LoadInterleaved2(d, pairs, pack.re, pack.im);
  return pack;
}
template <class D, class Real>
HWY_INLINE void store_pairs(Pack<D> pack, Real* pairs) {
  hn::StoreInterleaved2(pack.re, pack.im, D(), pairs);
}

/// The lowest of the addresses last[0], last[-1], ... that one vector covers.
template <class D, class T>
HWY_INLINE T* ending_at(D d, T* last) {
  return last - (hn::Lanes(d) - 1);
}
template <class D, class Real>
HWY_INLINE hn::Vec<D> load_downwards(D d, const Real* last) {
  return hn::Reverse(d, hn::LoadU(d, ending_at(d, last)));
}
template <class D, class Real>
HWY_INLINE void store_downwards(hn::Vec<D> v, D d, Real* last) {
  hn::StoreU(hn::Reverse(d, v), d, ending_at(d, last));
}

/// Calls body(d, k) over first <= k < end: whole vectors, which threads may share, then single
/// lanes.
template <class Real, class Body>
HWY_INLINE void for_lanes(Index first, Index end, const Body& body) {
  using Wide = hn::CappedTag<Real, 64 / sizeof(Real)>;
  const auto step = static_cast<Index>(hn::Lanes(Wide()));
  const Index vectors = (end - first) / step;
  for_each_range(vectors, 4 * step, [&](Index from, Index to) HWY_ATTR {
    const Body own = body;  // A copy, so that the compiler keeps its captures in registers.
    const Index last = first + (to * step);
    for (Index k = first + (from * step); k < last; k += hn::Lanes(Wide())) own(Wide(), k);
  });
  for (Index k = first + (vectors * step); k < end; ++k) body(hn::CappedTag<Real, 1>(), k);
}

template <class Real>
void twiddle(const std::complex<Real>* in, const std::complex<Real>* a, const std::complex<Real>* b,
             bool conjugate, Index n, std::complex<Real>* out) {
  for_lanes<Real>(0, n, [=](auto d, Index k) HWY_ATTR {
    const auto factor = load_pairs(d, real_data(a + k)) * load_pairs(d, real_data(b + k));
    store_pairs(load_pairs(d, real_data(in + k)) * (conjugate ? conj(factor) : factor),
                real_data(out + k));
  });
}

template <class Real>
void fold(const Real* x, Index n, Real* v) {
  for_lanes<Real>(0, n / 2, [=](auto d, Index j) HWY_ATTR {
    const auto [even, odd] = load_pairs(d, x + (2 * j));
    hn::StoreU(even, d, v + j);
    store_downwards(odd, d, v + n - 1 - j);
  });
  if (n % 2 == 1) v[n / 2] = x[n - 1];
}

template <class Real>
void unfold(const Real* v, Index n, Real* x) {
  for_lanes<Real>(0, n / 2, [=](auto d, Index j) HWY_ATTR {
    hn::StoreInterleaved2(hn::LoadU(d, v + j), load_downwards(d, v + n - 1 - j), d, x + (2 * j));
  });
  if (n % 2 == 1) x[n - 1] = v[n / 2];
}

// With h = n/2 and t = exp(-i pi k / 2n), frequencies k and h - k of z give four cosines. Let
//   P = a (z[k] + conj z[h-k]),  a = t / sqrt(2n),
//   Q = b (z[k] - conj z[h-k]),  b = -i t^5 / sqrt(2n).
// Then y[k] - i y[n-k] = P + Q, and y[h-k] + i y[h+k] = exp(i pi / 4) (P - Q).
template <class D>
struct Butterfly {
  Pack<D> a;
  Pack<D> b;
};

template <class D, class Real>
HWY_INLINE Butterfly<D> butterfly(D d, const std::complex<Real>* phases, Real scale) {
  const Pack<D> t = load_pairs(d, real_data(phases));
  const Pack<D> squared = t * t;
  const Pack<D> a = scaled(t, scale);
  const Pack<D> fifth = a * (squared * squared);
  return {a, {fifth.im, hn::Neg(fifth.re)}};
}

template <class D>
HWY_INLINE Pack<D> eighth_turn(D d) {
  const auto part = hn::Set(d, std::numbers::sqrt2_v<hn::TFromD<D>> / 2);
  return {part, part};
}

template <class Real>
Real inverse_root(Index n) {
  return static_cast<Real>(1 / std::sqrt(static_cast<double>(n)));
}

template <class Real>
void cosines_from_spectrum(const std::complex<Real>* z, const std::complex<Real>* phases, Index n,
                           Real* y) {
  const Index h = n / 2;
  const Real scale = inverse_root<Real>(2 * n);
  y[0] = (z[0].real() + z[0].imag()) * inverse_root<Real>(n);
  y[h] = (z[0].real() - z[0].imag()) * inverse_root<Real>(n);
  for_lanes<Real>(1, (h / 2) + 1, [=](auto d, Index k) HWY_ATTR {
    const auto [a, b] = butterfly(d, phases + k, scale);
    const auto low = load_pairs(d, real_data(z + k));
    const auto high = conj(reversed(load_pairs(d, real_data(ending_at(d, z + h - k)))));
    const auto p = a * (low + high);
    const auto q = b * (low - high);
    const auto outer = conj(p + q);
    const auto middle = eighth_turn(d) * (p - q);
    hn::StoreU(outer.re, d, y + k);
    store_downwards(outer.im, d, y + n - k);
    store_downwards(middle.re, d, y + h - k);
    hn::StoreU(middle.im, d, y + h + k);
  });
}

template <class Real>
void spectrum_from_cosines(const Real* y, const std::complex<Real>* phases, Index n,
                           std::complex<Real>* z) {
  const Index h = n / 2;
  const Real scale = inverse_root<Real>(2 * n);
  z[0] = std::complex<Real>(y[0] + y[h], y[0] - y[h]) * inverse_root<Real>(n);
  for_lanes<Real>(1, (h / 2) + 1, [=]<class D>(D d, Index k) HWY_ATTR {
    const auto [a, b] = butterfly(d, phases + k, scale);
    const auto outer = conj(Pack<D>{hn::LoadU(d, y + k), load_downwards(d, y + n - k)});
    const auto middle =
        conj(eighth_turn(d)) * Pack<D>{load_downwards(d, y + h - k), hn::LoadU(d, y + h + k)};
    const auto sum = conj(a) * (outer + middle);
    const auto difference = conj(b) * (outer - middle);
    store_pairs(sum + difference, real_data(z + k));
    store_pairs(reversed(conj(sum - difference)), real_data(ending_at(d, z + h - k)));
  });
}

template <class... Real>
std::tuple<TransformKernels<Real>...> tables_for() {
  return {TransformKernels<Real>{&twiddle<Real>, &fold<Real>, &unfold<Real>,
                                 &cosines_from_spectrum<Real>, &spectrum_from_cosines<Real>}...};
}

auto transform_tables() { return tables_for<float, double>(); }

}  // namespace
}  // namespace sparsop::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sparsop::detail {

HWY_EXPORT(transform_tables);

template <RealScalar Real>
const TransformKernels<Real>& transform_kernels() {
  static const auto kernels =
      std::get<TransformKernels<Real>>(HWY_DYNAMIC_DISPATCH(transform_tables)());
  return kernels;
}

template const TransformKernels<float>& transform_kernels<float>();
template const TransformKernels<double>& transform_kernels<double>();

}  // namespace sparsop::detail
#endif
