#pragma once

#include <cmath>
#include <numbers>
#include <vector>

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

/// exp(-2 pi i k / n) for 0 <= k < n, as a product from two tables of about sqrt(n) entries. That
/// is accurate to two roundings, and far quicker than a sine and a cosine for each k.
class RootsOfUnity {
 public:
  explicit RootsOfUnity(Index n) {
    while ((n >> (2 * shift_)) > 0) ++shift_;
    const auto root = [n](Index k) {
      return std::polar(1.0,
                        -2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(n));
    };
    for (Index k = 0; k < Index{1} << shift_; ++k) fine_.push_back(root(k));
    for (Index k = 0; k < n; k += Index{1} << shift_) coarse_.push_back(root(k));
  }

  Complex operator()(Index k) const {
    return coarse_[k >> shift_] * fine_[k & ((Index{1} << shift_) - 1)];
  }

 private:
  int shift_ = 0;
  std::vector<Complex> coarse_;
  std::vector<Complex> fine_;
};

}  // namespace sparsop::detail
