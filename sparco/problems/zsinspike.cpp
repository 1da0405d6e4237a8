#include <cmath>

#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/transforms/dft.hpp>
#include <sparsop/sparco/signals.hpp>

namespace sparsop::sparco::detail {
namespace {

/// The DFT of 4 sin(4 pi t) + 3i cos(12 pi t) at t = j/n, over sqrt(n).
Vector<Complex> fixed_tones(Index n) {
  Vector<Complex> spectrum = Vector<Complex>::Zero(n);
  const auto at = [&](Index frequency) -> Complex& { return spectrum[((frequency % n) + n) % n]; };
  at(2) += Complex(0, -2);
  at(-2) += Complex(0, 2);
  at(6) += Complex(0, 1.5);
  at(-6) += Complex(0, 1.5);
  return spectrum;
}

Instance build_zsinspike(const ParameterReader& parameters, Random& random) {
  const Index n = parameters.integer("n", 1);
  const auto complex_spikes = [&](std::string_view count) {
    return spikes(n, parameters.integer(count, 0, n), random,
                  [&] { return Complex{random.normal(), random.normal()}; });
  };
  Vector<Complex> x0(2 * n);
  x0.tail(n) = complex_spikes("k");
  x0.head(n) = parameters.has("c") ? (complex_spikes("c") / 2).eval() : fixed_tones(n);
  x0.head(n) *= std::sqrt(static_cast<double>(n));
  return {.B = hcat(adjoint(dft(n)), eye(n)), .x0 = x0};
}

}  // namespace

Definition zsinspike() {
  return {{.id = 4,
           .name = "zsinspike",
           .title = "Complex sinusoids and spikes",
           .description = "Two sinusoids plus complex normal spikes, to be separated in [DFT', I].",
           .is_complex = true,
           .parameters = {{"n", 1024, "signal length"},
                          {"k", 120, "spikes"},
                          {"c", {}, "random frequencies, in place of the fixed ones"}}},
          build_zsinspike};
}

}  // namespace sparsop::sparco::detail
