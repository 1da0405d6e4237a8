// The plan of `auto`: which phases apply to a problem, and when each joins in. Splitting converges
// on every problem, and the other phases finish some kinds far sooner. Each of those joins in once
// the work done so far is about what it would need, so a wrong guess costs a small factor.
#include <sparsop/base/text.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/automatic/automatic.hpp>
#include <sparsop/solvers/automatic/phases/phases.hpp>
#include <sparsop/solvers/automatic/schedule.hpp>
#include <sparsop/solvers/methods/active_set/homotopy_steps.hpp>
#include <sparsop/solvers/methods/interior/interior_point.hpp>
#include <sparsop/solvers/run/input_checks.hpp>

namespace sparsop::detail {
namespace {

class Plan {
 public:
  Plan(Search& search, std::vector<Phase> without)
      : search_(search), without_(std::move(without)), costs_(search), schedule_(search, costs_) {}

  void run() {
    if (search_.formulation.kind == Formulation::lambda && search_.formulation.value == 0) {
      if (!uses(Phase::least_squares)) refuse_without(without_);
      search_.run.begin_phase(phase_name(Phase::least_squares));
      return fit_least_squares(search_);
    }

    // An x0 whose residual is more than this many times |b| only costs steps and digits.
    constexpr double farthest_start = 10;
    const bool descends = uses(Phase::coordinate_descent);
    search_.run.begin_phase(descends ? phase_name(Phase::coordinate_descent) : "start");
    Iterate start = search_.start(farthest_start);
    if (descends) lead_with_coordinate_descent(start);
    if (search_.run.ended()) return;

    search_.run.begin_phase("start");
    row_gram_ = find_row_gram(search_, start);
    if (row_gram_ && uses(Phase::message_passing)) {
      search_.run.begin_phase(phase_name(Phase::message_passing));
      start = pass_messages(search_, *row_gram_, std::move(start));
      if (search_.run.ended()) return;
    } else if (search_.resumed && !search_.gauge.analysis()) {
      // Splitting takes the residual for its first dual vector, and under sigma that may be 0.
      start.residual = search_.resumed->y;
      start.negative_gradient = search_.resumed->At_y;
      start.polar = search_.gauge.polar(start.negative_gradient);
    }

    if (uses(Phase::splitting)) add_splitting(std::move(start));
    if (uses(Phase::homotopy)) add_homotopy();
    if (uses(Phase::interior_point)) add_interior_point();
    schedule_.run();
    if (!search_.run.ended()) end_without_splitting();
  }

 private:
  bool uses(Phase phase) const {
    return std::ranges::count(without_, phase) == 0 && applies(phase);
  }

  /// `run` asks about least squares at lambda = 0, and about the other phases everywhere else.
  bool applies(Phase phase) const {
    // Message passing gives up if nearly half of x is nonzero, which is likely above this m / n.
    // A lower limit would deny it problems on which it is the quickest phase.
    constexpr double most_aspect_ratio = 0.7;
    const bool is_whole = !is_split(search_.A.op());
    const bool is_entrywise = is_whole && is_piecewise_linear() && !search_.b.is_single();
    switch (phase) {
      case Phase::least_squares:
      case Phase::splitting:
        return true;
      case Phase::message_passing:
        return search_.aspect_ratio() < most_aspect_ratio && search_.gauge.is_one_norm();
      case Phase::coordinate_descent:
        return is_entrywise && costs_.has_cheap_columns() && search_.A.vectors() == 1 &&
               search_.formulation.kind == Formulation::lambda;
      case Phase::homotopy:
        return is_entrywise;
      case Phase::interior_point:
        return is_whole && search_.gauge.has_blocks() && costs_.can_copy_matrix();
      case Phase::dense_splitting:
        return false;
    }
    return false;
  }

  bool is_piecewise_linear() const { return !search_.b.is_complex() && search_.gauge.has_slopes(); }

  void lead_with_coordinate_descent(const Iterate& start) {
    // In products. A shorter lead pays for the estimate of AA' that splitting needs on problems
    // that are nearly done. A longer one delays the phases that cope with alike columns.
    constexpr double lead = 300;
    if (search_.run.ended()) return;
    schedule_.add(Phase::coordinate_descent, [this, first = start]() mutable {
      return coordinate_descent_steps(search_, std::move(first));
    });
    schedule_.take_turn(Phase::coordinate_descent, lead * costs_.product());
  }

  void add_splitting(Iterate&& start) {
    const Formulation& goal = search_.formulation;
    const bool is_linear_program =
        goal.kind == Formulation::sigma && goal.value == 0 && is_piecewise_linear();
    const Acceleration first = is_linear_program ? Acceleration::halpern : Acceleration::anderson;
    const auto steps = search_.gauge.analysis() ? analysis_splitting_steps : splitting_steps;
    // The metric is found here, so that its products count towards `start`.
    auto begin = [this, steps, first, from = std::move(start),
                  metric = row_gram_ ? RowMetric(*row_gram_) : RowMetric(search_)]() mutable {
      return steps(search_, std::move(metric), std::move(from), first);
    };
    schedule_.add(Phase::splitting, std::move(begin));
  }

  void add_homotopy() {
    // Unless AA' = cI, A may be ill-conditioned, and then the nonzeros of splitting's x say little
    // of homotopy's cost. So homotopy gets a trial, with longer turns, for an amount of work that
    // takes only some milliseconds if it is wasted.
    static constexpr double trial_work = 2e7;
    static constexpr double trial_turns = 2;
    const auto turns = [this](double work) -> double {
      if (!row_gram_ && work < trial_work) return trial_turns;
      const Index nonzeros = search_.best.x().nonzeros();
      return costs_.can_hold_homotopy(nonzeros) && work >= costs_.homotopy(nonzeros) ? 1 : 0;
    };
    schedule_.add(
        Phase::homotopy, [this] { return homotopy_steps(search_, search_.origin()); }, turns);
  }

  /// Its early points are of no use, so once begun it runs to its end.
  void add_interior_point() {
    const auto turns = [this](double work) {
      const bool is_due = work >= costs_.interior_point() &&
                          search_.run.budget.has_room_for(costs_.interior_point_products(),
                                                          costs_.factoring_seconds());
      return is_due ? Schedule::unlimited : 0;
    };
    schedule_.add(Phase::interior_point, [this] { return interior_point_steps(search_); }, turns);
  }

  void end_without_splitting() {
    if (schedule_.is_empty() && !(row_gram_ && uses(Phase::message_passing)))
      refuse_without(without_);
    search_.test_feasibility();
    search_.run.end(Status::stalled,
                    "splitting is left out, and the phases that remain can go no further");
  }

  Search& search_;
  std::vector<Phase> without_;
  CostModel costs_;
  Schedule schedule_;
  /// c, once AA' = cI is known.
  std::optional<double> row_gram_;
};

void run_automatic(Search& search, const AutomaticParameters& own) {
  // A run holds at least so many vectors like x and like b, so only a hopeless problem is refused.
  constexpr int fewest_vectors = 9;
  require_memory_for(search.run, fewest_vectors, search.b);
  search.A.count_partial_products();
  Plan(search, own.without).run();
}

}  // namespace

void declare_automatic(ParameterTable& table, AutomaticParameters& own) {
  table.add_choices("without", own.without, phase_names(), "phases to leave out");
}

void refuse_without(const std::vector<Phase>& without) {
  std::vector<std::string> names(without.size());
  std::ranges::transform(without, names.begin(), phase_name);
  fail("auto: without {}, no phase applies to this problem", joined(names));
}

Method automatic_method() {
  return make_method({"auto",
                      "chooses its phases from the operator's structure and from progress",
                      {"sigma", "tau", "lambda"},
                      Scope::any_gauge_or_analysis},
                     declare_automatic, run_automatic);
}

}  // namespace sparsop::detail
