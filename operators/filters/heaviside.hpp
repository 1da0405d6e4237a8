#pragma once

#include <cmath>
#include <numbers>
#include <string>

#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

struct HeavisideOptions {
  /// Divide column j by sqrt(n - j), so that every column has unit norm.
  bool normalized = false;
};

/// The running sum, y[i] = x[0] + ... + x[i]. O(n), accumulated in double precision.
class Heaviside : public detail::TestedLeaf<Heaviside> {
 public:
  explicit Heaviside(Index n, HeavisideOptions options = {})
      : n_(n), normalized_(options.normalized) {
    require(n >= 1, "heaviside: n must be at least 1, got {}", n);
  }

  Index rows() const { return n_; }
  Index cols() const { return n_; }
  std::string name() const {
    return fmt::format("heaviside({}{})", n_, normalized_ ? ", normalized" : "");
  }
  Structure structure() const {
    const auto n = static_cast<double>(n_);
    // Unit columns give the Frobenius norm; the plain form's largest singular value is known.
    return {.norm_bound =
                normalized_ ? std::sqrt(n) : 0.5 / std::sin(std::numbers::pi / ((4 * n) + 2))};
  }
  std::optional<PseudoInverse> pseudo_inverse() const;

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    detail::InPrecision<T, double> sum = 0;
    for (Index j = 0; j < n_; ++j) {
      sum += column_scale(j) * static_cast<decltype(sum)>(x[j]);
      y[j] = static_cast<T>(sum);
    }
  }
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    detail::InPrecision<T, double> sum = 0;
    for (Index j = n_ - 1; j >= 0; --j) {
      sum += y[j];
      x[j] = static_cast<T>(column_scale(j) * sum);
    }
  }

 private:
  double column_scale(Index j) const {
    return normalized_ ? 1 / std::sqrt(static_cast<double>(n_ - j)) : 1;
  }

  Index n_;
  bool normalized_;
};

inline Heaviside heaviside(Index n, HeavisideOptions options = {}) { return Heaviside(n, options); }

SPARSOP_COMPILED_MODEL(Heaviside);

}  // namespace sparsop
