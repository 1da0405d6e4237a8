// Seeking the fixed point of a splitting method faster than its plain iteration does.
#pragma once

#include <memory>
#include <vector>

#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/engine/stepper.hpp>

namespace sparsop::detail {

/// A firmly nonexpansive map T. Its fixed points solve the problem whatever its step t > 0, which
/// weighs the primal vector against the dual one.
class Splitting {
 public:
  struct Part {
    WorkVector state;
    /// T(state) - state
    WorkVector move;
    /// Its share in a squared length. It is 0 for a part that the others determine.
    double weight = 1;
  };

  virtual ~Splitting() = default;
  /// Finds the moves, as one iteration that offers its points. Returns their length.
  virtual double find_moves() = 0;
  /// The factor by which t should change, judged by the way come since the last call.
  virtual double imbalance() = 0;
  /// Sets the state to T(state), for a t that is larger by this factor.
  virtual void restart(double factor) = 0;

  std::vector<Part> parts;
};

std::unique_ptr<Stepper> accelerate(Search& search, std::unique_ptr<Splitting> map);

}  // namespace sparsop::detail
