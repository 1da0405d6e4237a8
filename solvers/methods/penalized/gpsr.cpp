#include <sparsop/solvers/engine/descent.hpp>
#include <sparsop/solvers/methods/methods.hpp>
#include <sparsop/solvers/methods/penalized/gpsr.hpp>

namespace sparsop::detail {
namespace {

// F(u, v) = |b - A(u - v)|^2 / 2 + penalty (<up, u> + <down, v>). Lowering u[i] and v[i] together
// only helps, so they are kept as the positive and negative parts of x, and not stored.
class Gpsr {
 public:
  Gpsr(Search& search, const GpsrParameters& own)
      : search_(search),
        own_(own),
        slopes_(search.gauge.slopes()),
        path_(search, search.start()),
        point_(search.zeros_like_x()),
        Ad_(search.zeros_like_b()),
        length_(path_.first_length()) {}

  void solve() {
    const double lambda = search_.formulation.value;
    const double first = lambda > 0 ? std::max(0.8 * path_.now().polar, lambda) : 0;
    for (Index left = own_.stages - 1; search_.proceeds();) {
      const double exponent = static_cast<double>(left) / static_cast<double>(own_.stages);
      penalty_ = first > lambda ? lambda * std::pow(first / lambda, exponent) : lambda;
      const bool moved = own_.variant == GpsrVariant::basic ? take_basic_step() : take_bb_step();
      search_.offer(path_.now());
      search_.finish_iteration();
      if (left > 0 && (!moved || penalized_gap(path_.now(), penalty_) <= own_.stage_gap)) --left;
    }
  }

 private:
  /// A change d of (u, v): -<gradient, d> and |d|^2.
  struct Change {
    double descent = 0;
    double squared_length = 0;
  };

  /// Sets the point to u - v, after each part has become move(part, its derivative).
  template <class Move>
  Change move_parts(const Move& move) {
    const Vector<double>& x = path_.now().x.as<double>();
    const Vector<double>& negative_gradient = path_.now().negative_gradient.as<double>();
    Vector<double>& point = point_.as<double>();
    Change change;
    const auto moved = [&](double part, double slope, double correlation) {
      if (std::isinf(slope)) return 0.0;
      const double derivative = (penalty_ * slope) - correlation;
      const double next = move(part, derivative);
      change.descent -= derivative * (next - part);
      change.squared_length += (next - part) * (next - part);
      return next;
    };
    for (Index i = 0; i < x.size(); ++i) {
      point[i] = moved(std::max(x[i], 0.0), slopes_.up[i], negative_gradient[i]);
      point[i] -= moved(std::max(-x[i], 0.0), slopes_.down[i], -negative_gradient[i]);
    }
    return change;
  }

  Change project_step(double length) {
    return move_parts([&](double part, double derivative) {
      return std::max(part - (length * derivative), 0.0);
    });
  }

  bool take_bb_step() {
    const Change change = project_step(length_);
    if (!path_.try_point(point_)) return false;
    const double curvature = path_.trial().curvature;
    const bool goes_all_the_way =
        own_.variant == GpsrVariant::bb_nonmonotone || !path_.is_measurable();
    path_.accept(goes_all_the_way ? 1 : std::min(change.descent / curvature, 1.0));
    length_ = path_.spectral_length(
        length_, curvature * path_.trial().squared_length / change.squared_length);
    return true;
  }

  bool take_basic_step() {
    constexpr double sufficient_descent = 0.1;
    // The first length is the exact one along the gradient of the parts that are free to move.
    const double unit = path_.first_length();
    const Change free = move_parts([&](double part, double derivative) {
      return part > 0 || derivative < 0 ? part - (unit * derivative) : part;
    });
    point_ -= path_.now().x;
    search_.A.apply(point_, Ad_);
    const double exact = free.squared_length / Ad_.squared_norm();

    const Iterate& now = path_.now();
    const double ceiling = penalized_objective(now.residual_norm, penalty_, now.value) +
                           path_.objective_rounding(penalty_);
    for (double length = std::isfinite(exact) ? exact : unit;; length /= 2) {
      const Change change = project_step(length);
      if (!path_.try_point(point_)) return false;
      const double reached = path_.trial_objective(penalty_);
      if (reached <= ceiling - (sufficient_descent * change.descent) || !path_.is_measurable())
        break;
    }
    path_.accept();
    return true;
  }

  Search& search_;
  GpsrParameters own_;
  Slopes slopes_;
  Descent path_;
  WorkVector point_;
  WorkVector Ad_;
  double length_;
  double penalty_ = 0;
};

void declare_gpsr(ParameterTable& table, GpsrParameters& own) {
  table.add_choice("variant", own.variant, {"bb", "bb-nonmonotone", "basic"}, "the choice of step");
  table.add("stages", own.stages, Interval::at_least(1), "penalties; 1 means no continuation");
  table.add("stage_gap", own.stage_gap, Interval::above(0), "the relative gap that ends a stage");
}

void run_gpsr(Search& search, const GpsrParameters& own) { Gpsr(search, own).solve(); }

}  // namespace

Method gpsr_method() {
  return make_method({"gpsr",
                      "gradient projection on the positive and negative parts",
                      {"lambda"},
                      Scope::real_slopes},
                     declare_gpsr, run_gpsr);
}

}  // namespace sparsop::detail
