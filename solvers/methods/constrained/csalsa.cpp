#include <sparsop/solvers/engine/row_solver.hpp>
#include <sparsop/solvers/methods/constrained/balance.hpp>
#include <sparsop/solvers/methods/constrained/csalsa.hpp>
#include <sparsop/solvers/methods/methods.hpp>

namespace sparsop::detail {
namespace {

// The alternating direction method on the splits x = u and b - s = Au, with |s| <= sigma and the
// scaled multipliers d and e:
//
//     u = argmin alpha |u - (x + d)|^2 + |b - Au - (s + e)|^2
//     x = prox(u - d, 1 / mu)              d <- d + x - u
//     s = b - Au - e, cut to length sigma  e <- e + s - (b - Au)
//
// The first line is u = x + d + A'w, with (AA' + alpha I) w = b - A(x + d) - s - e.
class Csalsa {
 public:
  Csalsa(Search& search, const CsalsaParameters& own)
      : search_(search),
        own_(own),
        now_(search.start()),
        rows_(search, {.damping = own.ratio.value_or(search.formulation.value > 0 ? 0.1 : 0.003) *
                                  std::pow(search.gain_at_origin(), 2)}),
        d_(search.zeros_like_x()),
        Ad_(search.zeros_like_b()),
        s_(now_.residual),
        e_(Ad_),
        u_residual_(Ad_),
        threshold_(own.mu ? 1 / *own.mu
                          : 0.1 * search.lambda_max() / std::pow(search.gain_at_origin(), 2)) {
    project_on_ball(s_);
  }

  void solve() {
    Balance balance(now_.x, d_);
    // The waits grow, so that the weight settles, as the proof of convergence needs.
    for (Index k = 1, next_update = 10; search_.proceeds(); ++k) {
      step();
      search_.finish_iteration_at(now_.x, {now_.residual_norm, search_.gauge.value(now_.x)},
                                  rows_.w(), search_.gauge.polar(rows_.At_w()));
      if (own_.mu || k < next_update) continue;
      next_update += 10 + (k / 10);
      const double ideal = balance.best_threshold(now_.x, 1 / threshold_, d_);
      if (ideal >= 0) scale_threshold(std::clamp(std::sqrt(ideal / threshold_), 0.25, 2.0));
    }
  }

 private:
  void project_on_ball(WorkVector& residual) const {
    const double length = residual.norm();
    if (length > search_.formulation.value) residual *= search_.formulation.value / length;
  }

  void step() {
    u_residual_ = now_.residual - Ad_ - s_ - e_;
    rows_.solve(u_residual_, own_.inner_accuracy);
    u_residual_ = now_.residual - Ad_ - rows_.AAt_w();

    d_ = now_.x + rows_.At_w();  // u - d
    now_.x = d_;
    search_.gauge.prox(now_.x, threshold_);
    d_ = now_.x - d_;
    now_.residual_norm = search_.A.residual(search_.b, now_.x, now_.residual);
    Ad_ = Ad_ + u_residual_ - now_.residual;

    e_ = u_residual_ - e_;
    s_ = e_;
    project_on_ball(s_);
    e_ = s_ - e_;
  }

  void scale_threshold(double factor) {
    threshold_ *= factor;
    for (WorkVector* multiplier : {&d_, &Ad_, &e_}) *multiplier *= factor;
  }

  Search& search_;
  CsalsaParameters own_;
  Iterate now_;
  RowSolver rows_;
  WorkVector d_;
  WorkVector Ad_;
  WorkVector s_;
  WorkVector e_;
  /// b - Au
  WorkVector u_residual_;
  double threshold_;
};

void declare_csalsa(ParameterTable& table, CsalsaParameters& own) {
  table.add("mu", own.mu, Interval::above(0), "the inverse of the threshold; if unset, it adapts");
  table.add("ratio", own.ratio, Interval::above(0),
            "the weight of the split of x over that of Ax, in units of |A'b|^2 / |b|^2");
  table.add("inner_accuracy", own.inner_accuracy, Interval::between(0, 1),
            "the factor by which an inner solve reduces its residual");
}

void run_csalsa(Search& search, const CsalsaParameters& own) { Csalsa(search, own).solve(); }

}  // namespace

Method csalsa_method() {
  return make_method({"csalsa", "the alternating direction method of multipliers", {"sigma"}},
                     declare_csalsa, run_csalsa);
}

}  // namespace sparsop::detail
