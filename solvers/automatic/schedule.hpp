#pragma once

#include <functional>
#include <limits>
#include <map>
#include <memory>

#include <sparsop/solvers/automatic/cost_model.hpp>
#include <sparsop/solvers/automatic/phase.hpp>
#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/engine/stepper.hpp>

namespace sparsop::detail {

/// Shares the work among phases that can be paused, in rounds of growing length.
class Schedule {
 public:
  /// Sets a phase up. It is called once, at the phase's first turn.
  using Begin = std::function<std::unique_ptr<Stepper>()>;
  /// How many turns a phase gets in a round, given the work that all have done. 0 makes it wait.
  using Turns = std::function<double(double work)>;
  static constexpr double unlimited = std::numeric_limits<double>::infinity();
  static double one_turn(double /*work*/) { return 1; }

  Schedule(Search& search, const CostModel& costs) : search_(search), product_(costs.product()) {}

  void add(Phase phase, Begin begin, Turns turns = one_turn);
  bool is_empty() const { return entries_.empty(); }

  /// Steps one phase until it has done this much work.
  void take_turn(Phase phase, double length);
  /// Rounds, until the run ends or no phase can go on.
  void run();

 private:
  struct Entry {
    Begin begin;
    Turns turns;
    std::unique_ptr<Stepper> steps{};
    bool is_finished = false;
  };

  /// Returns whether any phase took a turn.
  bool run_round(double turn_length);

  Search& search_;
  /// The work of a product, and of all turns so far.
  double product_;
  double work_ = 0;
  std::map<Phase, Entry> entries_;
};

}  // namespace sparsop::detail
