#include <sparsop/solvers/engine/acceleration/fixed_point.hpp>

namespace sparsop::detail {
namespace {

/// Anderson's acceleration on the parts of a splitting's state.
class StepHistory {
 public:
  StepHistory(std::vector<Splitting::Part>& parts, Index memory, double ridge)
      : parts_(parts),
        anderson_(memory, ridge),
        targets_(anderson_.slots()),
        moves_(anderson_.slots()) {}

  Index size() const { return anderson_.size(); }
  void forget() { anderson_.forget(); }

  /// Records the present step, and sets the state to the best combination of the recorded ones.
  void extrapolate() {
    record(anderson_.next_slot());
    const Vector<double> coefficients = anderson_.coefficients(inner_products());
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      terms_.clear();
      for (Index slot = 0; slot < size(); ++slot)
        terms_.push_back({coefficients[slot], &targets_[slot][i]});
      parts_[i].state.assign(terms_);
    }
  }

  /// Sets the state to where the last recorded step would have gone alone, and forgets them all.
  void undo_extrapolation() {
    for (std::size_t i = 0; i < parts_.size(); ++i)
      parts_[i].state = targets_[anderson_.newest()][i];
    forget();
  }

 private:
  void record(Index slot) {
    // Any relaxation below 2 converges for a firmly nonexpansive map. Longer steps speed the slow
    // modes, but at 2 the oscillating ones no longer decay.
    constexpr double relaxation = 1.8;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      Splitting::Part& part = parts_[i];
      if (targets_[slot].size() == i) {
        targets_[slot].push_back(part.state);
        moves_[slot].push_back(part.state);
      }
      targets_[slot][i] = part.state + relaxation * part.move;
      std::swap(moves_[slot][i], part.move);
    }
  }

  /// The inner product of the newest move with each recorded one.
  Vector<double> inner_products() {
    sums_.clear();
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      for (Index slot = 0; slot < size() && parts_[i].weight > 0; ++slot)
        sums_.push_back(local_dot(moves_[slot][i], moves_[anderson_.newest()][i]));
    }
    reduce_in_place(sums_);
    Vector<double> totals = Vector<double>::Zero(size());
    auto sum = sums_.begin();
    for (const Splitting::Part& part : parts_) {
      for (Index slot = 0; slot < size() && part.weight > 0; ++slot, ++sum)
        totals[slot] += part.weight * sum->value;
    }
    return totals;
  }

  std::vector<Splitting::Part>& parts_;
  Anderson anderson_;
  /// For each slot and each part: where the step would go alone, and its move.
  std::vector<std::vector<WorkVector>> targets_;
  std::vector<std::vector<WorkVector>> moves_;
  std::vector<Term> terms_;
  std::vector<LocalSum> sums_;
};

class FixedPoint final : public Stepper {
 public:
  FixedPoint(const Run& run, std::unique_ptr<Splitting> map, AccelerationPlan plan)
      : run_(run),
        map_(std::move(map)),
        plan_(std::move(plan)),
        history_(map_->parts, anderson_memory(static_cast<double>(run.A.domain().total())),
                 plan_.anderson_ridge),
        current_(plan_.first) {}

  double overhead() const override {
    // About how often a step passes over the state. Anderson's also reads its whole history.
    constexpr double halpern_passes = 20;
    constexpr double anderson_passes = 45;
    // The fixed cost of a pass, in entries.
    constexpr double fixed_cost = 200;
    double entries = 0;
    for (const Splitting::Part& part : map_->parts)
      entries += static_cast<double>(part.state.size());
    return (current_ == Acceleration::anderson ? anderson_passes : halpern_passes) *
           (entries + fixed_cost);
  }

  bool step() override {
    if (period_ == 0 && current_ == Acceleration::halpern) set_anchor();
    const double move = map_->find_moves();
    if (run_.ended()) return false;
    ++steps_;
    ++period_;
    if (is_time_to_swap()) {
      current_ =
          current_ == Acceleration::anderson ? Acceleration::halpern : Acceleration::anderson;
      restart(map_->imbalance());
    } else if (current_ == Acceleration::halpern) {
      halpern_step(move);
    } else if (current_ == Acceleration::anderson) {
      anderson_step(move);
    } else {
      relaxed_step();
    }
    return true;
  }

 private:
  /// An earlier review would judge an acceleration before t has settled. A later one wastes more
  /// steps on the wrong acceleration.
  static constexpr Index first_review = 200;
  /// Over fewer steps, the distances moved say too little of t.
  static constexpr Index least_period = 5;

  /// A longer memory saves steps, but each slot holds two copies of the state. Beyond a few million
  /// unknowns, the usual memory would take most of a gigabyte.
  static Index anderson_memory(double unknowns) {
    constexpr double many_unknowns = 1 << 22;
    constexpr Index usual = 8;
    constexpr Index small = 3;
    return unknowns > many_unknowns ? small : usual;
  }

  bool is_time_to_swap() {
    if (!plan_.error || steps_ < next_review_) return false;
    next_review_ *= 2;
    const double before = std::exchange(error_at_review_, plan_.error());
    return error_at_review_ > before / 2;
  }

  /// Whether t has gone unexamined for a good part of the whole run, and at least so many steps.
  bool is_overdue(Index shortest_period) const {
    // The share at which cuPDLP forces a restart (Lu and Yang, 2023).
    constexpr double share_of_run = 0.36;
    return period_ >= shortest_period &&
           static_cast<double>(period_) >= share_of_run * static_cast<double>(steps_);
  }

  void restart(double factor) {
    map_->restart(factor);
    history_.forget();
    period_ = 0;
  }

  void set_anchor() {
    anchors_.resize(map_->parts.size());
    for (std::size_t i = 0; i < anchors_.size(); ++i) anchors_[i] = map_->parts[i].state;
  }

  void relaxed_step() {
    if (is_overdue(least_period)) return restart(map_->imbalance());
    for (Splitting::Part& part : map_->parts) part.state += plan_.relaxation * part.move;
  }

  /// The reflection 2T - I, pulled towards the anchor by 1 / (k + 1).
  void halpern_step(double move) {
    // cuPDLP's rules: restart when the move has shrunk by the first factor, or by the second if it
    // has begun to grow again.
    constexpr double sufficient_decay = 0.2;
    constexpr double necessary_decay = 0.8;
    if (period_ == 1) first_move_ = move;
    const bool has_grown = move > std::exchange(last_move_, move);
    const double decay = has_grown ? necessary_decay : sufficient_decay;
    if (move <= decay * first_move_ || is_overdue(least_period)) return restart(map_->imbalance());
    const double pull = 1 / static_cast<double>(period_ + 1);
    for (std::size_t i = 0; i < anchors_.size(); ++i) {
      Splitting::Part& part = map_->parts[i];
      part.state = (1 - pull) * part.state + (2 * (1 - pull)) * part.move + pull * anchors_[i];
    }
  }

  void anderson_step(double move) {
    // A change of t empties the history. So the history first gets the steps to fill, and a change
    // of less than about a third, or 0.3 in the logarithm, is not worth making.
    constexpr Index shortest_period = 10;
    constexpr double least_change = 0.3;
    // A plain step never lengthens the move, but a good extrapolation may, a little. A stricter
    // limit would often throw the history away, and a laxer one would follow bad extrapolations.
    constexpr double most_growth = 2;
    if (is_overdue(shortest_period)) {
      period_ = 0;
      const double factor = map_->imbalance();
      if (std::abs(std::log(factor)) > least_change) return restart(factor);
    }
    if (history_.size() > 1 && move > most_growth * last_move_)
      return history_.undo_extrapolation();
    last_move_ = move;
    history_.extrapolate();
  }

  const Run& run_;
  std::unique_ptr<Splitting> map_;
  AccelerationPlan plan_;
  StepHistory history_;
  /// The state at Halpern's last restart.
  std::vector<WorkVector> anchors_;
  Acceleration current_;
  Index steps_ = 0;
  /// The steps since t was last examined.
  Index period_ = 0;
  /// The norms of the period's first move, and of the latest.
  double first_move_ = 0;
  double last_move_ = 0;
  Index next_review_ = first_review;
  double error_at_review_ = std::numeric_limits<double>::infinity();
};

}  // namespace

double Splitting::norm_of_moves() const {
  const Scratch<LocalSum> storage(std::ssize(parts));
  const std::span sums(storage.data(), parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) sums[i] = local_dot(parts[i].move, parts[i].move);
  reduce_in_place(sums);
  double squared = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) squared += parts[i].weight * sums[i].value;
  return std::sqrt(squared);
}

std::unique_ptr<Stepper> accelerate(const Run& run, std::unique_ptr<Splitting> map,
                                    AccelerationPlan plan) {
  return std::make_unique<FixedPoint>(run, std::move(map), std::move(plan));
}

}  // namespace sparsop::detail
