// Times every fast operator at n and 16n, beside the growth that the manual states for it.
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/linear/inverse/inverse.hpp>

#include "timing.hpp"

namespace sparsop::bench {
namespace {

struct Law {
  const char* text;
  double (*cost)(double n);
};
constexpr Law linear{"n", [](double n) { return n; }};
constexpr Law log_linear{"n log n", [](double n) { return n * std::log(n); }};
constexpr Law quadratic{"n^2", [](double n) { return n * n; }};

struct Case {
  const char* name;
  Law law;
  /// For n entries, where n is a fourth power.
  std::function<Operator(Index n)> make;
};

Index side(Index n) { return std::lround(std::sqrt(n)); }
Shape box(Index n) { return {side(n), side(side(n)), side(side(n))}; }
Vector<double> noise(Index n) { return Random(1).normal_vector(n); }
Matrix<double> patch(Index k) { return noise(k * k).reshaped(k, k); }
IndexList shuffled(Index n, Index k) { return Random(2).positions(n, k); }

std::vector<Case> leaf_cases() {
  return {
      {"eye, a plain copy", linear, [](Index n) { return eye(n); }},
      {"gaussian, n/16 x n/16", quadratic, [](Index n) { return gaussian(n / 16, n / 16); }},
      {"diag", linear, [](Index n) { return diag(noise(n)); }},
      {"mask", linear, [](Index n) { return mask(n, shuffled(n, n / 2)); }},
      {"window", linear, [](Index n) { return window(n, "hann"); }},
      {"real_part", linear, [](Index n) { return real_part(n); }},
      {"restriction, half", linear, [](Index n) { return restriction(n, shuffled(n, n / 2)); }},
      {"permutation", linear, [](Index n) { return permutation(shuffled(n, n)); }},
      {"permute_axes, volume", linear, [](Index n) { return permute_axes(box(n)); }},
      {"ones", linear, [](Index n) { return ones(n); }},
      {"heaviside", linear, [](Index n) { return heaviside(n); }},
      {"pad", linear, [](Index n) { return pad(n, n / 8, n / 8, PadMode::reflect); }},
      {"extension, image", linear,
       [](Index n) { return extension({side(n), side(n)}, {side(n) + 3, side(n) + 3}); }},
      {"sparse_binary", linear, [](Index n) { return sparse_binary(n / 4, n); }},
      {"difference", linear, [](Index n) { return difference(n); }},
      {"gradient, image", linear, [](Index n) { return gradient({side(n), side(n)}); }},
      {"laplacian, image", linear, [](Index n) { return laplacian({side(n), side(n)}); }},
      {"convolution, 9 taps", linear, [](Index n) { return convolution(n, noise(9)); }},
      {"convolution, 200 taps", linear, [](Index n) { return convolution(n, noise(200)); }},
      {"convolution, n taps", log_linear, [](Index n) { return convolution(n, noise(n)); }},
      {"convolution2, 5 x 5", linear,
       [](Index n) { return convolution2(side(n), side(n), patch(5)); }},
      {"convolution2, n taps", log_linear,
       [](Index n) {
         return convolution2(side(n), side(n), patch(side(n)), {ConvolutionMode::cyclic});
       }},
      {"toeplitz", log_linear, [](Index n) { return toeplitz(noise(n)); }},
      {"random_toeplitz", log_linear,
       [](Index n) { return random_toeplitz(Distribution::bernoulli, n / 4, n); }},
      {"circulant", log_linear, [](Index n) { return circulant(noise(n)); }},
  };
}

std::vector<Case> transform_cases() {
  return {
      {"dct", log_linear, [](Index n) { return dct(n); }},
      {"dct, length n + 1", log_linear, [](Index n) { return dct(n + 1); }},
      {"dct2", log_linear, [](Index n) { return dctn({side(n), side(n)}); }},
      {"dctn, 3 axes", log_linear, [](Index n) { return dctn(box(n)); }},
      {"dft", log_linear, [](Index n) { return dft(n); }},
      {"dft2", log_linear, [](Index n) { return dftn({side(n), side(n)}); }},
      {"dftn, 3 axes", log_linear, [](Index n) { return dftn(box(n)); }},
      {"real_dftn, image", log_linear, [](Index n) { return real_dftn({side(n), side(n)}); }},
      {"real_dft", log_linear, [](Index n) { return real_dft(n); }},
      {"packed_dft", log_linear, [](Index n) { return packed_dft(n); }},
      {"hadamard", log_linear, [](Index n) { return hadamard(n); }},
      {"haar", linear, [](Index n) { return haar(n); }},
      {"wavelet", linear, [](Index n) { return wavelet(n); }},
      {"wavelet, redundant", linear, [](Index n) { return wavelet(n, {.redundant = true}); }},
      {"wavelet2", linear, [](Index n) { return wavelet2(side(n), side(n)); }},
      {"wavelet2, redundant", linear,
       [](Index n) { return wavelet2(side(n), side(n), {.levels = 2, .redundant = true}); }},
      {"waveletn, 3 axes", linear, [](Index n) { return waveletn(box(n), {.levels = 2}); }},
      {"curvelet", log_linear, [](Index n) { return curvelet(side(n), side(n)); }},
      {"gabor, window 64", linear, [](Index n) { return gabor(n, 64); }},
      {"real_gabor, window 64", linear, [](Index n) { return real_gabor(n, 64); }},
      {"radon, 30 angles", linear, [](Index n) { return radon(side(n), side(n), 30); }},
  };
}

std::vector<Case> algebra_cases() {
  return {
      {"tilewise DCT, 8 x 8", linear,
       [](Index n) { return tilewise(dctn({8, 8}), {side(n), side(n)}, {8, 8}); }},
      {"repeat_diag, overlapping", linear,
       [](Index n) { return repeat_diag(dct(64), n / 64, 32); }},
      {"hcat of n/16 blocks", linear,
       [](Index n) { return hcat(std::vector<Operator>(n / 16, dct(16))); }},
      {"along, last axis", log_linear,
       [](Index n) { return along(Operator(dct(side(n))), {side(n), side(n)}, 1); }},
      {"real(dft)", log_linear, [](Index n) { return real(Operator(dft(n))); }},
      {"assign into dct", log_linear, [](Index n) { return assign(dct(n), {1, 2}, {3}, ones(1)); }},
      {"inv(heaviside)", linear, [](Index n) { return inv(heaviside(n)); }},
      {"inv(circulant)", log_linear, [](Index n) { return inv(circulant(noise(n))); }},
  };
}

/// A product and then its adjoint.
template <class T>
std::function<void()> both_ways(const Operator& A) {
  return [A, x = Random(0).normal_vector<T>(A.cols()), y = Vector<T>(A.rows()),
          back = Vector<T>(A.cols())]() mutable {
    A.apply(x, y);
    A.apply_adjoint(y, back);
  };
}

void report_growth(const Case& subject) {
  constexpr Index n = 4096;
  constexpr int rounds = 21;
  const auto work = [&](Index size) {
    const Operator A = subject.make(size);
    return A.is_complex() ? both_ways<Complex>(A) : both_ways<double>(A);
  };
  const auto small = work(n);
  // Sixteen small ones last about as long as a large one, so both meet the same clock.
  const Comparison result = compare(
      work(16 * n),
      [&] {
        for (int i = 0; i < 16; ++i) small();
      },
      rounds);
  fmt::print("| {} | {} | {:.0f} | {:.1f} | {:.0f} |\n", subject.name, subject.law.text,
             1e6 * result.seconds, 16 * result.ratio,
             subject.law.cost(16 * n) / subject.law.cost(n));
}

}  // namespace
}  // namespace sparsop::bench

int main() {
  using namespace sparsop::bench;
  sparsop::set_max_threads(1);
  fmt::print(
      "| Operator | Stated cost | µs at 16n | Measured growth | By the law "
      "|\n|---|---|---|---|---|\n");
  for (const auto group : {leaf_cases, transform_cases, algebra_cases}) {
    for (const Case& subject : group()) report_growth(subject);
  }
}
