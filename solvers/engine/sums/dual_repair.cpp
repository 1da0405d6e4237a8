#include <sparsop/solvers/engine/sums/dual_repair.hpp>
#include <sparsop/solvers/linear/krylov/conjugate_gradients.hpp>
#include <sparsop/solvers/objective/gauges/work_gauge.hpp>

namespace sparsop::detail {

DualRepair::DualRepair(WorkSum& sum, const SumIterate& iterate)
    : sum_(sum), iterate_(iterate), x_(iterate.x), discounts_(sum.size()) {
  for (std::size_t i = 0; i < sum.size(); ++i) {
    sum.terms[i].confine(u_.emplace_back(iterate.u[i].in_double()));
    const WorkGauge* k = sum.terms[i].function().gauge_of_conjugate();
    levels_.push_back(k != nullptr ? k->polar(u_[i]) : 0);
  }
  mismatch_ = sum.mismatch(u_);
}

Index DualRepair::pursue(double goal, Index most_steps) {
  // A round removes this much of e. Longer rounds waste steps on weights that are about to change.
  constexpr double round_reduction = 0.3;
  constexpr int most_rounds = 40;
  // The first round shows what it costs to remove an e of a given size with even weights.
  std::optional<double> cost_per_mismatch;
  for (int round = 0; round < most_rounds && best_.value < goal; ++round) {
    const double spare = hope() - goal;
    if (!(spare > 0)) break;
    const double size = mismatch_.e.max_norm();
    const bool closes = cost_per_mismatch && *cost_per_mismatch * size <= spare / 2;
    if (closes) std::ranges::fill(discounts_, Vector<double>());
    // Where a term has taken e before, a shorter solve may be enough.
    const bool solves_exactly = closes && best_.u.empty();
    const double reduction = solves_exactly ? reduction_to_close(spare / 10) : round_reduction;
    if (!change(u_, mismatch_.e, reduction, most_steps)) break;
    if (solves_exactly) offer(u_);
    if (best_.value >= goal) break;
    const double cost = confine_and_reweight() / (size * (1 - round_reduction));
    if (!solves_exactly && (!cost_per_mismatch || closes)) cost_per_mismatch = cost;
    mismatch_ = sum_.mismatch(u_);
    absorb();
  }
  return most_steps;
}

// The first goal leaves the repair as much as the hope falls short. A repair that costs more gives
// up on it, and then the shortfall has grown.
void DualRepair::settle(double objective, Index most_steps) {
  for (const double allowance : {1, 10, 100}) {
    if (!best_.u.empty() || most_steps <= 0) return;
    const double hoped = hope();
    most_steps = pursue(hoped - (allowance * std::abs(objective - hoped)), most_steps);
  }
}

double DualRepair::reduction_to_close(double allowed_cost) const {
  // Well inside the rule, since each further digit takes only a few steps.
  constexpr double margin = 1e-3;
  // What one solve can gain in double precision.
  constexpr double most_gain = 1e-13;
  const double by_rule = margin * sum_.wanted_mismatch() / mismatch_.share;
  const double by_cost = allowed_cost / (mismatch_.e.norm() * x_->norm());
  return std::clamp(by_cost > 0 ? std::min(by_rule, by_cost) : by_rule, most_gain, 0.1);
}

bool DualRepair::change(TermVectors& u, WorkVector e, double reduction, Index& steps_left,
                        const Vector<double>* mask) {
  std::vector<Vector<double>> weights;
  for (std::size_t i = 0; i < sum_.size(); ++i) {
    Vector<double>& own = weights.emplace_back(sum_.terms[i].mobility(u[i]));
    if (iterate_.proximal == i && iterate_.uneven_metric != nullptr) {
      own.reshaped(u[i].is_complex() ? 2 : 1, u[i].size()) *= iterate_.uneven_metric->asDiagonal();
    } else {
      own *= iterate_.steps[i];
    }
    if (discounts_[i].size() > 0) own.array() *= discounts_[i].array();
  }
  TermVectors WKd = sum_.zeros(*x_);
  const auto weigh = [&](std::size_t i, WorkVector& Kd) {
    reals_of(Kd).array() *= weights[i].array();
  };
  const auto normal = [&](const WorkVector& d, WorkVector& Hd) {
    sum_.apply_normal(d, WKd, weigh, Hd);
    if (mask != nullptr) Hd.scale_by(*mask);
  };
  if (mask != nullptr) e.scale_by(*mask);
  const double enough = reduction * e.norm();
  ConjugateGradients cg(e, normal, mask != nullptr ? LinearMap() : iterate_.preconditioner);
  // The matrix may be singular. Once e is down to rounding, further steps then only blow it up.
  constexpr double blown_up = 1e4;
  const double near_rounding = 1e-9 * e.norm();
  double least = e.norm();
  while (cg.residual_norm() > enough) {
    if (--steps_left < 0) return false;
    if (!cg.step() || cg.length() <= 0) break;
    if (least < near_rounding && cg.residual_norm() > blown_up * least) break;
    least = std::min(least, cg.residual_norm());
    for (std::size_t i = 0; i < sum_.size(); ++i) u[i] -= cg.length() * WKd[i];
  }
  return true;
}

double DualRepair::confine_and_reweight() {
  // A smaller factor needs fewer rounds, but makes each harder for conjugate gradients.
  constexpr double discount = 0.3;
  constexpr double rounding = 1e-13;
  const double scale = sum_.dual_scale(u_);
  double cost = 0;
  for (std::size_t i = 0; i < sum_.size(); ++i) {
    const WorkTerm& term = sum_.terms[i];
    WorkVector moved = u_[i];
    term.confine(u_[i]);
    if (const WorkGauge* k = term.function().gauge_of_conjugate()) {
      const double above = term.function().conjugate(u_[i], 1);
      k->clip(u_[i], levels_[i]);
      cost += above - term.function().conjugate(u_[i], 1);
    }
    moved -= u_[i];
    const Out<double> moves = reals_of(moved);
    if (discounts_[i].size() == 0) discounts_[i].setOnes(moves.size());
    const auto has_left = moves.array().abs() > rounding * reals_of(u_[i]).array().abs();
    discounts_[i] = has_left.select(discount * discounts_[i], discounts_[i]);
  }
  return std::max(cost, 0.0) + ((1 - scale) * std::abs(hope()));
}

void DualRepair::absorb() {
  if (mismatch_.share <= sum_.wanted_mismatch()) offer(u_);
  for (std::size_t i = 0; i < sum_.size(); ++i) {
    if (sum_.terms[i].K().structure().column_gram.value_or(0) > 0) absorb_into(i);
  }
}

// With K'K = cI, the change -K e / c of one u removes e.
void DualRepair::absorb_into(std::size_t absorber) {
  WorkTerm& term = sum_.terms[absorber];
  TermVectors u = u_;
  WorkVector e = mismatch_.e;
  clear_unpenalised(term, u, e);
  WorkVector Ke = u[absorber];
  term.apply(e, Ke);
  u[absorber] -= (1 / term.K().structure().column_gram.value_or(1)) * Ke;

  WorkVector scaled = u[absorber];
  scaled *= std::min(term.reach(scaled), 1.0);
  if (term.admits(scaled) || (term.bounds_x() && lift(absorber, u))) offer(std::move(u));
}

// The term's u must stay 0 at such an entry, as at an intercept, so the other terms take that part.
void DualRepair::clear_unpenalised(const WorkTerm& term, TermVectors& u, WorkVector& e) {
  // Each entry costs about two steps. More of them are left to the rounds.
  constexpr Index most_entries = 16;
  constexpr double to_rounding = 1e-14;
  const std::optional<Vector<double>> penalised = term.penalised_entries();
  if (!penalised) return;
  const Vector<double> mask = 1 - penalised->array();
  const Index count = e.space().nonzeros(mask);
  if (count > most_entries) return;
  Index steps = 4 * count;
  change(u, e, to_rounding, steps, &mask);
  e = sum_.mismatch(u).e;
  e.scale_by(*penalised);
}

// A one-sided bound on x takes only one sign of e. But if K'1 has one sign for some term, as it has
// for a blur or a projector, then a constant added to that term's u gives all of e that sign.
bool DualRepair::lift(std::size_t absorber, TermVectors& u) {
  WorkVector excess = u[absorber];
  sum_.terms[absorber].confine(excess);
  excess = u[absorber] - excess;
  const auto outside = excess.as<double>().array();
  for (std::size_t i = 0; i < sum_.size(); ++i) {
    if (sum_.terms[i].is_on_x() || sum_.terms[i].traits().is_constraint) continue;
    WorkVector ones = u[i];
    ones.fill(1);
    WorkVector Kt_1 = excess;
    sum_.terms[i].apply_adjoint(ones, Kt_1);
    const double sign = dot(excess, Kt_1) > 0 ? 1 : -1;
    const Eigen::ArrayXd needed =
        (outside != 0).select(outside / (sign * Kt_1.as<double>().array()), 0);
    const Space& space = excess.space();
    const double constant = space.max(needed.size() > 0 ? needed.maxCoeff() : 0);
    if (space.max((needed < 0).any() ? 1 : 0) > 0 || !std::isfinite(constant)) continue;
    u[i] += (sign * constant) * ones;
    u[absorber] -= (sign * constant) * Kt_1;
    return true;
  }
  return false;
}

void DualRepair::offer(TermVectors u) {
  DualBound bound = bound_from(sum_, *x_, std::move(u), best_.value);
  if (!bound.u.empty()) best_ = std::move(bound);
}

DualBound bound_from(WorkSum& sum, const WorkVector& x, TermVectors u, double to_beat) {
  sum.scale_into_domains(u);
  double value = sum.dual_value(u);
  // A conjugate may be steep at the edge of its domain, as Poisson's is.
  for (const double inwards : {1e-6, 1e-4, 1e-2}) {
    TermVectors shorter = u;
    for (WorkVector& each : shorter) each *= 1 - inwards;
    const double further = sum.dual_value(shorter);
    if (!(further > value)) break;
    value = further;
    u = std::move(shorter);
  }
  if (!(value > to_beat)) return {};
  Mismatch left = sum.mismatch(u);
  if (!(left.share <= sum.wanted_mismatch() / 2)) return {};
  if (sum.layout.has_single_duals) {
    for (WorkVector& each : u) {
      each *= 1 - (4 * epsilon<float>);  // Rounding must not take it out of its domain.
      each = each.in_precision_of(SumLayout{{}, each.is_complex(), true}.zeros()).in_double();
    }
    value = sum.dual_value(u);
    left = sum.mismatch(u);
  }
  const double length = left.e.norm();
  value -= length * x.norm();
  return value > to_beat ? DualBound{std::move(u), value, length} : DualBound();
}

}  // namespace sparsop::detail
