// Seeking the fixed point of a splitting method faster than its plain iteration does.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include <sparsop/solvers/engine/acceleration/anderson.hpp>
#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/engine/stepper.hpp>

namespace sparsop::detail {

/// A firmly nonexpansive map T. Its fixed points solve the problem for every step length t > 0,
/// which weighs the primal vector against the dual one.
class Splitting {
 public:
  /// One of the vectors that T acts on.
  struct Part {
    WorkVector state;
    /// T(state) - state
    WorkVector move;
    /// Its weight in a squared norm. It is 0 for a part that the other parts determine.
    double weight = 1;
  };

  virtual ~Splitting() = default;
  /// Sets the moves, as one iteration that offers its points. Returns their norm.
  virtual double find_moves() = 0;
  /// The factor by which t should change, judged by how far x and y have moved since the last call.
  virtual double imbalance() = 0;
  /// Multiplies t by the factor, and sets the state to T(state), rescaled for the new t.
  virtual void restart(double factor) = 0;

  std::vector<Part> parts;

 protected:
  /// By the weights of the parts.
  double norm_of_moves() const;
};

/// Anderson's is the quicker where the problem is curved, and has no guarantee. Halpern's, with
/// restarts (Lu and Yang, 2024), always converges, and is the quicker on linear programs.
/// Relaxation only lengthens each step, so it holds no earlier states and passes over the state
/// just once.
enum class Acceleration : char { anderson, halpern, relaxation };

struct AccelerationPlan {
  Acceleration first = Acceleration::anderson;
  /// The run's error so far. An acceleration that does not halve it while the count of steps
  /// doubles gives way: Anderson's to Halpern's, and any other to Anderson's. So Halpern's runs for
  /// as long as it needs to, whichever is first. Without this function the first one stays.
  std::function<double()> error{};
  /// The multiple of the move that relaxation takes, below 2.
  double relaxation = 1;
  double anderson_ridge = Anderson::least_ridge;
};

std::unique_ptr<Stepper> accelerate(const Run& run, std::unique_ptr<Splitting> map,
                                    AccelerationPlan plan);

inline std::unique_ptr<Stepper> accelerate(Search& search, std::unique_ptr<Splitting> map,
                                           Acceleration first) {
  return accelerate(search.run, std::move(map), {first, [&search] { return search.best.error(); }});
}

}  // namespace sparsop::detail
