#include <algorithm>

#include <sparsop/base/address_space.hpp>
#include <sparsop/base/error.hpp>
#include <sparsop/operators/fft/fftw_memory.hpp>

namespace sparsop::detail {
namespace {

Index largest_prime_factor(Index n) {
  for (Index divisor = 2; divisor <= n / divisor; ++divisor) {
    while (n % divisor == 0 && n > divisor) n /= divisor;
  }
  return n;
}

}  // namespace

// The twiddle factors take up to n entries, and an odd real transform a buffer of n / 2. A large
// prime factor p goes through a convolution of twice its length, which FFTW 3.3.10 plans in up to
// 6.3 p entries and runs in 2.1 p. Each figure has a margin here.
FftwMemory::FftwMemory(const Shape& shape, bool is_real, double entry_bytes) : shape_(shape) {
  for (const Index length : shape) {
    const double whole = entry_bytes * static_cast<double>(length);
    const double prime = entry_bytes * static_cast<double>(largest_prime_factor(length));
    const double buffer = is_real && length % 2 == 1 ? 0.6 * whole : 0;
    planning_bytes_ += (1.25 * whole) + (7 * prime);
    executing_bytes_ = std::max(executing_bytes_, buffer + (2.25 * prime));
  }
}

void FftwMemory::require_free(double bytes) const {
  constexpr double not_worth_asking = 0x1p20;
  if (bytes < not_worth_asking || can_allocate(bytes + not_worth_asking)) return;
  fail("the FFT of {} points is too large for the memory: FFTW may need {:.3g} GB more",
       shape_text(shape_), bytes / 1e9);
}

}  // namespace sparsop::detail
