#include <sparsop/solvers/engine/sums/sum_search.hpp>
#include <sparsop/solvers/objective/certificates/judge.hpp>

namespace sparsop::detail {

SumSearch::SumSearch(std::string solver, const terms::Sum& problem, const SumLayout& layout,
                     const MinimizeOptions& options)
    : run(std::move(solver), map_of(problem.summands().front(), layout), options.stop,
          options.monitor, layout.vectors),
      sum(problem, layout, run),
      best(run, sum, options.stop.tolerance.value_or(default_tolerance)),
      now{.x = best.x(),
          .Kx = sum.zeros(best.x()),
          .u = sum.zeros(best.x()),
          .Kt_u = best.x().zeros(),
          .proximal_Kt_u = best.x().zeros()},
      wants_proof_(options.stop.proof && sum.has_conjugates()) {
  // Two to measure the last points, and two for the judge.
  run.budget.reserve(4);
}

void SumSearch::start(const MinimizeOptions& options) {
  for (WorkTerm& term : sum.terms) term.check_parts();
  if (run.ended()) return;
  const Array* given = options.start ? &options.start->x : nullptr;
  if (given == nullptr && options.x0) given = &*options.x0;
  has_given_x = given != nullptr;
  now.Kx = sum.apply(now.x);
  best.offer_primal(now.x, measured(now.x, now.Kx).measures);
  if (given != nullptr) {
    require_finite(run.solver() + ": x0", *given);
    require(given->size() == now.x.size(), "{}: there are {} unknowns but x0 has {} entries",
            run.solver(), now.x.size(), given->size());
    // The real part is the nearest point, where a term makes x real.
    const bool narrows = given->is_complex() && !now.x.is_complex();
    require(!narrows || std::ranges::any_of(sum.terms, &WorkTerm::bounds_x),
            "{}: x0 is complex but the problem is real", run.solver());
    now.x = vector_from(*given, now.x);
    sum.project_on_bounds(now.x);
    now.Kx = sum.apply(now.x);
    best.offer_primal(now.x, measured(now.x, now.Kx).measures);
  }
  if (options.start) {
    const TermVectors duals = sum.duals_from(options.start->duals);
    for (std::size_t i = 0; i < sum.size(); ++i) {
      now.u[i].convert_from(duals[i]);
      sum.terms[i].confine(now.u[i]);
    }
    if (sum.has_conjugates()) best.offer_dual(bound_from(sum, now.x, duals));
  }
  best.end_if_optimal();
}

void SumSearch::begin_phase(std::string_view name) {
  phase_ = name;
  run.begin_phase(name);
}

SumPoint SumSearch::measured(WorkVector x, TermVectors Kx) {
  SumPoint point{std::move(x), std::move(Kx), {}};
  point.measures = sum.measure(point.x, point.Kx);
  point.slack_gain = best.slack_gain(point.measures);
  if (std::isfinite(point.measures.objective))
    largest_objective_ = std::max(largest_objective_, std::abs(point.measures.objective));
  return point;
}

// Unless a term's own prox gave x, x lacks the zeros that the term would give it. Its prox at
// x + u / s has them, and tends to the same limit.
SumPoint SumSearch::offer_points() {
  const auto within_bounds = [&](WorkVector x) {
    sum.project_on_bounds(x);
    WorkVector change = x;
    change -= now.x;
    TermVectors Kx = change.nonzeros() == 0 ? now.Kx : sum.apply(x);
    return measured(std::move(x), std::move(Kx));
  };
  best.price_slack(now.u);
  SumPoint plain = within_bounds(now.x);
  const auto shaper = std::ranges::find_if(sum.terms, [](const WorkTerm& term) {
    return term.is_on_x() && (term.traits().sparsifies || term.traits().is_users);
  });
  const auto i = static_cast<std::size_t>(shaper - sum.terms.begin());
  if (i == sum.size() || now.proximal == i || now.u[i].is_complex() != now.x.is_complex() ||
      has_denoiser) {
    best.offer_primal(plain.x, plain.measures);
    return plain;
  }
  WorkVector x = now.x;
  x += (1 / now.steps[i]) * now.u[i];
  shaper->prox(x, 1 / now.steps[i]);
  SumPoint sparse = within_bounds(std::move(x));
  // The zeros are worth this share of the tolerance.
  constexpr double worth = 0.3;
  const double handicap = worth * best.tolerance() * std::abs(plain.measures.objective);
  best.offer_primal(plain.x, plain.measures, handicap);
  best.offer_primal(sparse.x, sparse.measures);
  const bool is_as_good =
      sparse.measures.infeasibility <= std::max(plain.measures.infeasibility, best.tolerance()) &&
      !(sparse.measures.objective + sparse.slack_gain >
        plain.measures.objective + plain.slack_gain + handicap);
  return std::move(is_as_good ? sparse : plain);
}

void SumSearch::finish_iteration() {
  // A review costs about one iteration, and one that comes late wastes some.
  constexpr Index least_interval = 3;
  constexpr Index reviews_per_doubling = 12;
  const Index iteration = run.iterations() + 1;
  const bool is_due =
      iteration >= reviewed_ + std::max(least_interval, reviewed_ / reviews_per_doubling);
  try {
    if (is_due) {
      reviewed_ = iteration;
      review();
    }
  } catch (const RunEnded&) {
    report_iteration();
    throw;
  }
  report_iteration();
}

void SumSearch::report_iteration() {
  Progress progress;
  if (run.is_watched()) {
    for (std::size_t i = 0; i < sum.size(); ++i)
      progress.objective += sum.terms[i].value(now.Kx[i]);
    progress.residual_norm = sum.residual_norm(now.Kx);
    progress.gap = relative_gap(progress.objective, best.bound());
    progress.x = [this] {
      WorkVector x = now.x;
      sum.project_on_bounds(x);
      return array_of(x);
    };
  }
  run.record(std::move(progress));
}

void SumSearch::review() {
  const SumPoint point = offer_points();
  if (has_denoiser) {
    end_if_settled(point);
  } else {
    error_ = error_of_best(point);
    const double tolerance = best.tolerance();
    const bool is_feasible = point.measures.infeasibility <= tolerance;
    if (is_feasible && point.measures.objective <= tolerance * largest_objective_ &&
        sum.has_vanished(point.x, point.Kx, tolerance)) {
      best.impose_primal(point.x, point.measures);
      best.consult_judge();
    }
    if (!run.ended()) end_if_separated(point);
    if (!run.ended() && wants_proof_) seek_bound();
    if (!run.ended() && !wants_proof_ && error_ <= tolerance && best.is_feasible()) {
      run.end(Status::converged,
              sum.has_conjugates()
                  ? estimate_within_tolerance
                  : "the estimated error is within the tolerance; a bound needs every conjugate");
    }
    if (!run.ended()) seek_ray();
  }
  if (run.ended()) return;
  if (const auto cause = progress_.cause_of_stall(reviewed_, error_, has_denoiser))
    run.end(Status::stalled, *cause);
}

// The iterates may only approach a point that was feasible from the start, such as 0.
double SumSearch::error_of_best(const SumPoint& point) {
  const double error = estimate_.of_objective(now, point, reviewed_);
  const double infeasibility = point.measures.infeasibility;
  if (!best.is_feasible() || infeasibility <= best.tolerance())
    return std::max(error, infeasibility);
  const double objective = best.measures().objective;
  const double excess =
      objective > point.measures.objective ? relative_gap(objective, point.measures.objective) : 0;
  return std::min(error + excess, std::max(error, infeasibility));
}

// A denoiser minimises nothing, so the latest x is the best.
void SumSearch::end_if_settled(const SumPoint& point) {
  best.impose_primal(point.x, point.measures);
  WorkVector change = std::exchange(reviewed_x_, point.x);
  if (reviewed_ <= 3) return;
  change -= point.x;
  const double moved = change.norm();
  error_ = std::max(moved > 0 ? moved / point.x.norm() : 0, point.measures.infeasibility);
  if (error_ <= best.tolerance()) {
    run.end(
        Status::converged,
        "x has moved by less than tol |x| since it was last examined; a denoiser gives no bound");
  }
}

// A repair is tried only when it could close the gap. A run that its budget is about to cut short
// gets one more, so that it ends with some bound.
void SumSearch::seek_bound() {
  // The rest of the tolerance is left for what the repair costs the bound.
  constexpr double ready = 0.7;
  // A term that absorbs e costs little to try, and its bound may be better than the estimate.
  constexpr double nearly_ready = 3;
  constexpr Index least_steps = 200;
  // The share of the budget after which the last repair comes. A shorter run needs it all for x.
  constexpr double late = 0.75;
  constexpr Index least_iterations = 100;
  best.end_if_optimal();
  const double tolerance = best.tolerance();
  const bool has_doubled = reviewed_ >= next_doubling_;
  const bool is_last =
      !has_settled_for_less_ && reviewed_ >= least_iterations && run.budget.share_used() >= late;
  const bool is_near = best.is_feasible() && error_ <= nearly_ready * tolerance;
  if (run.ended() || !(is_near || has_doubled || is_last)) return;
  if (has_doubled) next_doubling_ = 2 * reviewed_;
  has_settled_for_less_ = has_settled_for_less_ || is_last;

  if (!phase_.empty()) run.begin_phase("proof");
  const double before = run.products();
  DualRepair repair(sum, now);
  try {
    repair.absorb();
    const double objective = best.measures().objective;
    if (best.is_feasible() && error_ <= ready * tolerance && reviewed_ >= next_repair_) {
      repair.pursue(closing_bound(objective, tolerance), least_steps + reviewed_);
      // The method gets as many products as the attempt took, which is two for an iteration.
      next_repair_ = reviewed_ + static_cast<Index>((run.products() - before) / 2);
    }
    if (is_last) repair.settle(objective, least_steps + reviewed_);
  } catch (const RunEnded&) {
    best.offer_dual(std::move(repair.best()));
    throw;
  }
  best.offer_dual(std::move(repair.best()));
  best.end_if_optimal();
  if (!phase_.empty()) run.begin_phase(phase_);
}

// Where no x meets the constraints, their duals grow along a ray that proves it.
void SumSearch::seek_ray() {
  if (reviewed_ < next_ray_) return;
  next_ray_ = 2 * reviewed_;
  const double before = std::exchange(infeasibility_at_ray_, best.measures().infeasibility);
  if (best.is_feasible() || infeasibility_at_ray_ < before / 2) return;
  WorkSum constraints = sum.domains();
  DualRepair repair(constraints, now);
  if (!(repair.hope() > 0)) return;
  repair.absorb();
  repair.pursue(repair.hope() / 2, reviewed_);
  best.offer_ray(std::move(repair.best().u));
}

// If x separates the labels of a logistic loss, and no other term minds its length, then every
// longer multiple of x is better.
void SumSearch::end_if_separated(const SumPoint& point) {
  constexpr double far = 1e8;
  const auto has_minimiser = [](const WorkTerm& term) { return term.traits().has_minimiser; };
  if (std::ranges::all_of(sum.terms, has_minimiser) || !(point.measures.objective > 0)) return;
  SumPoint longer = point;
  longer.x *= far;
  for (WorkVector& Kx : longer.Kx) Kx *= far;
  const PointMeasures there = sum.measure(longer.x, longer.Kx);
  if (there.objective > 0 || there.infeasibility > 0) return;
  best.impose_primal(point.x, point.measures);
  run.end(Status::stalled,
          "there is no minimiser: x separates the labels, so the logistic loss falls for ever as x "
          "grows without bound; add a penalty");
}

SumAnswer SumSearch::take_answer() {
  if (run.iterations() > reviewed_) {
    try {
      const Budget::OpenReserve reserve(run.budget);
      now.Kx = sum.apply(now.x);  // The run may have ended in the middle of an iteration.
      const SumPoint point = offer_points();
      if (has_denoiser) best.impose_primal(point.x, point.measures);
    } catch (const RunEnded&) {  // The best of the earlier points stands.
      return best.take_answer(std::move(now.u));
    }
  }
  return best.take_answer(std::move(now.u));
}

}  // namespace sparsop::detail
