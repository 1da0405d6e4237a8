// The windowed Fourier transform, as a tight frame: G'G = I for any length, window and hop.
//
// Frame m holds the samples from (m - (L - 1) / hop) hop on, for a window of length L. So the first
// frames start before the signal, where it is zero, and every sample meets the same window taps.
// The result is a channels x frames array, and phases count from the start of each frame.
// O(n (channels / hop) log channels).
#pragma once

#include <optional>

#include <sparsop/operators/interface/facade.hpp>

namespace sparsop {

struct GaborOptions {
  /// The step between frames. By default a quarter of the window.
  std::optional<Index> hop{};
  /// The length of each DFT, at least the window's and by default the same.
  std::optional<Index> channels{};
};

/// The window is first divided by the root of the sum of its squared shifts, which makes the frame
/// tight. It is refused if that sum has a zero.
detail::Named<true> gabor(Index n, const Vector<double>& window, const GaborOptions& options = {});
/// With the Hann window sin^2(pi (j + 1/2) / L).
detail::Named<true> gabor(Index n, Index window_length, const GaborOptions& options = {});

/// The real counterpart, in which each frame goes through packed_dft.
Operator real_gabor(Index n, const Vector<double>& window, const GaborOptions& options = {});
Operator real_gabor(Index n, Index window_length, const GaborOptions& options = {});

}  // namespace sparsop
