// Times both methods of convolution, and the automatic choice against the better of them.
#include <algorithm>
#include <vector>

#include <sparsop/base/random.hpp>
#include <sparsop/operators/filters/convolution.hpp>

#include "timing.hpp"

int main() {
  using namespace sparsop;
  struct Sizes {
    Shape data;
    Shape kernel;
    Axes axes{};
  };
  const std::vector<Sizes> cases{{{256}, {16}},
                                 {{256}, {128}},
                                 {{65536}, {8}},
                                 {{65536}, {32}},
                                 {{65536}, {64}},
                                 {{65536}, {128}},
                                 {{65536}, {1024}},
                                 {{64, 64}, {5, 5}},
                                 {{64, 64}, {11, 11}},
                                 {{512, 512}, {3, 3}},
                                 {{512, 512}, {7, 7}},
                                 {{512, 512}, {9, 9}},
                                 {{512, 512}, {11, 11}},
                                 {{512, 512}, {15, 15}},
                                 {{512, 512}, {31, 31}},
                                 {{256, 256, 3}, {9, 9}, {0, 1}},
                                 {{3, 256, 256}, {9, 9}, {1, 2}},
                                 {{64, 64, 64}, {3, 3, 3}},
                                 {{64, 64, 64}, {5, 5, 5}},
                                 {{64, 64, 64}, {7, 7, 7}},
                                 {{64, 64, 64}, {9, 9, 9}},
                                 {{64, 64, 64}, {13, 13, 13}}};
  fmt::print(
      "| Data | Kernel | Direct, µs | FFT, µs | Automatic over the better "
      "|\n|---|---|---|---|---|\n");
  for (const Sizes& sizes : cases) {
    const Array kernel = Array(Random(0).normal_vector(detail::checked_size("", sizes.kernel)))
                             .reshaped(sizes.kernel);
    const Vector<double> x = Random(1).normal_vector(detail::checked_size("", sizes.data));
    Vector<double> y(x.size());
    const auto by = [&](ConvolutionMethod method) {
      const Operator A =
          convolutionn(sizes.data, kernel,
                       {.mode = ConvolutionMode::truncated, .axes = sizes.axes, .method = method});
      return [A, &x, &y] { A.apply(x, y); };
    };
    constexpr int rounds = 11;
    const auto automatic = by(ConvolutionMethod::automatic);
    const bench::Comparison direct =
        bench::compare(by(ConvolutionMethod::direct), automatic, rounds);
    const bench::Comparison fft = bench::compare(by(ConvolutionMethod::fft), automatic, rounds);
    fmt::print("| {}{} | {} | {:.1f} | {:.1f} | {:.2f} |\n", detail::shape_text(sizes.data),
               detail::axes_text(sizes.axes), detail::shape_text(sizes.kernel),
               1e6 * direct.seconds, 1e6 * fft.seconds, 1 / std::min(direct.ratio, fft.ratio));
  }
}
