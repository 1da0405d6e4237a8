#pragma once

#include <algorithm>
#include <chrono>
#include <vector>

namespace sparsop::bench {

inline double median(std::vector<double> values) {
  const auto middle = values.begin() + (std::ssize(values) / 2);
  std::ranges::nth_element(values, middle);
  return *middle;
}

template <class Work>
double seconds(const Work& work, int repeats = 1) {
  const auto start = std::chrono::steady_clock::now();
  for (int repeat = 0; repeat < repeats; ++repeat) work();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  return elapsed.count() / repeats;
}

struct Comparison {
  double seconds = 0;
  /// The time of the work over that of its baseline.
  double ratio = 0;
};

/// Times the two in turns, so that a change in the machine's speed meets both, and takes medians.
template <class Work, class Baseline>
Comparison compare(const Work& work, const Baseline& baseline, int rounds) {
  constexpr double shortest_sample = 1e-3;
  work();
  baseline();
  const int repeats = 1 + static_cast<int>(shortest_sample / seconds(work));
  std::vector<double> times;
  std::vector<double> ratios;
  for (int round = 0; round < rounds; ++round) {
    const double before = round % 2 == 0 ? seconds(baseline, repeats) : 0;
    times.push_back(seconds(work, repeats));
    ratios.push_back(times.back() / (round % 2 == 0 ? before : seconds(baseline, repeats)));
  }
  return {.seconds = median(times), .ratio = median(ratios)};
}

}  // namespace sparsop::bench
