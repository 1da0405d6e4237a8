#include <algorithm>
#include <span>

#include <sparsop/base/error.hpp>
#include <sparsop/operators/fft/fftw_plan.hpp>
#include <sparsop/operators/filters/stencil.hpp>

namespace sparsop::detail {
namespace {

/// Adds up the taps that fall on the same place of a periodic grid, tap (0, 0) falling on `first`.
Matrix<Complex> wrapped_taps(const Matrix<Complex>& taps, Pair grid, Pair first) {
  Matrix<Complex> sums = Matrix<Complex>::Zero(grid[0], grid[1]);
  for (Index b = 0; b < taps.cols(); ++b) {
    for (Index a = 0; a < taps.rows(); ++a) {
      sums(wrapped(first[0] + a, grid[0]), wrapped(first[1] + b, grid[1])) += taps(a, b);
    }
  }
  return sums;
}

}  // namespace

Stencil Stencil::trimmed() const {
  Stencil result = *this;
  Pair skipped{};
  Pair kept{};
  for (const std::size_t axis : {0, 1}) {
    if (periodic) {
      result.lag[axis] = lag[axis] % in[axis];
      kept[axis] = std::min(length(axis), in[axis]);
    } else {
      result.lag[axis] = std::max(lag[axis], 1 - in[axis]);
      skipped[axis] = result.lag[axis] - lag[axis];
      kept[axis] = std::min(highest_lag(axis), out[axis] - 1) - result.lag[axis] + 1;
    }
  }
  if (kept[0] < 1 || kept[1] < 1) {
    result.taps = Matrix<Complex>::Zero(1, 1);
    result.lag = {};
  } else if (periodic) {
    result.taps = wrapped_taps(taps, kept, {});
  } else {
    result.taps = taps.block(skipped[0], skipped[1], kept[0], kept[1]);
  }
  // A single row lies in memory as a single column does, and the filters work down columns.
  if (in[0] == 1 && out[0] == 1) {
    result.taps.resize(result.taps.size(), 1);
    for (Pair* pair : {&result.in, &result.out, &result.lag}) *pair = {(*pair)[1], (*pair)[0]};
  }
  return result;
}

Stencil Stencil::adjoint() const {
  Stencil result{taps, is_complex, out, in, {-highest_lag(0), -highest_lag(1)}, periodic};
  const std::span<Complex> entries(result.taps.data(), taps.size());
  std::ranges::reverse(entries);
  for (Complex& entry : entries) entry = std::conj(entry);
  return result;
}

// The matrix holds the lags from 1 - in to out - 1. No tap may wrap round on to one of them.
Index Stencil::embedding_length(std::size_t axis) const {
  if (periodic) return in[axis];
  const Index least =
      std::max({in[axis], out[axis], highest_lag(axis) + in[axis], out[axis] - lag[axis]});
  return least == 1 ? 1 : 2 * smooth_length((least + 1) / 2);
}

Matrix<Complex> Stencil::spectrum(Pair grid, Pair origin) const {
  Matrix<Complex> signal = wrapped_taps(taps, grid, {lag[0] - origin[0], lag[1] - origin[1]});
  Matrix<Complex> result(is_complex ? grid[0] : (grid[0] / 2) + 1, grid[1]);
  double* reals = real_data(signal.data());
  if (!is_complex) {
    for (Index i = 0; i < signal.size(); ++i) reals[i] = reals[2 * i];
  }
  FftwPlan<double>(is_complex ? Samples::complex : Samples::real, Shape{grid[0], grid[1]})
      .execute(Direction::forward, reals, real_data(result.data()));
  return result;
}

template <Scalar T>
void Stencil::gather(const T* x, Pair first, OutBlock<T> window) const {
  for (Index k = 0; k < window.cols; ++k) {
    T* target = window.col(k).data();
    const Index col = periodic ? wrapped(first[1] + k, in[1]) : first[1] + k;
    const bool is_inside = col >= 0 && col < in[1];
    for (Index done = 0; done < window.rows;) {
      const Index row = periodic ? wrapped(first[0] + done, in[0]) : first[0] + done;
      Index count = window.rows - done;
      if (is_inside && row >= 0 && row < in[0]) {
        count = std::min(count, in[0] - row);
        std::copy_n(x + (col * in[0]) + row, count, target + done);
      } else {
        if (row < 0) count = std::min(count, -row);
        std::fill_n(target + done, count, T(0));
      }
      done += count;
    }
  }
}

#define SPARSOP_INSTANTIATE(T) template void Stencil::gather<T>(const T*, Pair, OutBlock<T>) const;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
