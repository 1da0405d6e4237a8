#include <sparsop/solvers/methods/active_set/column_basis.hpp>
#include <sparsop/solvers/methods/active_set/homotopy.hpp>
#include <sparsop/solvers/methods/active_set/homotopy_steps.hpp>
#include <sparsop/solvers/methods/methods.hpp>

namespace sparsop::detail {
namespace {

// On a support with columns QR and signed slopes s, the solution for lambda is
//
//     x = fit - lambda d,   r = outside + lambda v,
//
// where fit is the least-squares solution, outside its residual, v = Q R'^-1 s and d = (R'R)^-1 s.
// A piece ends where an entry of x reaches zero, or a correlation A'r reaches lambda times its
// slope. Each piece takes a product for A'v, and one for the column that joins.
class Homotopy final : public Stepper {
 public:
  Homotopy(Search& search, Iterate origin)
      : search_(search),
        now_(std::move(origin)),
        slopes_(search.gauge.slopes()),
        columns_(search.run, search.b.size(), now_.x.size()),
        signs_(Vector<double>::Zero(now_.x.size())),
        is_dependent_(now_.x.size()),
        lambda_(now_.polar),
        outside_(search.b),
        v_(search.zeros_like_b()),
        At_v_(search.zeros_like_x()) {}

  bool step() override {
    const Event event = next_event();
    const double end = final_lambda();
    if (end >= event.lambda) {
      finish(end);
      return false;
    }
    move_to(event.lambda);
    search_.offer(now_);
    search_.best.record_iteration();
    if (change_support(event)) describe_piece();
    return true;
  }

  double overhead() const override {
    return static_cast<double>((20 * search_.b.size() * columns_.size()) + (60 * now_.x.size()));
  }

 private:
  /// At this lambda, the entry takes this sign, or 0 if it leaves.
  struct Event {
    double lambda = 0;
    Index entry = -1;
    double sign = 0;
  };

  void describe_piece() {
    Vector<double> slopes(columns_.size());
    for (Index k = 0; k < slopes.size(); ++k) {
      const Index entry = columns_.chosen()[k];
      slopes[k] = slopes_.along(entry, signs_[entry]);
    }
    outside_ = search_.b;
    fit_ = columns_.solve(columns_.split(outside_.as<double>()));
    fit_value_ = slopes.dot(fit_);
    const Vector<double> half_solved = columns_.solve_adjoint(slopes);
    columns_.expand(half_solved, v_.as<double>());
    d_ = columns_.solve(half_solved);
    search_.A.apply_adjoint(v_, At_v_);
    search_.best.offer_dual(v_, search_.A.finite(search_.gauge.polar(At_v_)));
  }

  /// Whether b lies in the span, so that no more columns can join.
  bool is_spanned() const {
    return outside_.norm() <= 8 * search_.best.residual_rounding(search_.best.x());
  }

  Event next_event() const {
    // Below this, events are rounding errors. Among events that tie, the lowest entry goes first,
    // which is Murty's rule against cycling.
    Event first{.lambda = 64 * epsilon<double> * search_.lambda_max()};
    const auto consider = [&](double lambda, Index entry, double sign) {
      if (lambda >= lambda_ * (1 - 1e-12)) lambda = lambda_;
      if (lambda > first.lambda || (lambda == first.lambda && entry < first.entry))
        first = {lambda, entry, sign};
    };
    const double negligible = 1e-13 * (fit_.size() > 0 ? fit_.cwiseAbs().maxCoeff() : 0);
    for (Index k = 0; k < columns_.size(); ++k) {
      const Index entry = columns_.chosen()[k];
      if (d_[k] * signs_[entry] < 0 && std::abs(fit_[k]) > negligible)
        consider(fit_[k] / d_[k], entry, 0);
    }
    const Vector<double>& correlations = now_.negative_gradient.as<double>();
    const Vector<double>& rates = At_v_.as<double>();
    for (Index j = 0, end = is_spanned() ? 0 : signs_.size(); j < end; ++j) {
      if (signs_[j] != 0 || is_dependent_[j]) continue;
      const double at_zero = correlations[j] - (lambda_ * rates[j]);
      for (const double sign : {1.0, -1.0}) {
        const double slope = slopes_.along(j, sign);
        if (std::isfinite(slope) && rates[j] / slope < 1 - 1e-10)
          consider(at_zero / (slope - rates[j]), j, sign);
      }
    }
    return first.entry < 0 ? Event() : first;
  }

  /// Where this piece, if it went on, would solve the problem; or 0.
  double final_lambda() const {
    const double goal = search_.formulation.value;
    if (search_.formulation.kind == Formulation::lambda) return goal;
    if (columns_.size() == 0) return 0;
    if (search_.formulation.kind == Formulation::tau)
      return std::max(fit_value_ - goal, 0.0) / v_.squared_norm();
    return std::sqrt(std::max((goal * goal) - outside_.squared_norm(), 0.0)) / v_.norm();
  }

  void move_to(double lambda) {
    Vector<double> coefficients = fit_ - (lambda * d_);
    for (Index k = 0; k < coefficients.size(); ++k) {
      const double rounding = 1e-13 * (lambda > 0 ? std::abs(fit_[k]) : fit_.cwiseAbs().maxCoeff());
      if (coefficients[k] * signs_[columns_.chosen()[k]] <= rounding) coefficients[k] = 0;
    }
    columns_.scatter(coefficients, as_output(now_.x.as<double>()));
    now_.residual = outside_ + lambda * v_;
    now_.negative_gradient -= (lambda_ - lambda) * At_v_;
    now_.residual_norm = now_.residual.norm();
    now_.gradient_norm = now_.negative_gradient.norm();
    now_.value = search_.gauge.value(now_.x);
    now_.polar = search_.gauge.polar(now_.negative_gradient);
    lambda_ = lambda;
  }

  bool change_support(const Event& event) {
    if (event.sign == 0) {
      columns_.remove(std::ranges::find(columns_.chosen(), event.entry) -
                      columns_.chosen().begin());
      is_dependent_.assign(is_dependent_.size(), false);
    } else if (!columns_.add(event.entry)) {
      is_dependent_[event.entry] = true;
      return false;
    }
    signs_[event.entry] = event.sign;
    return true;
  }

  void finish(double lambda) {
    move_to(std::min(lambda, lambda_));
    search_.evaluate(now_);
    search_.offer(now_);
    search_.best.record_iteration();
    const bool is_short = search_.formulation.kind == Formulation::sigma &&
                          outside_.norm() > search_.formulation.value && !is_spanned();
    if (is_short) search_.test_feasibility();
  }

  Search& search_;
  Iterate now_;
  Slopes slopes_;
  ColumnBasis<double> columns_;
  /// For each entry: 1 or -1 on the support, and 0 off it.
  Vector<double> signs_;
  std::vector<bool> is_dependent_;
  double lambda_;

  Vector<double> fit_;
  Vector<double> d_;
  /// <s, fit>
  double fit_value_ = 0;
  WorkVector outside_;
  WorkVector v_;
  WorkVector At_v_;
};

void declare_homotopy(ParameterTable& /*table*/, HomotopyParameters& /*own*/) {}

void run_homotopy(Search& search, const HomotopyParameters& /*own*/) {
  Homotopy path(search, search.origin());
  while (search.proceeds()) {
    if (!path.step())
      search.run.end(Status::stalled, "the path has ended, within rounding of the solution");
  }
}

}  // namespace

std::unique_ptr<Stepper> homotopy_steps(Search& search, Iterate origin) {
  return std::make_unique<Homotopy>(search, std::move(origin));
}

Method homotopy_method() {
  return make_method({"homotopy",
                      "follows the solution down in lambda, one entry at a time",
                      {"sigma", "tau", "lambda"},
                      Scope::real_slopes},
                     declare_homotopy, run_homotopy);
}

}  // namespace sparsop::detail
