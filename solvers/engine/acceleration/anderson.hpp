#pragma once

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

/// Anderson's acceleration (1965): of the last few steps of an iteration, the affine combination
/// whose move is shortest. The caller keeps each step's vectors in a numbered slot.
class Anderson {
 public:
  /// It combines the newest step with this many earlier ones.
  explicit Anderson(Index memory) : gram_(memory + 1, memory + 1) {}

  Index slots() const { return gram_.rows(); }
  /// The slots 0, ..., size() - 1 are in use.
  Index size() const { return std::min(count_, slots()); }
  Index newest() const { return (count_ - 1) % slots(); }
  /// Where to keep a new step. Once all slots are in use, that is the slot of the oldest step.
  Index next_slot() { return count_++ % slots(); }
  void forget() { count_ = 0; }

  /// The coefficient of each slot in use. Call it after every step, with the inner product of the
  /// newest move and the move in each of those slots.
  Vector<double> coefficients(const Vector<double>& inner_products);

 private:
  /// The inner products of the moves.
  Matrix<double> gram_;
  Index count_ = 0;
};

}  // namespace sparsop::detail
