// Vector approximate message passing (Rangan, Schniter and Fletcher, 2019), for AA' = cI. With
// d = m / n, each step is
//
//     x = threshold(z, g)      a = the mean derivative of that map
//     q = (x - a z) / (1 - a)  r = b - Aq      z <- q + A'r / (c d)
//
// A fixed point with the soft threshold solves the lambda form for lambda = c g (d - a) / (1 - a),
// with the residual (1 - a / d) r. So each formulation is an equation for g. Where the rows are
// random the error falls as fast as that of conjugate gradients on the final support. Nothing
// guarantees that speed, so the phase ends as soon as the error stops falling.
//
// The product a n counts the degrees of freedom of x, which for real x are its nonzeros. So a / d
// is the share of the m measurements that x uses up.
#include <sparsop/base/simd/vector_kernels.hpp>
#include <sparsop/base/threads.hpp>
#include <sparsop/solvers/automatic/acceleration/dual_limit.hpp>
#include <sparsop/solvers/automatic/phases/phases.hpp>
#include <sparsop/solvers/engine/offers.hpp>

namespace sparsop::detail {
namespace {

/// What one pass finds of A'r and of the new z.
struct PassSums {
  Moduli moduli;
  DegreesOfFreedom freedom;

  void operator+=(const PassSums& more) {
    moduli += more.moduli;
    freedom += more.freedom;
  }
};

/// Tells from the changes in r how much to damp the steps, and when they no longer gain.
class ResidualWatch {
 public:
  /// The share of a full step to take.
  double damping() const { return is_heavily_damped_ ? heavy_damping : light_damping; }

  /// Call it after each step. Returns whether to go on.
  bool is_converging(double change, double residual_norm, double norm_b) {
    // r is at most |b| / (1 - a / d) at a fixed point, and is seldom near that bound. So a residual
    // of this many times |b| is taken for divergence.
    constexpr double most_residual = 4;
    ++steps_;
    return damp_oscillation(change, residual_norm) && has_gained_lately(change) &&
           residual_norm < most_residual * norm_b;
  }

 private:
  /// Full steps are quickest where the rows are random, but can fall into a cycle of two. More
  /// damping cures stronger oscillation, and slows every step.
  static constexpr double light_damping = 0.97;
  static constexpr double heavy_damping = 0.7;

  /// Returns false if r oscillates even under heavy damping.
  bool damp_oscillation(double change, double residual_norm) {
    // An r that reverses changes by 2 |r|, and one that is unrelated to the last by 1.41 |r|.
    constexpr double reversal = 1.5;
    // One or two reversals may only follow a jump of the threshold.
    constexpr int most_reversals = 2;
    reversals_ = change > reversal * residual_norm ? reversals_ + 1 : 0;
    if (reversals_ <= most_reversals) return true;
    reversals_ = 0;
    return !std::exchange(is_heavily_damped_, true);
  }

  bool has_gained_lately(double change) {
    // The change must shrink by this factor within a wait that grows with the run. Less patience
    // hands over to splitting while this is still quicker, and more wastes steps where it is stuck.
    constexpr double gain = 0.7;
    constexpr Index base_wait = 15;
    constexpr Index run_per_wait = 4;
    if (change < gain * least_change_) {
      least_change_ = change;
      last_gain_ = steps_;
    }
    return steps_ - last_gain_ < base_wait + (steps_ / run_per_wait);
  }

  bool is_heavily_damped_ = false;
  int reversals_ = 0;
  Index steps_ = 0;
  Index last_gain_ = 0;
  double least_change_ = std::numeric_limits<double>::infinity();
};

class MessagePassing {
 public:
  MessagePassing(Search& search, double gram, Iterate start)
      : search_(search),
        offers_(search),
        gram_(gram),
        d_(search.aspect_ratio()),
        unknowns_(search.unknowns()),
        now_(std::move(start)),
        z_(search.zeros_like_x()),
        Az_(search.zeros_like_b()),
        Ax_(Az_),
        residual_before_(Az_) {
    uses_garrote_ = wants_garrote();
    start_at_fixed_point();
  }

  Iterate run() {
    while (search_.proceeds()) {
      const bool goes_on = uses_garrote_ ? garrote_step() : soft_step();
      if (!goes_on) break;
    }
    if (!search_.run.ended()) {
      limit_.give_back(now_.negative_gradient);
      now_.x = search_.best.x();
    }
    return std::move(now_);
  }

 private:
  /// The formulas divide by 1 - a / d, so the first steps keep it at least this large. A wider
  /// margin is steadier, but holds the threshold above its goal for longer.
  static constexpr double first_margin = 0.2;

  /// Sets z and g as at a fixed point with this x, so that a start near the solution stays near.
  void start_at_fixed_point() {
    // A complex nonzero has 1 - g / (2 |z|) degrees of freedom, which is between 1/2 and 1.
    constexpr double complex_freedom = 0.8;
    // A start may have more than m nonzeros, but a / d must stay below 1.
    constexpr double most_used = 0.98;
    // A threshold this many times below the noise shows that x is far from any fixed point.
    constexpr double most_below_noise = 8;
    const double support = static_cast<double>(now_.x.nonzeros()) / unknowns_;
    const double freedom = support * (z_.is_complex() ? complex_freedom : 1);
    const double a = uses_garrote_ ? 0 : std::min(freedom, most_used * d_);
    const double boost = (1 - a) / (d_ - a);
    z_ = now_.x + (boost / gram_) * now_.negative_gradient;
    Az_ = search_.b + (boost - 1) * now_.residual;
    now_.residual_norm /= 1 - (a / d_);
    margin_ = std::min(margin_, (1 - (a / d_)) / 2);
    const double lambda = dot(now_.x, now_.negative_gradient) / now_.value;
    const double implied = boost * lambda / gram_;
    threshold_ = noise_threshold();
    if (a > 0 && implied > threshold_ / most_below_noise) threshold_ = implied;
  }

  /// Soft thresholding biases every entry by g, which slows it down on a wide range of sizes. So
  /// the large entries are found first with the garrote, for as long as |r| falls fast.
  bool garrote_step() {
    // The garrote's fixed point is not the solution, so steps that gain less than this are wasted.
    constexpr double slowest_decay = 0.85;
    threshold_ = noise_threshold();
    const Thresholded left = z_.visit([&]<class T>(const Vector<T>& z) {
      return shared_garrote(z.data(), z.size(), threshold_, now_.x.as<T>().data());
    });
    const auto [one_norm, freedom] = totals(left.one_norm, left.freedom);
    const double before = now_.residual_norm;
    if (!advance(one_norm, freedom / unknowns_)) return false;
    uses_garrote_ = now_.residual_norm < slowest_decay * before && wants_garrote();
    return true;
  }

  bool soft_step() {
    // A solution may have nearly m nonzeros, so the margin shrinks at each step. A faster decay
    // would lower the threshold before the noise in z has fallen.
    constexpr double margin_decay = 0.95;
    if (is_residual_lost_in_rounding()) return false;
    const double a = steer_threshold();
    const double one_norm = search_.gauge.prox_into(z_, threshold_, now_.x);
    if (!advance(one_norm, a)) return false;
    margin_ *= margin_decay;

    residual_before_ -= now_.residual;
    limit_.observe(now_.residual, residual_before_, now_.negative_gradient);
    return watch_.is_converging(residual_before_.norm(), now_.residual_norm, search_.best.norm_b());
  }

  /// The dual vector is the residual, so it proves nothing once rounding is a large part of it.
  bool is_residual_lost_in_rounding() const {
    // r is formed from two vectors of the size of b.
    constexpr double roundings = 2;
    // Whatever the tolerance, the steps improve x while r keeps nearly half its digits.
    constexpr double half_digits_margin = 10;
    const double error = roundings * search_.residual_rounding() / now_.residual_norm;
    return error > std::max(search_.best.tolerance(), std::sqrt(z_.epsilon()) * half_digits_margin);
  }

  /// Offers x, and moves z on. Returns false, and does neither, where that would be unstable.
  bool advance(double one_norm, double a) {
    // Az is updated, not computed, and a step multiplies its error by a / (1 - a). That damps the
    // error only below a = 1/2.
    constexpr double most_derivative = 0.45;
    if (!(a < most_derivative)) return false;
    const double damping = uses_garrote_ ? 1 : watch_.damping();
    now_.value = one_norm;
    search_.A.apply(now_.x, Ax_);
    std::swap(now_.residual, residual_before_);
    now_.residual = search_.b - (1 / (1 - a)) * Ax_ + (a / (1 - a)) * Az_;
    now_.residual_norm = now_.residual.norm();
    search_.A.apply_adjoint(now_.residual, now_.negative_gradient);

    update_z({1 - (damping / (1 - a)), damping / (1 - a), damping / (gram_ * d_)});
    Az_ = (1 - damping) * Az_ + damping * search_.b + (damping * ((1 / d_) - 1)) * now_.residual;
    offers_.dual(now_.residual, now_.polar);
    offers_.hand_over(now_.x, Ax_, now_.value);
    search_.best.end_if_optimal();
    search_.finish_iteration();
    return true;
  }

  /// Sets z to a sum of z, x and A'r. While each piece is in the cache, it also finds the polar of
  /// A'r, and counts the degrees of freedom that the next step begins with.
  void update_z(const std::array<double, 3>& factors) {
    const PassSums found = z_.visit([&]<class T>(Vector<T>& z) {
      const T* negative_gradient = now_.negative_gradient.as<T>().data();
      const auto tap = [&](const T* source, int i) {
        return Tap<RealOf<T>>{real_data(source), static_cast<RealOf<T>>(factors.at(i))};
      };
      const std::array taps{tap(z.data(), 0), tap(now_.x.as<T>().data(), 1),
                            tap(negative_gradient, 2)};
      const VectorKernels<T>& kernels = vector_kernels<T>();
      constexpr Index passes = 4;  // Three vectors are read, and one is written.
      return sum_over_ranges(z.size(), passes * reals_per_entry<T>, [&](Index first, Index end) {
        // In entries. The three vectors' pieces fit in the first-level cache, or nearly.
        constexpr Index piece = 1024;
        PassSums sum;
        for (; first < end; first += piece) {
          const Index count = std::min(piece, end - first);
          kernels.combine(taps, first * reals_per_entry<T>, (first + count) * reals_per_entry<T>,
                          real_data(z.data()));
          sum += {kernels.moduli(negative_gradient + first, count),
                  kernels.degrees_of_freedom(z.data() + first, count, threshold_)};
        }
        return sum;
      });
    });
    search_.A.finite(z_.space().sum(found.moduli.sum));
    now_.polar = z_.space().max(found.moduli.largest);
    freedom_ = found.freedom;
  }

  DegreesOfFreedom count_freedom() {
    if (const std::optional<DegreesOfFreedom> ready = std::exchange(freedom_, std::nullopt))
      return *ready;
    return z_.visit(
        [&](const auto& z) { return shared_degrees_of_freedom(z.data(), z.size(), threshold_); });
  }

  /// Two sums over the entries of z, from this rank's part of each.
  std::array<double, 2> totals(double first, double second) const {
    return reduce(LocalSum{first, &z_.space()}, LocalSum{second, &z_.space()});
  }

  /// z is the solution plus noise of a known size. Of normal noise, less than the share d passes
  /// sqrt(-2 log d) deviations.
  double noise_threshold() const {
    // In deviations. With less, noise uses up the measurements; with more, entries are found later.
    constexpr double safety = 0.6;
    // The modulus of complex noise has a thinner tail, which would allow a factor of 0.71.
    constexpr double complex_factor = 0.8;
    const double deviation = now_.residual_norm * std::sqrt((1 - d_) / (gram_ * unknowns_)) / d_;
    return deviation * (safety + std::sqrt(-2 * std::log(d_))) *
           (z_.is_complex() ? complex_factor : 1);
  }

  /// sigma, or else the middle of the range of residuals that count as zero.
  double target_residual() const {
    const Formulation& goal = search_.formulation;
    return std::max(goal.value,
                    goal.allowed_residual(search_.best.norm_b(), search_.best.tolerance()) / 2);
  }

  /// Whether the noise in z is still far above the noise at the solution.
  bool wants_garrote() const {
    // A smaller factor lets the garrote overshoot the goal, and a larger one leaves more of the way
    // to the slower soft steps.
    constexpr double far = 4;
    const Formulation& goal = search_.formulation;
    if (goal.kind == Formulation::sigma) return now_.residual_norm > far * target_residual();
    if (goal.kind == Formulation::tau) return now_.value < goal.value;
    return gram_ * d_ * noise_threshold() > far * goal.value;
  }

  /// Newton's step in log g on the formulation's equation. `used` is a / d, and `decline` is its
  /// derivative in log g, negated. g has grown by `growth` since the last step, and r will too.
  double step_to_goal(double used, double decline, double growth) {
    const Formulation& goal = search_.formulation;
    const double slope = 1 + (decline / (1 - used));
    if (goal.kind == Formulation::sigma)
      return -std::log((1 - used) * now_.residual_norm * growth / target_residual()) / slope;
    if (goal.kind == Formulation::lambda) {
      return -std::log(gram_ * threshold_ * d_ * (1 - used) / ((1 - (d_ * used)) * goal.value)) /
             slope;
    }
    const double excess = search_.gauge.prox_into(z_, threshold_, now_.x) - goal.value;
    return excess / (threshold_ * used * d_ * unknowns_);
  }

  /// Moves g towards the goal, but keeps a / d below 1 - margin. Returns a.
  double steer_threshold() {
    // Each of Newton's steps costs a pass over z, and the next iteration corrects what is left. So
    // they are few, and end at a change in g of about 5%.
    constexpr int most_steps = 4;
    constexpr double small_step = 0.05;
    // The derivative is counted from the entries near g, so it holds only for a modest change in g.
    constexpr double most_factor = 2;
    // With no entry above g, or none near it, these floors keep the logarithm and the step finite.
    constexpr double least_freedom = 0.5;
    constexpr double least_elasticity = 0.3;
    const double first = threshold_;
    double a = 0;
    for (int pass = 0; pass < most_steps; ++pass) {
      const auto local = count_freedom();
      const auto [freedom, total_decline] = totals(local.freedom, local.decline);
      const double used = std::max(freedom, least_freedom) / unknowns_ / d_;
      const double decline = total_decline / unknowns_ / d_;
      double step = std::log(used / (1 - margin_)) / std::max(decline / used, least_elasticity);
      if (used < 1) step = std::max(step, step_to_goal(used, decline, threshold_ / first));
      step = std::clamp(step, -std::log(most_factor), std::log(most_factor));
      threshold_ *= std::exp(step);
      a = d_ * used * std::exp(-step * decline / used);
      if (std::abs(step) < small_step) break;
    }
    return a;
  }

  Search& search_;
  Offers offers_;
  double gram_;
  double d_;
  double unknowns_;
  /// x, with r and A'r.
  Iterate now_;
  WorkVector z_;
  WorkVector Az_;
  WorkVector Ax_;
  WorkVector residual_before_;
  DualLimit limit_{search_, offers_};
  /// The degrees of freedom at the threshold, if the last pass over z has counted them.
  std::optional<DegreesOfFreedom> freedom_;
  /// g
  double threshold_ = 0;
  bool uses_garrote_ = false;
  /// How far a / d stays below 1.
  double margin_ = first_margin;
  ResidualWatch watch_;
};

}  // namespace

Iterate pass_messages(Search& search, double gram, Iterate start) {
  return MessagePassing(search, gram, std::move(start)).run();
}

}  // namespace sparsop::detail
