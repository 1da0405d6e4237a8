#include <algorithm>
#include <array>
#include <tuple>

#include <sparsop/base/simd/dispatch.hpp>
#include <sparsop/operators/filters/tap_kernels.hpp>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sparsop/operators/filters/tap_kernels.cpp"
#include <hwy/foreach_target.h>  // Includes this file again for each instruction set.
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace sparsop::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Real>
void weighted_sum(std::span<const Tap<Real>> taps, Index first, Index n, Real* y) {
  const hn::ScalableTag<Real> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  if (n < lanes) {
    for (Index i = 0; i < n; ++i) {
      Real sum = 0;
      for (const Tap<Real>& tap : taps) sum += tap.weight * tap.source[first + i];
      y[i] = sum;
    }
    return;
  }
  // Four sums at a time hide the latency of the multiply-add. Vectors that would pass the end are
  // moved back, and compute some entries again.
  for (Index i = 0; i < n; i += 4 * lanes) {
    const Index at0 = std::min(i, n - lanes);
    const Index at1 = std::min(i + lanes, n - lanes);
    const Index at2 = std::min(i + (2 * lanes), n - lanes);
    const Index at3 = std::min(i + (3 * lanes), n - lanes);
    auto sum0 = hn::Zero(tag);
    auto sum1 = sum0;
    auto sum2 = sum0;
    auto sum3 = sum0;
    for (const Tap<Real>& tap : taps) {
      const auto weight = hn::Set(tag, tap.weight);
      const Real* source = tap.source + first;
      sum0 = hn::MulAdd(weight, hn::LoadU(tag, source + at0), sum0);
      sum1 = hn::MulAdd(weight, hn::LoadU(tag, source + at1), sum1);
      sum2 = hn::MulAdd(weight, hn::LoadU(tag, source + at2), sum2);
      sum3 = hn::MulAdd(weight, hn::LoadU(tag, source + at3), sum3);
    }
    hn::StoreU(sum0, tag, y + at0);
    hn::StoreU(sum1, tag, y + at1);
    hn::StoreU(sum2, tag, y + at2);
    hn::StoreU(sum3, tag, y + at3);
  }
}

template <class Real>
void two_sums(std::span<const DoubleTap<Real>> taps, Index n, Real* y, Real* z) {
  const auto run = [&](auto tag) HWY_ATTR {
    const auto lanes = static_cast<Index>(hn::Lanes(tag));
    for (Index i = 0; i < n; i += 4 * lanes) {
      const std::array at{std::min(i, n - lanes), std::min(i + lanes, n - lanes),
                          std::min(i + (2 * lanes), n - lanes),
                          std::min(i + (3 * lanes), n - lanes)};
      std::array<hn::Vec<decltype(tag)>, 8> sums{};
      for (const DoubleTap<Real>& tap : taps) {
        for (std::size_t k = 0; k < at.size(); ++k) {
          const auto entries = hn::LoadU(tag, tap.source + at[k]);
          sums[k] = hn::MulAdd(hn::Set(tag, tap.first), entries, sums[k]);
          sums[4 + k] = hn::MulAdd(hn::Set(tag, tap.second), entries, sums[4 + k]);
        }
      }
      for (std::size_t k = 0; k < at.size(); ++k) {
        hn::StoreU(sums[k], tag, y + at[k]);
        hn::StoreU(sums[4 + k], tag, z + at[k]);
      }
    }
  };
  const hn::ScalableTag<Real> wide;
  n >= static_cast<Index>(hn::Lanes(wide)) ? run(wide) : run(hn::CappedTag<Real, 1>());
}

template <class Real>
void deinterleave(const Real* x, Index pairs, Real* even, Real* odd) {
  const hn::ScalableTag<Real> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  Index i = 0;
  for (; i + lanes <= pairs; i += lanes) {
    auto evens = hn::Zero(tag);
    auto odds = hn::Zero(tag);
    hn::LoadInterleaved2(tag, x + (2 * i), evens, odds);
    hn::StoreU(evens, tag, even + i);
    hn::StoreU(odds, tag, odd + i);
  }
  for (; i < pairs; ++i) {
    even[i] = x[2 * i];
    odd[i] = x[(2 * i) + 1];
  }
}

template <class Real>
void interleave(const Real* even, const Real* odd, Index pairs, Real* x) {
  const hn::ScalableTag<Real> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  Index i = 0;
  for (; i + lanes <= pairs; i += lanes) {
    hn::StoreInterleaved2(hn::LoadU(tag, even + i), hn::LoadU(tag, odd + i), tag, x + (2 * i));
  }
  for (; i < pairs; ++i) {
    x[2 * i] = even[i];
    x[(2 * i) + 1] = odd[i];
  }
}

template <class Real>
TapKernels<Real> tap_table() {
  return {&weighted_sum<Real>, &two_sums<Real>, &deinterleave<Real>, &interleave<Real>};
}

auto tap_tables() { return std::tuple(tap_table<float>(), tap_table<double>()); }

}  // namespace
}  // namespace sparsop::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sparsop::detail {

HWY_EXPORT(tap_tables);

template <RealScalar Real>
const TapKernels<Real>& tap_kernels() {
  static const auto kernels = std::get<TapKernels<Real>>(HWY_DYNAMIC_DISPATCH(tap_tables)());
  return kernels;
}

template const TapKernels<float>& tap_kernels();
template const TapKernels<double>& tap_kernels();

}  // namespace sparsop::detail
#endif
