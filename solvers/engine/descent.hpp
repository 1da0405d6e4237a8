#pragma once

#include <vector>

#include <sparsop/solvers/engine/recent_values.hpp>
#include <sparsop/solvers/engine/search.hpp>

namespace sparsop::detail {

/// Moves an iterate towards trial points, for f(x) = |b - Ax|^2 / 2. A trial costs one product and
/// shows f along the whole line to it; accepting any point of that line costs one more.
class Descent {
 public:
  /// What a trial point x + d says of f(x + a d) = f(x) - a descent + a^2 curvature / 2.
  struct Trial {
    double squared_length = 0;
    double descent = 0;
    double curvature = 0;
    /// |b - A(x + d)|
    double residual_norm = 0;
  };

  Descent(Search& search, Iterate start);

  const Iterate& now() const { return now_; }
  const Trial& trial() const { return trial_; }
  /// The d that leads to the trial point.
  const WorkVector& direction() const { return direction_; }

  /// Tries a point. Each returns false, at no cost, if that is x itself.
  bool try_point(const WorkVector& point);
  /// A gradient step of this length, projected on k(x) <= tau or shrunk by the proximal map.
  bool try_projected(double length, double tau);
  bool try_shrunk(double length, double threshold);

  /// |r| and k at x + share d.
  double residual_norm_at(double share) const;
  double value_at(double share);
  /// f + lambda k at the trial point.
  double trial_objective(double lambda);
  /// Armijo's condition on f at the trial point, measured from a reference value.
  bool descends_below(double reference) const;
  /// The share of d, from 0 to 1, at which the parabola f is lowest.
  double best_share() const { return std::clamp(trial_.descent / trial_.curvature, 0.0, 1.0); }
  /// Goes to x + share d.
  void accept(double share = 1);
  /// Goes to a point, with two products.
  void jump_to(const WorkVector& point);
  /// From here on f is |data - Ax|^2 / 2. One product.
  void change_data(const WorkVector& data);

  /// A first step length, of the order of 1 / |A|^2 whatever the units of A.
  double first_length() const;
  /// Barzilai and Borwein's <dx, dx> / <dx, dg> for the step just taken, with this <dx, dg>.
  double spectral_length(double previous, double curvature) const;
  /// For f itself, where that is |d|^2 / |A d|^2.
  double spectral_length(double previous) const {
    return spectral_length(previous, trial_.curvature);
  }
  /// Whether A d stands clear of rounding.
  bool is_measurable() const { return std::sqrt(trial_.curvature) > search_.residual_rounding(); }
  /// The rounding error in f + lambda k.
  double objective_rounding(double lambda) const;

 private:
  bool measure_target();

  Search& search_;
  WorkVector data_;
  Iterate now_;
  Trial trial_;
  WorkVector target_;
  WorkVector target_residual_;
  /// d and A d.
  WorkVector direction_;
  WorkVector Ad_;
  /// Made when first needed.
  WorkVector between_;
};

/// The relative duality gap of |r|^2 / 2 + lambda k(x), with r as the dual vector.
double penalized_gap(const Iterate& iterate, double lambda);

}  // namespace sparsop::detail
