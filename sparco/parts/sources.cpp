#include <array>

#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/sparco/parts/bases.hpp>
#include <sparsop/sparco/parts/sources.hpp>
#include <sparsop/sparco/stand_ins/stand_ins.hpp>

namespace sparsop::sparco::detail {

Instance mixed_recordings(Inputs& inputs, const Matrix<double>& weights) {
  /// Every step-th sample of the first channel is taken from `first` on, with no filter.
  struct Recording {
    const char* file;
    Index first;
    Index step;
    Vector<double> (*stand_in)(Index);
  };
  constexpr std::array<Recording, 3> recordings{{{guitar_file, 0, 6, plucked_tones},
                                                 {piano_file, Index{5} * 4999, 5, struck_chords},
                                                 {speech_file, 0, 6, spoken_vowels}}};
  constexpr Index length = 14583;
  const Index count = weights.cols();
  Vector<double> sources(count * length);
  for (Index q = 0; q < count; ++q) {
    const Recording& recording = recordings.at(q);
    const std::optional<Matrix<double>> frames = inputs.read(recording.file);
    if (!frames) {
      sources.segment(q * length, length) = recording.stand_in(length);
      continue;
    }
    const Index needed = recording.first + (recording.step * (length - 1)) + 1;
    require(frames->rows() >= needed, "{} has {} frames, but {} are needed", recording.file,
            frames->rows(), needed);
    for (Index i = 0; i < length; ++i) {
      sources[(q * length) + i] = (*frames)(recording.first + (recording.step * i), 0);
    }
  }
  return {.M = mixing(weights, length),
          .B = repeat_diag(overlapping_cosines(length), count),
          .signal = sources,
          .layout = {.parts = count, .sample_rate = sound_rate}};
}

}  // namespace sparsop::sparco::detail
