#include <numbers>

#include <sparsop/solvers/run/rounding.hpp>

namespace sparsop::detail {

// M(cv) / c - Mv is the difference of two rounding errors. The factors c are spread over (1, 2) by
// the golden ratio, so that none is a power of two or a simple multiple of another.
double measure_rounding(const LinearMap& M, const WorkVector& v, const WorkVector& Mv,
                        const std::function<double(WorkVector& error)>& size, int samples) {
  constexpr double safety = 4;
  WorkVector scaled = v;
  WorkVector error = Mv;
  double largest = 0;
  for (int sample = 1; sample <= samples; ++sample) {
    const double factor = 1 + std::fmod(sample * std::numbers::phi, 1.0);
    scaled = factor * v;
    M(scaled, error);
    error = (safety / factor) * error - safety * Mv;
    const double found = size(error);
    if (!(found <= largest)) largest = found;
    if (std::isnan(largest)) break;
  }
  return largest;
}

}  // namespace sparsop::detail
