#pragma once

#include <functional>

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

/// Anderson's acceleration (1965): of the last few steps of an iteration, the affine combination
/// whose move is shortest. The caller keeps each step's vectors in a numbered slot.
class Anderson {
 public:
  explicit Anderson(Index memory) : gram_(memory + 1, memory + 1) {}

  Index slots() const { return gram_.rows(); }
  /// The slots in use are the first so many.
  Index size() const { return std::min(count_, slots()); }
  Index newest() const { return (count_ - 1) % slots(); }
  /// Where to keep a new step. It may be the place of the oldest.
  Index next_slot() { return count_++ % slots(); }
  void forget() { count_ = 0; }

  /// The share of each slot, once the newest is filled. overlap(a, b) is the inner product of the
  /// moves in two slots.
  Vector<double> shares(const std::function<double(Index, Index)>& overlap);

 private:
  Matrix<double> gram_;
  Index count_ = 0;
};

}  // namespace sparsop::detail
