#include <cmath>
#include <numbers>

#include <sparsop/sparco/stand_ins/stand_ins.hpp>

namespace sparsop::sparco::detail {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;
constexpr double highest_pitch = 0.48 * sound_rate;

struct String {
  /// Where the string is excited, as a share of its length. The partials with a node there are
  /// weaker.
  double place;
  /// Partial h has the frequency h f sqrt(1 + stiffness h^2).
  double stiffness;
  /// Per second, of the first partial. Higher ones die sooner.
  double decay;
};

void play(Vector<double>& sound, const String& string, double start, double semitones_from_a) {
  const double fundamental = 440 * std::pow(2, semitones_from_a / 12);
  for (int partial = 1; partial * fundamental < highest_pitch; ++partial) {
    const double h = partial;
    const double pitch = h * fundamental * std::sqrt(1 + (string.stiffness * h * h));
    const double strength = std::sin(std::numbers::pi * h * string.place) / std::pow(h, 1.5);
    for (Index i = std::lround(start * sound_rate); i < sound.size(); ++i) {
      const double t = (static_cast<double>(i) / sound_rate) - start;
      sound[i] +=
          strength * std::exp(-string.decay * std::sqrt(h) * t) * std::sin(two_pi * pitch * t);
    }
  }
}

/// At the loudness of the recordings, in 16-bit steps.
Vector<double> as_recorded(Vector<double> sound) {
  constexpr double root_mean_square = 0.13;
  const double gain =
      root_mean_square * std::sqrt(static_cast<double>(sound.size())) / sound.norm();
  for (double& sample : sound) sample = std::round(32768 * gain * sample) / 32768;
  return sound;
}

}  // namespace

Vector<double> plucked_tones(Index length) {
  Vector<double> sound = Vector<double>::Zero(length);
  double start = 0.02;
  for (const int note : {-17, -10, -5, -2, -12, -5}) {
    play(sound, {.place = 0.18, .stiffness = 2e-5, .decay = 2.5}, start, note);
    start += 0.29;
  }
  return as_recorded(sound);
}

Vector<double> struck_chords(Index length) {
  Vector<double> sound = Vector<double>::Zero(length);
  double start = 0.1;
  for (const int root : {-9, -4, -2}) {
    for (const int step : {0, 4, 7}) {
      play(sound, {.place = 0.12, .stiffness = 4e-4, .decay = 1.5}, start, root + step);
    }
    start += 0.55;
  }
  return as_recorded(sound);
}

// The harmonics of a gliding pitch, shaped by two resonances that change with each syllable.
Vector<double> spoken_vowels(Index length) {
  constexpr std::array<std::array<double, 2>, 5> formants{
      {{730, 1090}, {270, 2290}, {570, 840}, {530, 1840}, {300, 870}}};
  Vector<double> sound = Vector<double>::Zero(length);
  double phase = 0;
  for (Index i = 0; i < length; ++i) {
    const double t = static_cast<double>(i) / sound_rate;
    const double syllable = 3.8 * t;
    const double pitch = 135 - (15 * t) + (14 * std::sin(two_pi * 1.7 * t));
    phase += two_pi * pitch / sound_rate;
    const double loudness = std::max(0.0, std::abs(std::sin(std::numbers::pi * syllable)) - 0.25);
    for (int h = 1; h <= 24; ++h) {
      for (const double formant :
           formants.at(static_cast<std::size_t>(syllable) % formants.size())) {
        const double resonance = 1 / std::hypot(1, ((h * pitch) - formant) / 70);
        sound[i] += loudness * resonance * std::sin(h * phase) / h;
      }
    }
  }
  return as_recorded(sound);
}

}  // namespace sparsop::sparco::detail
