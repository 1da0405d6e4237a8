#include <cmath>

#include <sparsop/base/scratch.hpp>
#include <sparsop/operators/fft/complex_fft.hpp>
#include <sparsop/operators/fft/roots.hpp>
#include <sparsop/operators/fft/transform_kernels.hpp>

namespace sparsop::detail {
namespace {

constexpr Index panel_width = 16;
/// Keeps the columns of a panel out of each other's cache sets.
constexpr Index panel_padding = 8;

/// Calls move(entry of the array, entry of the panel) for the panel whose columns start at
/// array[0], array[1], ... and step by `stride`. The processor does not prefetch across such steps.
template <class Array, class Entry, class Move>
void walk_panel(Array* array, Index length, Index stride, Entry* panel, const Move& move) {
  constexpr Index rows_ahead = 8;
  constexpr Index entries_per_line = 64 / sizeof(Entry);
  for (Index i = 0; i < length; ++i) {
    Array* row = array + (i * stride);
    if (i + rows_ahead < length) {
      for (Index c = 0; c < panel_width; c += entries_per_line) {
        __builtin_prefetch(row + (rows_ahead * stride) + c);
      }
    }
    for (Index c = 0; c < panel_width; ++c) move(row[c], panel[(c * (length + panel_padding)) + i]);
  }
}

}  // namespace

template <RealScalar Real>
std::optional<Index> FourStepFft<Real>::split(Index n) {
  // Below this, FFTW's own estimated plan is quicker on one thread.
  constexpr Index shortest = Index{1} << 16;
  if (n < shortest) return std::nullopt;
  const auto root = static_cast<Index>(std::sqrt(static_cast<double>(n)));
  for (Index n1 = root - (root % panel_width); n1 > root / 4; n1 -= panel_width) {
    if (n % (n1 * panel_width) == 0) return n1;
  }
  return std::nullopt;
}

template <RealScalar Real>
FourStepFft<Real>::FourStepFft(Index n1, Index n2)
    : n1_(n1),
      n2_(n2),
      first_(Samples::complex, n1, panel_width, panel_padding),
      second_(Samples::complex, n2, panel_width, panel_padding),
      panel_twiddles_(n1, n2 / panel_width),
      place_twiddles_(n1, panel_width) {
  const RootsOfUnity root(n1 * n2);
  for (Index panel = 0; panel < panel_twiddles_.cols(); ++panel) {
    for (Index k = 0; k < n1; ++k) panel_twiddles_(k, panel) = Entry(root(k * panel * panel_width));
  }
  for (Index place = 0; place < panel_width; ++place) {
    for (Index k = 0; k < n1; ++k) place_twiddles_(k, place) = Entry(root(k * place));
  }
}

// With w = exp(-2 pi i / n):
// out[k1 + n1 k2] = sum_j2 w^(n1 j2 k2) w^(j2 k1) sum_j1 w^(n2 j1 k1) in[j1 n2 + j2].
template <RealScalar Real>
void FourStepFft<Real>::transform(Direction direction, const Entry* in, Entry* out) const {
  const auto gather = [](const Entry& entry, Entry& slot) { slot = entry; };
  const auto scatter = [](Entry& entry, const Entry& slot) { entry = slot; };
  const auto twiddle = transform_kernels<Real>().twiddle;
  // Calls step(first column, signals, spectra) for each panel of a matrix.
  const auto for_each_panel = [&](Index rows, Index cols, const auto& step) {
    for_each_range(cols / panel_width, fft_weight * rows * panel_width,
                   [&](Index first, Index end) {
                     const Scratch<Entry> signals(rows + panel_padding, panel_width);
                     const Scratch<Entry> spectra(rows + panel_padding, panel_width);
                     for (Index panel = first; panel < end; ++panel)
                       step(panel * panel_width, signals, spectra);
                   });
  };

  for_each_panel(n1_, n2_, [&](Index j2, const auto& signals, const auto& spectra) {
    walk_panel(in + j2, n1_, n2_, signals.data(), gather);
    first_.execute(direction, real_data(signals.data()), real_data(spectra.data()));
    for (Index place = 0; place < panel_width; ++place) {
      twiddle(spectra.data() + (place * (n1_ + panel_padding)),
              panel_twiddles_.col(j2 / panel_width).data(), place_twiddles_.col(place).data(),
              direction == Direction::backward, n1_, out + ((j2 + place) * n1_));
    }
  });
  for_each_panel(n2_, n1_, [&](Index k1, const auto& signals, const auto& spectra) {
    walk_panel(out + k1, n2_, n1_, signals.data(), gather);
    second_.execute(direction, real_data(signals.data()), real_data(spectra.data()));
    walk_panel(out + k1, n2_, n1_, spectra.data(), scatter);
  });
}

template <RealScalar Real>
ComplexFft<Real>::ComplexFft(Index n, Index batch) {
  if (const std::optional<Index> n1 = FourStepFft<Real>::split(n)) {
    four_step_.emplace(*n1, n / *n1);
  } else {
    single_.emplace(Samples::complex, n, 1);
  }
  if (batch > 1) batched_.emplace(Samples::complex, n, batch);
}

template <RealScalar Real>
void ComplexFft<Real>::transform(Direction direction, Entry* in, Entry* out, Index count) const {
  if (count == 1 && four_step_) {
    four_step_->transform(direction, in, out);
  } else if (const auto& plan = count == 1 ? single_ : batched_) {
    plan->execute(direction, real_data(in), real_data(out));
  }
}

template class FourStepFft<float>;
template class FourStepFft<double>;
template class ComplexFft<float>;
template class ComplexFft<double>;

}  // namespace sparsop::detail
