// The primal-dual method of Chambolle and Pock for k(Wx), with the dual vectors w = ty and v = tu.
// Where AA' = cI the data is met exactly. With L = |W|^2, and the state z = x - W'v, g = Wx - Lv:
//
//     w = (b - Az) / c, shortened by sigma or damped by 1 / t      x = z + A'w
//     v = (2 Wx - g) / L, clipped to a polar of at most t
//
// Otherwise w takes a dual step too, in a metric M >= AA'. Then x = z, where z includes A'w, and
// the state gains h = Ax + 2 Mw. For two dual steps to converge together each must be halved,
// so M and L are doubled.
#include <sparsop/operators/interface/spectral_norm.hpp>
#include <sparsop/solvers/automatic/acceleration/polish.hpp>
#include <sparsop/solvers/automatic/phases/phases.hpp>
#include <sparsop/solvers/automatic/phases/step_length.hpp>
#include <sparsop/solvers/engine/acceleration/fixed_point.hpp>
#include <sparsop/solvers/engine/analysis/analysis_dual.hpp>
#include <sparsop/solvers/engine/analysis/null_space.hpp>

namespace sparsop::detail {
namespace {

class AnalysisPrimalDual final : public Splitting {
 public:
  AnalysisPrimalDual(Search& search, Operator W, RowMetric metric, Iterate start)
      : search_(search),
        offers_(search),
        W_(std::move(W)),
        metric_(std::move(metric)),
        polish_(search, offers_, metric_),
        projects_(metric_.is_exact()),
        x_(std::move(start.x)),
        Ax_(search.zeros_like_b()),
        Wx_(x_.zeros_in(W_.range())),
        w_(Ax_),
        At_w_(x_.zeros()),
        Mw_(Ax_),
        v_(Wx_),
        Wt_v_(At_w_),
        norm_of_W_(spectral_norm_bound(W_, x_)),
        dual_(search, W_, norm_of_W_),
        null_space_(search, W_, norm_of_W_, dual_) {
    L_ = (projects_ ? 1 : 2) * (norm_of_W_ > 0 ? norm_of_W_ * norm_of_W_ : 1);
    parts.push_back({x_, x_});
    parts.push_back({v_, v_, 1 / L_});
    if (!projects_) parts.push_back({w_, w_, 0.5 / metric_.floor()});

    if (!search.resumed) x_ += (1 / metric_.floor()) * start.negative_gradient;
    search.A.apply(x_, Ax_);
    multiply(W_, x_, Wx_);
    choose_step();
    if (search.resumed) resume(*search.resumed);
    begin_period();
    restart(1);
    null_space_.offer_constant();
  }

  double find_moves() override {
    projects_ ? project_on_data() : step_on_data();
    multiply(W_, x_, Wx_);
    step_on_gauge();
    z().move = x_ + (projects_ ? 0 : 1) * At_w_ - Wt_v_ - z().state;
    g().move = Wx_ - L_ * v_ - g().state;

    offers_.primal(x_, Ax_, search_.gauge.value_of_coefficients(Wx_));
    null_space_.consider(x_, Wx_);
    seek_proof();
    polish_.consider_primal(x_, Ax_);
    search_.finish_iteration();
    return norm_of_moves();
  }

  double imbalance() override {
    x_before_ -= x_;
    v_before_ -= v_;
    w_before_ -= w_;
    At_w_before_ -= At_w_;
    const auto [squared_dx, squared_dv] =
        reduce(local_dot(x_before_, x_before_), local_dot(v_before_, v_before_));
    double squared_dual = L_ * squared_dv;
    if (!projects_) {
      check_metric(metric_, w_before_, At_w_before_.norm(), At_w_.norm());
      squared_dual += 2 * metric_.form(w_before_, 1);
    }
    const double ratio = std::sqrt(squared_dx) / std::sqrt(squared_dual);
    begin_period();
    return std::isnan(ratio) ? 1 : step_length_factor(ratio);
  }

  void restart(double factor) override {
    t_ *= factor;
    for (WorkVector* dual : {&v_before_, &w_before_, &At_w_before_}) *dual *= factor;
    z().state = x_ + (projects_ ? 0 : factor) * At_w_ - factor * Wt_v_;
    g().state = Wx_ - (factor * L_) * v_;
    if (!projects_) h().state = Ax_ + (2 * factor) * Mw_;
  }

 private:
  /// In products. An earlier bound would be too weak to be worth its cost.
  static constexpr double first_forced_proof = 100;

  Part& z() { return parts[0]; }
  Part& g() { return parts[1]; }
  Part& h() { return parts[2]; }

  /// Sets the first t, from the size that W'v has when every entry of v is at its limit.
  void choose_step() {
    const Formulation& goal = search_.formulation;
    const auto entries = static_cast<double>(v_.space().total());
    t_ = first_dual_share * x_.norm() / std::sqrt(L_ * entries);
    if (goal.kind == Formulation::lambda) t_ /= goal.value;
    if (goal.kind == Formulation::tau) t_ = 1 / metric_.floor();
    if (!(t_ > 0) || std::isinf(t_)) t_ = 1;
  }

  /// Sets w = ty and v = tu, with y and u at the lengths that they have at a solution.
  void resume(const Search::Resumed& earlier) {
    const Formulation& goal = search_.formulation;
    const double polar = search_.gauge.polar(earlier.u);
    if (!(polar > 0)) return;
    w_ = search_.b - Ax_;
    const double to_residual = w_.norm() / earlier.y.norm();
    const std::array y_scales{1 / polar, to_residual, to_residual};
    const std::array u_scales{1 / polar, to_residual, goal.value / polar};
    w_ = (t_ * y_scales.at(goal.kind)) * earlier.y;
    At_w_ = (t_ * y_scales.at(goal.kind)) * earlier.At_y;
    v_ = (t_ * u_scales.at(goal.kind)) * earlier.u;
    multiply_adjoint(W_, v_, Wt_v_);
    metric_.multiply(w_, Mw_);
  }

  void project_on_data() {
    search_.A.apply(z().state, Ax_);
    Ax_ = search_.b - Ax_;
    solve_rows(metric_, Ax_, Regularization::of_dual_step(search_.formulation, t_), w_, Mw_);
    search_.A.apply_adjoint(w_, At_w_);
    x_ = z().state + At_w_;
    Ax_ = search_.b - Ax_ + Mw_;
  }

  void step_on_data() {
    x_ = z().state;
    search_.A.apply(x_, Ax_);
    h().move = search_.b - 2 * Ax_ + h().state;
    solve_rows(metric_, h().move, Regularization::of_dual_step(search_.formulation, 2 * t_), w_,
               Mw_);
    w_ *= 0.5;
    Mw_ *= 0.5;
    search_.A.apply_adjoint(w_, At_w_);
    h().move = Ax_ + 2 * Mw_ - h().state;
  }

  void step_on_gauge() {
    const Formulation& goal = search_.formulation;
    v_ = (2 / L_) * Wx_ - (1 / L_) * g().state;
    if (goal.kind == Formulation::tau) {
      g().move = v_;
      search_.gauge.project(g().move, goal.value / L_);
      v_ -= g().move;
    } else {
      search_.gauge.clip(v_, goal.kind == Formulation::sigma ? t_ : t_ * goal.value);
    }
    multiply_adjoint(W_, v_, Wt_v_);
  }

  // A bound needs A'y = W'u, and restoring that equation takes many products. It is tried when the
  // bound could close the gap. A run that is long, or late in its budget, may be cut short, so it
  // also settles for any bound whenever it has doubled.
  void seek_proof() {
    // After an attempt the method gets twice its products, so attempts take at most a third of all.
    constexpr double wait_per_product = 2;
    // Cheap attempts also thin out as the run grows, which delays its end by at most 2%.
    constexpr double least_growth = 1.02;
    constexpr double long_run = 2000;
    constexpr double late = 0.25;
    const Run& run = search_.run;
    search_.best.end_if_optimal();
    if (run.ended()) return;
    const Certificate best = search_.best.certificate();
    if (run.products() < earliest_proof_) return;
    const auto [b_dot_w, squared_w] = reduce(local_dot(search_.b, w_), local_dot(w_, w_));
    // As if the equation held already.
    const DualMeasures hoped{b_dot_w / t_, std::sqrt(squared_w) / t_, search_.gauge.polar(v_) / t_};
    const double shortfall = std::abs(best.objective - search_.formulation.dual_value(hoped));
    const bool is_forced = run.products() >= latest_proof_ &&
                           (run.products() >= long_run || run.budget.share_used() >= late);
    if (shortfall > search_.best.tolerance() * best.objective && !is_forced) return;

    const double before = run.products();
    WorkVector y = w_;
    WorkVector u = v_;
    y *= 1 / t_;
    u *= 1 / t_;
    dual_.offer(x_, y, u, is_forced ? AnalysisDual::Aim::any_bound : AnalysisDual::Aim::proof);
    search_.best.end_if_optimal();
    earliest_proof_ =
        (least_growth * run.products()) + (wait_per_product * (run.products() - before));
    latest_proof_ = std::max(earliest_proof_, is_forced ? 2 * run.products() : latest_proof_);
  }

  void begin_period() {
    x_before_ = x_;
    v_before_ = v_;
    w_before_ = w_;
    At_w_before_ = At_w_;
  }

  Search& search_;
  Offers offers_;
  Operator W_;
  RowMetric metric_;
  Polish polish_;
  /// Whether AA' = cI, so that the data is met by a projection.
  bool projects_;
  double L_ = 0;
  double t_ = 1;
  WorkVector x_;
  WorkVector Ax_;
  WorkVector Wx_;
  WorkVector w_;
  WorkVector At_w_;
  WorkVector Mw_;
  WorkVector v_;
  WorkVector Wt_v_;
  double norm_of_W_;
  AnalysisDual dual_;
  NullSpace null_space_;
  /// As they were when t was last examined.
  WorkVector x_before_;
  WorkVector v_before_;
  WorkVector w_before_;
  WorkVector At_w_before_;
  /// The next attempt at a bound comes between these counts of products.
  double earliest_proof_ = 0;
  double latest_proof_ = first_forced_proof;
};

}  // namespace

std::unique_ptr<Stepper> analysis_splitting_steps(Search& search, RowMetric metric, Iterate start,
                                                  Acceleration first) {
  const std::optional<Operator>& W = search.gauge.analysis();
  if (!W) fail("the gauge has no analysis operator");
  auto map = std::make_unique<AnalysisPrimalDual>(search, *W, std::move(metric), std::move(start));
  return accelerate(search, std::move(map), first);
}

}  // namespace sparsop::detail
