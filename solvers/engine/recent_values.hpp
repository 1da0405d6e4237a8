#pragma once

#include <algorithm>
#include <vector>

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

/// The latest values of an objective, for the nonmonotone line search of Grippo, Lampariello and
/// Lucidi, which asks only for a value below the worst of them.
class RecentValues {
 public:
  explicit RecentValues(Index memory) : values_(memory) {}

  void restart(double value) { std::ranges::fill(values_, value); }
  void push(double value) { values_[next_++ % values_.size()] = value; }
  double worst() const { return std::ranges::max(values_); }

 private:
  std::vector<double> values_;
  std::size_t next_ = 0;
};

}  // namespace sparsop::detail
