// Times both methods of convolution, and the automatic choice against the better of them.
#include <algorithm>
#include <array>

#include <sparsop/base/random.hpp>
#include <sparsop/operators/filters/convolution.hpp>

#include "timing.hpp"

int main() {
  using namespace sparsop;
  struct Sizes {
    Index rows, cols, taps, taps_across;
  };
  constexpr std::array<Sizes, 15> cases{{{256, 1, 16, 1},
                                         {256, 1, 128, 1},
                                         {65536, 1, 8, 1},
                                         {65536, 1, 32, 1},
                                         {65536, 1, 64, 1},
                                         {65536, 1, 128, 1},
                                         {65536, 1, 1024, 1},
                                         {64, 64, 5, 5},
                                         {64, 64, 11, 11},
                                         {512, 512, 3, 3},
                                         {512, 512, 7, 7},
                                         {512, 512, 9, 9},
                                         {512, 512, 11, 11},
                                         {512, 512, 15, 15},
                                         {512, 512, 31, 31}}};
  fmt::print(
      "| Data | Kernel | Direct, µs | FFT, µs | Automatic over the better "
      "|\n|---|---|---|---|---|\n");
  for (const auto& [rows, cols, taps, taps_across] : cases) {
    const Matrix<double> kernel =
        Random(0).normal_vector(taps * taps_across).reshaped(taps, taps_across);
    const Vector<double> x = Random(1).normal_vector(rows * cols);
    Vector<double> y(x.size());
    const auto by = [&, shape = Shape{rows, cols}](ConvolutionMethod method) {
      const Operator A = convolution2(shape[0], shape[1], kernel,
                                      {.mode = ConvolutionMode::truncated, .method = method});
      return [A, &x, &y] { A.apply(x, y); };
    };
    constexpr int rounds = 11;
    const auto automatic = by(ConvolutionMethod::automatic);
    const bench::Comparison direct =
        bench::compare(by(ConvolutionMethod::direct), automatic, rounds);
    const bench::Comparison fft = bench::compare(by(ConvolutionMethod::fft), automatic, rounds);
    fmt::print("| {} x {} | {} x {} | {:.1f} | {:.1f} | {:.2f} |\n", rows, cols, taps, taps_across,
               1e6 * direct.seconds, 1e6 * fft.seconds, 1 / std::min(direct.ratio, fft.ratio));
  }
}
