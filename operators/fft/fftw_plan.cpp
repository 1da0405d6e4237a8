#include <algorithm>
#include <mutex>

#include <fftw3.h>

#include <sparsop/operators/base/error.hpp>
#include <sparsop/operators/base/scratch.hpp>
#include <sparsop/operators/fft/fftw_plan.hpp>

namespace sparsop::detail {
namespace {

/// FFTW's planner is not thread-safe, and destroying a plan goes through it too.
constinit std::mutex planner_mutex;

template <class Real>
struct Fftw;

#define SPARSOP_FFTW_API(Real, prefix)                             \
  template <>                                                      \
  struct Fftw<Real> {                                              \
    using Plan = prefix##_plan;                                    \
    using Entry = prefix##_complex;                                \
    static constexpr auto plan = prefix##_plan_guru64_dft;         \
    static constexpr auto plan_r2c = prefix##_plan_guru64_dft_r2c; \
    static constexpr auto plan_c2r = prefix##_plan_guru64_dft_c2r; \
    static constexpr auto execute = prefix##_execute_dft;          \
    static constexpr auto execute_r2c = prefix##_execute_dft_r2c;  \
    static constexpr auto execute_c2r = prefix##_execute_dft_c2r;  \
    static constexpr auto destroy = prefix##_destroy_plan;         \
  };
SPARSOP_FFTW_API(double, fftw)
SPARSOP_FFTW_API(float, fftwf)

template <class Real>
auto* as_entries(Real* reals) {
  return reinterpret_cast<typename Fftw<Real>::Entry*>(reals);
}

}  // namespace

template <RealScalar Real>
FftwPlan<Real>::FftwPlan(Samples samples, Index n, Index count, Index padding) : samples_(samples) {
  using Api = Fftw<Real>;
  // Estimated plans take microseconds, never touch the arrays, and are the same on every run.
  constexpr unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
  const Index signal_stride = n + padding;
  const Index spectrum_stride = (samples == Samples::real ? (n / 2) + 1 : n) + padding;
  const Scratch<std::complex<Real>> signal_array(signal_stride, count);
  const Scratch<std::complex<Real>> spectrum_array(spectrum_stride, count);
  Real* signal = real_data(signal_array.data());
  auto* spectrum = as_entries(real_data(spectrum_array.data()));
  const fftw_iodim64 length{n, 1, 1};
  const fftw_iodim64 there{count, signal_stride, spectrum_stride};
  const fftw_iodim64 back{count, spectrum_stride, signal_stride};

  {
    const std::scoped_lock lock(planner_mutex);
    if (samples == Samples::real) {
      forward_.reset(Api::plan_r2c(1, &length, 1, &there, signal, spectrum, flags));
      backward_.reset(Api::plan_c2r(1, &length, 1, &back, spectrum, signal, flags));
    } else {
      auto* entries = as_entries(signal);
      forward_.reset(Api::plan(1, &length, 1, &there, entries, spectrum, FFTW_FORWARD, flags));
      backward_.reset(Api::plan(1, &length, 1, &back, spectrum, entries, FFTW_BACKWARD, flags));
    }
  }
  require(forward_ && backward_, "FFTW could not plan a transform of length {}", n);
}

template <RealScalar Real>
void FftwPlan<Real>::execute(Direction direction, Real* in, Real* out) const {
  using Api = Fftw<Real>;
  const bool forward = direction == Direction::forward;
  auto* plan = static_cast<typename Api::Plan>((forward ? forward_ : backward_).get());
  if (samples_ == Samples::complex) {
    Api::execute(plan, as_entries(in), as_entries(out));
  } else if (forward) {
    Api::execute_r2c(plan, in, as_entries(out));
  } else {
    Api::execute_c2r(plan, as_entries(in), out);
  }
}

template <RealScalar Real>
void FftwPlan<Real>::Destroy::operator()(void* plan) const {
  const std::scoped_lock lock(planner_mutex);
  Fftw<Real>::destroy(static_cast<typename Fftw<Real>::Plan>(plan));
}

Index batch_size(Index n) { return std::clamp<Index>(2048 / n, 1, 16); }

template class FftwPlan<float>;
template class FftwPlan<double>;

}  // namespace sparsop::detail
