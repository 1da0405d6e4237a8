#include <sparsop/solvers/automatic/anderson.hpp>
#include <sparsop/solvers/automatic/fixed_point.hpp>

namespace sparsop::detail {
namespace {

// There are two accelerations. Anderson's is the quicker where the problem is curved, and has no
// guarantee. Halpern's, with restarts (Lu and Yang, 2024), always converges, and is the quicker on
// linear programs. One that does not halve the error while the count of steps doubles gives way to
// the other, so Halpern's runs as long as it needs to.
class FixedPoint final : public Stepper {
 public:
  FixedPoint(Search& search, std::unique_ptr<Splitting> map)
      : search_(search),
        map_(std::move(map)),
        anderson_(search.unknowns() > 1 << 22 ? 3 : 8),  // Each slot holds two long vectors.
        images_(anderson_.slots()),
        moves_(anderson_.slots()),
        is_anchored_(search.formulation.kind == Formulation::sigma &&
                     search.formulation.value == 0 && !search.b.is_complex() &&
                     search.gauge.has_slopes()) {}

  double overhead() const override {
    double entries = 0;
    for (const Splitting::Part& part : map_->parts)
      entries += static_cast<double>(part.state.size());
    return (is_anchored_ ? 20 : 45) * (entries + 200);
  }

  bool step() override {
    if (period_ == 0 && is_anchored_) anchor();
    const double move = map_->find_moves();
    if (search_.run.ended()) return false;
    ++steps_;
    ++period_;
    if (is_time_to_swap()) {
      is_anchored_ = !is_anchored_;
      restart(map_->imbalance());
    } else if (is_anchored_) {
      halpern_step(move);
    } else {
      anderson_step(move);
    }
    return true;
  }

 private:
  bool is_time_to_swap() {
    if (steps_ < next_review_) return false;
    next_review_ *= 2;
    const double before = std::exchange(error_at_review_, search_.best.error());
    return error_at_review_ > before / 2;
  }

  /// Whether t has gone unexamined for a good part of the whole run.
  bool is_overdue(Index shortest) const {
    return period_ >= shortest &&
           static_cast<double>(period_) >= 0.36 * static_cast<double>(steps_);
  }

  void restart(double factor) {
    map_->restart(factor);
    anderson_.forget();
    period_ = 0;
  }

  void anchor() {
    anchors_.resize(map_->parts.size());
    for (std::size_t i = 0; i < anchors_.size(); ++i) anchors_[i] = map_->parts[i].state;
  }

  /// The reflection 2T - I, pulled towards the anchor by 1 / (k + 1).
  void halpern_step(double move) {
    if (period_ == 1) first_move_ = move;
    const bool has_turned = move > std::exchange(last_move_, move);
    if (move <= (has_turned ? 0.8 : 0.2) * first_move_ || is_overdue(5)) {
      restart(map_->imbalance());
      return;
    }
    const double pull = 1 / static_cast<double>(period_ + 1);
    for (std::size_t i = 0; i < anchors_.size(); ++i) {
      Splitting::Part& part = map_->parts[i];
      part.state = (1 - pull) * part.state + (2 * (1 - pull)) * part.move + pull * anchors_[i];
    }
  }

  void anderson_step(double move) {
    if (is_overdue(10)) {
      period_ = 0;
      // A small change of t is not worth the history that it would cost.
      const double factor = map_->imbalance();
      if (std::abs(std::log(factor)) > 0.3) {
        restart(factor);
        return;
      }
    }
    if (anderson_.size() > 1 && move > 2 * last_move_) {  // Back to the last plain step.
      for (std::size_t i = 0; i < map_->parts.size(); ++i)
        map_->parts[i].state = images_[anderson_.newest()][i];
      anderson_.forget();
      return;
    }
    last_move_ = move;
    remember(anderson_.next_slot());
    const Vector<double> shares = anderson_.shares([&](Index a, Index b) {
      double sum = 0;
      for (std::size_t i = 0; i < map_->parts.size(); ++i) {
        if (map_->parts[i].weight > 0)
          sum += map_->parts[i].weight * dot(moves_[a][i], moves_[b][i]);
      }
      return sum;
    });
    for (std::size_t i = 0; i < map_->parts.size(); ++i) {
      terms_.clear();
      for (Index slot = 0; slot < shares.size(); ++slot)
        terms_.push_back({shares[slot], &images_[slot][i]});
      map_->parts[i].state.assign(terms_);
    }
  }

  void remember(Index slot) {
    constexpr double relaxation = 1.8;
    for (std::size_t i = 0; i < map_->parts.size(); ++i) {
      Splitting::Part& part = map_->parts[i];
      if (images_[slot].size() == i) {
        images_[slot].push_back(part.state);
        moves_[slot].push_back(part.state);
      }
      images_[slot][i] = part.state + relaxation * part.move;
      std::swap(moves_[slot][i], part.move);
    }
  }

  Search& search_;
  std::unique_ptr<Splitting> map_;
  Anderson anderson_;
  /// For each of Anderson's slots, and each part.
  std::vector<std::vector<WorkVector>> images_;
  std::vector<std::vector<WorkVector>> moves_;
  std::vector<Term> terms_;
  std::vector<WorkVector> anchors_;
  bool is_anchored_;
  Index steps_ = 0;
  /// The steps since t was last examined.
  Index period_ = 0;
  double first_move_ = 0;
  double last_move_ = 0;
  Index next_review_ = 200;
  double error_at_review_ = std::numeric_limits<double>::infinity();
};

}  // namespace

std::unique_ptr<Stepper> accelerate(Search& search, std::unique_ptr<Splitting> map) {
  return std::make_unique<FixedPoint>(search, std::move(map));
}

}  // namespace sparsop::detail
