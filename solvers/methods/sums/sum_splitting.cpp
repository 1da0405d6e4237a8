#include <sparsop/solvers/methods/sums/sum_splitting.hpp>

namespace sparsop::detail {
namespace {

/// The geometric mean.
double typical_entry(const Vector<double>& values, const Space& space) {
  return std::exp(space.sum(values.array().log().sum()) / static_cast<double>(space.total()));
}

class SumSplitting final : public Splitting {
 public:
  SumSplitting(SumSearch& search, std::vector<Envelope>& envelopes,
               std::unique_ptr<SumMetric> metric, const SplittingChoices& choices)
      : search_(search),
        terms_(search.sum.terms),
        now_(search.now),
        envelopes_(envelopes),
        metric_(std::move(metric)),
        adapts_(choices.adapts && !search.has_denoiser),
        part_(now_.x),
        first_steps_(now_.steps),
        factors_(terms_.size(), 1) {
    now_.proximal = choices.proximal;
    parts.push_back({now_.x, now_.x});
    now_.Kt_u.set_zero();
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (now_.proximal == i) continue;
      const std::optional<double> curvature = terms_[i].traits().curvature;
      if (choices.takes_gradients && curvature) {
        smooth_.push_back(i);
        now_.steps[i] = *curvature;
      } else {
        dual_.push_back(i);
        parts.push_back({now_.u[i], now_.u[i]});
      }
      if (now_.u[i].nonzeros() > 0) add_adjoint(i);
    }
    begin_period();
    restart(1);
  }
  ~SumSplitting() override {
    now_.preconditioner = {};
    now_.uneven_metric = nullptr;
  }
  SumSplitting(const SumSplitting&) = delete;
  SumSplitting& operator=(const SumSplitting&) = delete;

  double find_moves() override {
    metric_->from_state(z().state, now_.x);
    now_.take_prox(terms_, metric_->weight());
    now_.Kt_u.set_zero();
    for (const std::size_t i : smooth_) {
      terms_[i].apply(now_.x, now_.Kx[i]);
      now_.u[i] = 1 * now_.Kx[i];
      terms_[i].differentiate(now_.u[i]);
      add_adjoint(i);
    }
    for (std::size_t k = 0; k < dual_.size(); ++k) step_on_dual(dual_[k], h(k));
    metric_->to_state(now_.x, now_.Kt_u, z().move);
    z().move -= z().state;
    const double move = search_.run.A.finite(norm_of_moves());
    search_.finish_iteration();
    return move;
  }

  // The method's error bound is least where s = |change of u| / |change of x|, with x measured by
  // the term's own part of M. The changes over the last period stand in for those still to come.
  double imbalance() override {
    // A step goes this share of the way, in the logarithm, and by this factor at most.
    constexpr double smoothing = 0.6;
    constexpr double most_factor = 10;
    // A step so small that its term adds less than this share to M gains nothing, and would be slow
    // to recover if its constraint became active.
    constexpr double least_share = 1e-3;
    // A step that runs further than this from the first is following rounding errors, or a ray.
    constexpr double widest_range = 1e10;
    x_before_ -= now_.x;
    std::vector<double> lengths(terms_.size());
    double largest_share = 0;
    for (const std::size_t i : iterated()) {
      Kx_before_[i] -= now_.Kx[i];
      const double actual = Kx_before_[i].norm();
      const bool is_on_x = terms_[i].is_on_x();
      if (!is_on_x) check_envelope(i, actual);
      lengths[i] = metric_->is_exact() && !is_on_x ? actual : envelopes_[i].length(x_before_);
      u_before_[i] -= now_.u[i];
      const double ratio = u_before_[i].norm() / lengths[i] / now_.steps[i];
      const bool is_fixed = !adapts_ || std::isnan(ratio) || std::ranges::count(smooth_, i) > 0;
      factors_[i] =
          is_fixed ? 1 : std::clamp(std::pow(ratio, smoothing), 1 / most_factor, most_factor);
      largest_share =
          std::max(largest_share, factors_[i] * now_.steps[i] * lengths[i] * lengths[i]);
    }
    double extreme = 1;
    for (const std::size_t i : dual_) {
      const double share = now_.steps[i] * lengths[i] * lengths[i];
      if (adapts_ && share > 0)
        factors_[i] = std::max(factors_[i], std::min(least_share * largest_share / share, 1.0));
      const double so_far = now_.steps[i] / first_steps_[i];
      factors_[i] = std::clamp(factors_[i] * so_far, 1 / widest_range, widest_range) / so_far;
      if (std::abs(std::log(factors_[i])) > std::abs(std::log(extreme))) extreme = factors_[i];
    }
    begin_period();
    return std::exchange(has_grown_envelope_, false) ? most_factor : extreme;
  }

  /// The factors are those that `imbalance` found for each term.
  void restart(double /*factor*/) override {
    for (const std::size_t i : dual_) now_.steps[i] *= std::exchange(factors_[i], 1);
    std::vector<double> in_metric = now_.steps;
    // A lone term has only its own step to go by.
    if (now_.proximal && terms_.size() > 1) in_metric[*now_.proximal] = 0;
    metric_->set_steps(in_metric);
    now_.preconditioner = metric_->preconditioner();
    now_.uneven_metric = metric_->uneven_diagonal();
    // The one step that stands for them all, should the term later need one.
    if (now_.proximal && now_.uneven_metric != nullptr)
      now_.steps[*now_.proximal] = typical_entry(*now_.uneven_metric, now_.x.space());
    metric_->to_state(now_.x, now_.Kt_u, z().state);
    z().weight = metric_->weight();
    for (std::size_t k = 0; k < dual_.size(); ++k) {
      const std::size_t i = dual_[k];
      h(k).state = now_.u[i] - now_.steps[i] * now_.Kx[i];
      h(k).weight = 1 / now_.steps[i];
    }
  }

 private:
  Part& z() { return parts[0]; }
  Part& h(std::size_t k) { return parts[1 + k]; }

  std::vector<std::size_t> iterated() const {
    std::vector<std::size_t> all = smooth_;
    all.insert(all.end(), dual_.begin(), dual_.end());
    return all;
  }

  void step_on_dual(std::size_t i, Part& own) {
    const double s = now_.steps[i];
    terms_[i].apply(now_.x, now_.Kx[i]);
    now_.u[i] = own.state + (2 * s) * now_.Kx[i];
    terms_[i].prox_conjugate(now_.u[i], s);
    own.move = now_.u[i] - s * now_.Kx[i] - own.state;
    add_adjoint(i);
  }

  void add_adjoint(std::size_t i) {
    terms_[i].apply_adjoint(now_.u[i], part_);
    now_.Kt_u += part_;
  }

  /// An estimate of |K| is from below. This raises one that the last change of x refutes.
  void check_envelope(std::size_t i, double actual) {
    // Below this share of Kx, rounding in single precision could pass for an excess.
    constexpr double least_change = 1e-4;
    constexpr double margin = 1.02;
    const double excess = actual / envelopes_[i].length(x_before_);
    if (!(excess > margin) || std::isinf(excess) || actual < least_change * now_.Kx[i].norm())
      return;
    envelopes_[i].gain *= margin * excess;
    has_grown_envelope_ = true;
  }

  void begin_period() {
    x_before_ = now_.x;
    Kx_before_ = now_.Kx;
    u_before_ = now_.u;
  }

  SumSearch& search_;
  std::vector<WorkTerm>& terms_;
  SumIterate& now_;
  std::vector<Envelope>& envelopes_;
  std::unique_ptr<SumMetric> metric_;
  bool adapts_;
  /// The terms that give a gradient, and those that have a part h of the state.
  std::vector<std::size_t> smooth_;
  std::vector<std::size_t> dual_;
  WorkVector part_;
  std::vector<double> first_steps_;
  std::vector<double> factors_;
  bool has_grown_envelope_ = false;
  /// As they were when the steps were last examined.
  WorkVector x_before_;
  TermVectors Kx_before_;
  TermVectors u_before_;
};

}  // namespace

std::unique_ptr<Splitting> sum_splitting(SumSearch& search, std::vector<Envelope>& envelopes,
                                         std::unique_ptr<SumMetric> metric,
                                         const SplittingChoices& choices) {
  return std::make_unique<SumSplitting>(search, envelopes, std::move(metric), choices);
}

std::vector<Envelope> find_envelopes(SumSearch& search, bool follows_columns) {
  std::vector<Envelope> envelopes;
  envelopes.reserve(search.sum.size());
  for (WorkTerm& term : search.sum.terms)
    envelopes.push_back(find_envelope(term, search.now.x, follows_columns));
  return envelopes;
}

}  // namespace sparsop::detail
