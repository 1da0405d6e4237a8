#include <algorithm>
#include <limits>

#include <sparsop/base/error.hpp>
#include <sparsop/operators/fft/fftw_plan.hpp>
#include <sparsop/operators/filters/stencil.hpp>

namespace sparsop::detail {
namespace {

/// Along an axis, `count` successive entries of X are x[first], x[first + step], and so on. A step
/// of 0 stands for zeros.
struct SourceRun {
  Index first;
  Index step;
  Index count;
};

/// The run that starts at X[i], on an axis of length n.
SourceRun source_run(ConvolutionBoundary boundary, Index n, Index i) {
  if (i >= 0 && i < n) return {i, 1, n - i};
  if (boundary == ConvolutionBoundary::zero)
    return {0, 0, i < 0 ? -i : std::numeric_limits<Index>::max()};
  const Index place = wrapped(i, boundary == ConvolutionBoundary::reflect ? 2 * n : n);
  if (place < n) return {place, 1, n - place};
  return {(2 * n) - 1 - place, -1, (2 * n) - place};
}

/// Calls visit(offset, run) for the runs along axis 0 that make up a part of X. The offset is in
/// the window, and the run counts from the start of the array.
template <class Visitor>
void for_each_source_run(const Stencil& stencil, const Box& part, const Shape& window_shape,
                         const Visitor& visit) {
  const Index rows = stencil.axes[0].in;
  for_each_column(part, [&](const Position& start) {
    const Index offset = offset_in(window_shape, start);
    Index column = 0;
    for (Index axis = part.rank() - 1; axis > 0; --axis) {
      const Index n = stencil.axes[axis].in;
      const SourceRun across = source_run(stencil.boundary, n, part.first[axis] + start[axis]);
      if (across.step == 0) {
        visit(offset, SourceRun{0, 0, part.count[0]});
        return;
      }
      column = (column * n) + across.first;
    }
    for (Index done = 0; done < part.count[0];) {
      const SourceRun run = source_run(stencil.boundary, rows, part.first[0] + done);
      const Index count = std::min(run.count, part.count[0] - done);
      visit(offset + done, SourceRun{(column * rows) + run.first, run.step, count});
      done += count;
    }
  });
}

/// For a zero boundary: leaves out the taps that reach no output.
Stencil with_cropped_taps(const Stencil& stencil) {
  Stencil result{{}, stencil.is_complex, stencil.axes, stencil.boundary};
  std::vector<Index> strides;
  Index skipped = 0;
  Index stride = 1;
  for (StencilAxis& axis : result.axes) {
    const Index lag = std::max(axis.lag, 1 - axis.in);
    const Index kept = std::min(axis.highest_lag(), axis.out - 1) - lag + 1;
    if (kept < 1) {
      for (StencilAxis& each : result.axes) each = {1, each.in, each.out, 0, each.is_batch};
      result.taps = Vector<Complex>::Zero(1);
      return result;
    }
    skipped += (lag - axis.lag) * stride;
    strides.push_back(stride);
    stride *= axis.taps;
    axis.taps = kept;
    axis.lag = lag;
  }
  const Shape lengths = result.shape(&StencilAxis::taps);
  result.taps.resize(checked_size("convolution", lengths));
  gather_strided(stencil.taps.data() + skipped, lengths, strides, result.taps.data());
  return result;
}

/// For the other boundaries: adds up the taps that lie a period apart.
Stencil with_wrapped_taps(const Stencil& stencil) {
  Stencil result{{}, stencil.is_complex, stencil.axes, stencil.boundary};
  Position origin(stencil.rank());
  for (Index k = 0; k < result.rank(); ++k) {
    StencilAxis& axis = result.axes[k];
    const Index period = stencil.period(axis);
    origin[k] = axis.lag;
    axis.taps = std::min(axis.taps, period);
    if (stencil.boundary == ConvolutionBoundary::periodic) {
      axis.lag %= period;
    } else if (axis.taps == period) {
      axis.lag = origin[k] = -(period / 2);
    } else {  // The middle tap comes as near to lag 0 as it can.
      const Index shift = (axis.taps / 2) + (period / 2);
      axis.lag = wrapped(axis.lag + shift, period) - shift;
    }
  }
  result.taps = stencil.wrapped_taps(result.shape(&StencilAxis::taps), origin);
  return result;
}

}  // namespace

Shape Stencil::shape(Index StencilAxis::* length) const {
  Shape lengths;
  for (const StencilAxis& axis : axes) lengths.push_back(axis.*length);
  return lengths;
}

Index Stencil::period(const StencilAxis& axis) const {
  return boundary == ConvolutionBoundary::reflect && axis.in > 1 ? 2 * axis.in : axis.in;
}

Stencil Stencil::trimmed() const {
  Stencil result =
      boundary == ConvolutionBoundary::zero ? with_cropped_taps(*this) : with_wrapped_taps(*this);
  std::erase_if(result.axes, [](const StencilAxis& axis) { return axis.in == 1 && axis.out == 1; });
  if (result.axes.empty()) result.axes.emplace_back();
  return result;
}

Stencil Stencil::transposed(const Axes& order) const {
  const Array kernel = Array(taps).reshaped(shape(&StencilAxis::taps));
  Stencil result{kernel.transposed(order).vector<Complex>(), is_complex, {}, boundary};
  for (const Index k : order) result.axes.push_back(axes[k]);
  return result;
}

Stencil Stencil::on_surroundings() const {
  Stencil result{taps, is_complex, axes, ConvolutionBoundary::zero};
  for (StencilAxis& axis : result.axes) {
    axis.in = axis.out + axis.taps - 1;
    axis.lag = 1 - axis.taps;
  }
  return result;
}

Stencil Stencil::adjoint() const {
  Stencil result{taps.reverse().conjugate(), is_complex, axes, boundary};
  for (StencilAxis& axis : result.axes) {
    std::swap(axis.in, axis.out);
    axis.lag = -axis.highest_lag();
  }
  return result;
}

// The matrix holds the lags from 1 - in to out - 1. No tap may wrap round on to one of them.
Index Stencil::embedding_length(const StencilAxis& axis) const {
  if (axis.is_batch) return 1;
  if (boundary != ConvolutionBoundary::zero) return period(axis);
  const Index least =
      std::max({axis.in, axis.out, axis.highest_lag() + axis.in, axis.out - axis.lag});
  return least == 1 ? 1 : 2 * smooth_length((least + 1) / 2);
}

Vector<Complex> Stencil::wrapped_taps(const Shape& grid, const Position& origin) const {
  Vector<Complex> sums = Vector<Complex>::Zero(checked_size("convolution", grid));
  const Complex* tap = taps.data();
  Position place(rank());
  for_each_position(shape(&StencilAxis::taps), [&](const Position& a) {
    for (Index k = 0; k < rank(); ++k) place[k] = wrapped(axes[k].lag + a[k] - origin[k], grid[k]);
    sums[offset_in(grid, place)] += *tap++;
  });
  return sums;
}

Vector<Complex> Stencil::spectrum(const Shape& grid, const Position& origin) const {
  Vector<Complex> signal = wrapped_taps(grid, origin);
  Vector<Complex> result(signal.size() / grid[0] * (is_complex ? grid[0] : (grid[0] / 2) + 1));
  double* reals = real_data(signal.data());
  if (!is_complex) {
    for (Index i = 0; i < signal.size(); ++i) reals[i] = reals[2 * i];
  }
  FftwPlan<double>(is_complex ? Samples::complex : Samples::real, grid)
      .execute(Direction::forward, reals, real_data(result.data()));
  return result;
}

Box Stencil::surroundings(const Box& outputs) const {
  Box part = outputs;
  for (Index k = 0; k < rank(); ++k) {
    part.first[k] -= axes[k].highest_lag();
    part.count[k] += axes[k].taps - 1;
  }
  return part;
}

template <Scalar T>
void Stencil::gather(const T* x, const Box& part, const Shape& window_shape, T* window) const {
  for_each_source_run(*this, part, window_shape, [&](Index offset, const SourceRun& run) {
    const T* source = x + run.first;
    if (run.step > 0) {
      std::copy_n(source, run.count, window + offset);
    } else if (run.step < 0) {
      std::reverse_copy(source + 1 - run.count, source + 1, window + offset);
    } else {
      std::fill_n(window + offset, run.count, T(0));
    }
  });
}

template <Scalar T>
void Stencil::scatter_add(const T* window, const Shape& window_shape, const Box& part, T* x) const {
  for_each_source_run(*this, part, window_shape, [&](Index offset, const SourceRun& run) {
    const In<T> terms(window + offset, run.count);
    if (run.step > 0) Out<T>(x + run.first, run.count) += terms;
    if (run.step < 0) Out<T>(x + run.first + 1 - run.count, run.count) += terms.reverse();
  });
}

#define SPARSOP_INSTANTIATE(T)                                                    \
  template void Stencil::gather<T>(const T*, const Box&, const Shape&, T*) const; \
  template void Stencil::scatter_add<T>(const T*, const Shape&, const Box&, T*) const;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
