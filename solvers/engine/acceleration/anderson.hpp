#pragma once

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

/// Anderson's acceleration (1965): of the last few steps of an iteration, the affine combination
/// whose move is shortest. The caller keeps each step's vectors in a numbered slot.
class Anderson {
 public:
  /// Converging moves are nearly dependent, so their Gram matrix is nearly singular. A ridge of
  /// about the square root of the rounding unit keeps half the digits; a larger one blunts the
  /// method.
  static constexpr double least_ridge = 1e-8;

  /// It combines the newest step with this many earlier ones. The coefficients stay below about
  /// 1 / sqrt(ridge).
  explicit Anderson(Index memory, double ridge = least_ridge)
      : gram_(memory + 1, memory + 1), ridge_(ridge) {}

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
  double ridge_;
  Index count_ = 0;
};

}  // namespace sparsop::detail
