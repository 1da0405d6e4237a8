// The plan of `auto`. Splitting converges on every problem, and the other methods finish some kinds
// far sooner. Each of those joins in once the work done so far is about what it would need, so a
// wrong guess costs a small factor. Work is counted, never timed, so that a run repeats exactly.
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/automatic/automatic.hpp>
#include <sparsop/solvers/automatic/phases.hpp>
#include <sparsop/solvers/methods/active_set/homotopy_steps.hpp>
#include <sparsop/solvers/methods/interior/interior_point.hpp>
#include <sparsop/solvers/run/input_checks.hpp>

namespace sparsop::detail {
namespace {

class Plan {
 public:
  explicit Plan(Search& search)
      : search_(search),
        capabilities_(Access::signature(search.A.op()).capabilities),
        is_whole_(!is_split(search.A.op())),
        has_slopes_(is_whole_ && !search.b.is_complex() && !search.b.is_single() &&
                    search.gauge.has_slopes()),
        cols_(search.unknowns() * (search.b.is_complex() ? 2 : 1)),
        rows_(cols_ * search.aspect_ratio()),
        product_cost_(estimate_product_cost()) {}

  void run() {
    const bool descends = has_slopes_ && capabilities_.skips_zeros && search_.A.vectors() == 1 &&
                          search_.formulation.kind == Formulation::lambda;
    search_.run.begin_phase(descends ? descent_.name : "start");
    Iterate start = search_.start(farthest_start);
    if (search_.run.ended()) return;
    if (descends) {
      descent_.steps = coordinate_descent_steps(search_, start);
      take_turn(descent_, 300 * product_cost_);
      if (search_.run.ended()) return;
      search_.run.begin_phase("start");
    }
    begin_splitting(std::move(start));

    for (double turn = 16 * product_cost_; !search_.run.ended(); turn *= 1.2) {
      take_turn(splitting_, turn);
      take_turn(descent_, turn);
      const bool is_on_trial = has_slopes_ && !is_tight_ && work_ < trial_work;
      if (is_on_trial || is_homotopy_due()) {
        begin(homotopy_, [&] { return homotopy_steps(search_, search_.origin()); });
        take_turn(homotopy_, is_on_trial ? 2 * turn : turn);
      }
      if (is_interior_point_due()) {
        begin(interior_, [&] { return interior_point_steps(search_); });
        take_turn(interior_, std::numeric_limits<double>::infinity());
      }
    }
  }

 private:
  struct Contender {
    const char* name;
    std::unique_ptr<Stepper> steps{};
    bool has_begun = false;
  };

  /// A dense matrix reads its entries. Anything else is taken to be about a fast transform.
  double estimate_product_cost() const {
    const double stored = capabilities_.stored_entries * static_cast<double>(search_.A.vectors());
    return (stored * cols_ / search_.unknowns()) +
           ((capabilities_.skips_zeros ? 2 : 20) * (rows_ + cols_)) + 1000;
  }

  template <class Make>
  void begin(Contender& contender, const Make& make) {
    if (contender.has_begun || search_.run.ended()) return;
    search_.run.begin_phase(contender.name);
    contender.has_begun = true;
    contender.steps = make();
  }

  void begin_splitting(Iterate start) {
    const std::optional<double> gram = find_row_gram(search_, start);
    is_tight_ = gram.has_value();
    const WorkGauge& gauge = search_.gauge;
    if (gram && search_.aspect_ratio() < 0.7 && gauge.is_one_norm()) {
      search_.run.begin_phase("message passing");
      start = pass_messages(search_, *gram, std::move(start));
      if (search_.run.ended()) return;
    }
    RowMetric metric = gram ? RowMetric(*gram) : RowMetric(search_);
    begin(splitting_, [&] {
      return (gauge.analysis() ? analysis_splitting_steps : splitting_steps)(
          search_, std::move(metric), std::move(start));
    });
  }

  void take_turn(Contender& contender, double length) {
    if (!contender.steps || search_.run.ended()) return;
    search_.run.begin_phase(contender.name);
    for (const double end = work_ + length; work_ < end && search_.proceeds();) {
      const double before = search_.run.products();
      const bool has_more = contender.steps->step();
      const double products =
          (search_.run.products() - before) / static_cast<double>(search_.A.vectors());
      work_ += (products * product_cost_) + contender.steps->overhead();
      if (has_more) continue;
      contender.steps.reset();
      return;
    }
  }

  /// It takes a step for each nonzero, and holds a column for each. On the problems that need it,
  /// the solution is much sparser than the points of splitting.
  bool is_homotopy_due() const {
    if (!has_slopes_) return false;
    const double steps = std::min(static_cast<double>(search_.best.x().nonzeros()), rows_) / 4;
    return rows_ * steps <= most_dense_entries &&
           work_ >= steps * (product_cost_ + (10 * rows_ * steps));
  }

  bool is_interior_point_due() const {
    if (!is_whole_ || !search_.gauge.has_blocks() || rows_ * cols_ > most_dense_entries)
      return false;
    const double copying = rows_ * product_cost_;
    const double factoring = rows_ * cols_ * std::min(rows_, cols_);
    constexpr double slowest_rate =
        2e8;  // Of work in a second, for a task that cannot be cut short.
    return work_ >= (4 * copying) + (4 * factoring) + (3e4 * (rows_ + cols_)) &&
           search_.run.budget.has_room_for((rows_ + 60) * static_cast<double>(search_.A.vectors()),
                                           factoring / slowest_rate);
  }

  /// A starting point with a residual of more than this times |b| only costs steps and digits.
  static constexpr double farthest_start = 10;
  static constexpr double most_dense_entries = 1 << 24;
  /// Some milliseconds, for which homotopy is tried whatever it seems to need.
  static constexpr double trial_work = 2e7;

  Search& search_;
  Capabilities capabilities_;
  bool is_whole_;
  bool has_slopes_;
  bool is_tight_ = false;
  /// The size of A as a real matrix.
  double cols_;
  double rows_;
  /// Work is measured in doubles read.
  double product_cost_;
  double work_ = 0;
  Contender splitting_{"splitting"};
  Contender descent_{"coordinate descent"};
  Contender homotopy_{"homotopy"};
  Contender interior_{"interior point"};
};

struct NoParameters {};

void run_automatic(Search& search, const NoParameters& /*own*/) {
  require_memory_for(search.run, 9, search.b);
  search.A.count_partial_products();
  if (search.formulation.kind == Formulation::lambda && search.formulation.value == 0) {
    search.run.begin_phase("least squares");
    fit_least_squares(search);
  } else {
    Plan(search).run();
  }
}

}  // namespace

Method automatic_method() {
  return make_method<NoParameters>(
      {"auto",
       "chooses its phases from the operator's structure and from progress",
       {"sigma", "tau", "lambda"},
       Scope::any_gauge_or_analysis},
      [](ParameterTable&, NoParameters&) {}, run_automatic);
}

}  // namespace sparsop::detail
