// Synthetic data in place of Sparco's files, of the same size and character. Like a file, none
// depends on the problem's seed. Pictures have 256 grey levels from 0 to 1.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <sparsop/base/types.hpp>

namespace sparsop::sparco::detail {

inline constexpr int sound_rate = 8000;

Vector<double> plucked_tones(Index length);
Vector<double> struck_chords(Index length);
Vector<double> spoken_vowels(Index length);

/// Spheres and columns on rough ground under a sky. Each scene is another arrangement.
Matrix<double> lit_shapes(Index n, std::uint64_t scene);
/// A football, shaded or in black and white.
Matrix<double> shaded_ball(Index n);
Matrix<double> two_tone_ball(Index n);
/// A whorl of ridges, some of which end.
Matrix<double> ridge_pattern(Index n);
/// A shot record, with a trace in each column.
Matrix<double> curved_events(Index samples, Index traces);

/// A matte relief of a face, whose features vary with the person.
class Head {
 public:
  Head(Index rows, Index cols, Index person);
  /// Each shot has its lamp in another place.
  Matrix<double> lit(Index shot) const;

 private:
  Matrix<double> albedo_;
  std::vector<std::array<double, 3>> normals_;
};

/// The nearest of the 256 levels.
double as_grey_level(double brightness);

}  // namespace sparsop::sparco::detail
