// Vector approximate message passing (Rangan, Schniter and Fletcher, 2019), for AA' = cI. With
// d = m / n, each step is
//
//     x = threshold(z, g)      a = the mean derivative of that map
//     q = (x - a z) / (1 - a)  r = b - Aq      z <- q + A'r / (c d)
//
// A fixed point with the soft threshold solves the lambda form for lambda = c g (d - a) / (1 - a),
// with the residual (1 - a / d) r. So each formulation is an equation for g. Where the rows are
// random the error falls as fast as that of conjugate gradients on the final support. Nothing
// guarantees that, so the phase ends as soon as it stops.
#include <sparsop/base/simd/vector_kernels.hpp>
#include <sparsop/base/threads.hpp>
#include <sparsop/solvers/automatic/acceleration/dual_limit.hpp>
#include <sparsop/solvers/automatic/phases/phases.hpp>
#include <sparsop/solvers/engine/offers.hpp>

namespace sparsop::detail {
namespace {

struct Findings {
  Moduli moduli;
  Census census;

  void operator+=(const Findings& more) {
    moduli += more.moduli;
    census += more.census;
  }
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
        z_image_(search.zeros_like_b()),
        x_image_(z_image_),
        residual_before_(z_image_) {
    is_sparing_ = wants_sparing();
    // Near the goal, z and g are those of a fixed point with this x.
    const double support = static_cast<double>(now_.x.nonzeros()) / unknowns_;
    const double a = is_sparing_ ? 0 : std::min(support * (z_.is_complex() ? 0.8 : 1), 0.98 * d_);
    const double boost = (1 - a) / (d_ - a);
    z_ = now_.x + (boost / gram_) * now_.negative_gradient;
    z_image_ = search.b + (boost - 1) * now_.residual;
    now_.residual_norm /= 1 - (a / d_);
    room_ = std::min(room_, (1 - (a / d_)) / 2);
    const double level = dot(now_.x, now_.negative_gradient) / now_.value;
    threshold_ = noise_threshold();
    if (a > 0 && boost * level / gram_ > threshold_ / 8) threshold_ = boost * level / gram_;
  }

  Iterate run() {
    while (search_.proceeds()) {
      const bool goes_on = is_sparing_ ? sparing_step() : soft_step();
      if (!goes_on) break;
    }
    if (!search_.run.ended()) {
      limit_.give_back(now_.negative_gradient);
      now_.x = search_.best.x();
    }
    return std::move(now_);
  }

 private:
  /// Soft thresholding biases every entry by g, and on a wide range of sizes that slows it down.
  /// So the large entries are found first with the garrote, for as long as |r| falls fast.
  bool sparing_step() {
    threshold_ = noise_threshold();
    const Shrunk left = z_.visit([&]<class T>(const Vector<T>& z) {
      return shared_garrote(z.data(), z.size(), threshold_, now_.x.as<T>().data());
    });
    const double before = now_.residual_norm;
    if (!advance(z_.space().sum(left.one_norm), share_of(left.freedom))) return false;
    is_sparing_ = now_.residual_norm < 0.85 * before && wants_sparing();
    return true;
  }

  bool soft_step() {
    // The dual vector is the residual, which must stand clear enough of rounding.
    const double dual_error = 2 * search_.residual_rounding() / now_.residual_norm;
    if (dual_error > std::max(search_.best.tolerance(), std::sqrt(z_.epsilon()) * 10)) return false;
    const double a = settle_threshold();
    const double one_norm = search_.gauge.prox_into(z_, threshold_, now_.x);
    if (!advance(one_norm, a)) return false;
    ++soft_steps_;
    room_ *= 0.95;

    residual_before_ -= now_.residual;
    limit_.observe(now_.residual, residual_before_, now_.negative_gradient);
    return is_settling(residual_before_.norm());
  }

  /// Judges the change in r. One that keeps turning its sign gets more damping, once.
  bool is_settling(double change) {
    constexpr double heavy_damping = 0.7;
    swings_ = change > 1.5 * now_.residual_norm ? swings_ + 1 : 0;
    if (swings_ >= 3) {
      if (damping_ == heavy_damping) return false;
      damping_ = heavy_damping;
      swings_ = 0;
    }
    if (change < 0.7 * least_change_) {
      least_change_ = change;
      last_gain_ = soft_steps_;
    }
    return now_.residual_norm < 4 * search_.best.norm_b() &&
           soft_steps_ - last_gain_ < 15 + (soft_steps_ / 4);
  }

  /// Offers x, and moves z on. Returns false, and does neither, where that would be unstable.
  bool advance(double one_norm, double a) {
    const double damping = is_sparing_ ? 1 : damping_;
    // Az is updated, not computed, and beyond this its rounding errors would grow.
    if (!(a < 0.45)) return false;
    now_.value = one_norm;
    search_.A.apply(now_.x, x_image_);
    std::swap(now_.residual, residual_before_);
    now_.residual = search_.b - (1 / (1 - a)) * x_image_ + (a / (1 - a)) * z_image_;
    now_.residual_norm = now_.residual.norm();
    search_.A.apply_adjoint(now_.residual, now_.negative_gradient);

    update_z({1 - (damping / (1 - a)), damping / (1 - a), damping / (gram_ * d_)});
    z_image_ =
        (1 - damping) * z_image_ + damping * search_.b + (damping * ((1 / d_) - 1)) * now_.residual;
    offers_.dual(now_.residual, now_.polar);
    offers_.hand_over(now_.x, x_image_, now_.value);
    search_.best.end_if_optimal();
    search_.finish_iteration();
    return true;
  }

  /// Sets z to a sum of z, x and A'r. While each piece is in the cache, it also finds the polar of
  /// A'r, and takes the census that the next step begins with.
  void update_z(const std::array<double, 3>& factors) {
    const Findings found = z_.visit([&]<class T>(Vector<T>& z) {
      const T* negative_gradient = now_.negative_gradient.as<T>().data();
      const auto tap = [&](const T* source, int i) {
        return Tap<RealOf<T>>{real_data(source), static_cast<RealOf<T>>(factors.at(i))};
      };
      const std::array taps{tap(z.data(), 0), tap(now_.x.as<T>().data(), 1),
                            tap(negative_gradient, 2)};
      const VectorKernels<T>& kernels = vector_kernels<T>();
      return sum_over_ranges(z.size(), 4 * reals_per_entry<T>, [&](Index first, Index end) {
        constexpr Index piece = 1024;
        Findings sum;
        for (; first < end; first += piece) {
          const Index count = std::min(piece, end - first);
          kernels.combine(taps, first * reals_per_entry<T>, (first + count) * reals_per_entry<T>,
                          real_data(z.data()));
          sum += {kernels.moduli(negative_gradient + first, count),
                  kernels.census(z.data() + first, count, threshold_)};
        }
        return sum;
      });
    });
    search_.A.finite(z_.space().sum(found.moduli.sum));
    now_.polar = z_.space().max(found.moduli.largest);
    census_ = found.census;
  }

  Census take_census() {
    if (const std::optional<Census> ready = std::exchange(census_, std::nullopt)) return *ready;
    return z_.visit([&](const auto& z) { return shared_census(z.data(), z.size(), threshold_); });
  }

  double share_of(double freedom) const { return z_.space().sum(freedom) / unknowns_; }

  /// z is the solution plus noise of a known size. Few enough entries of that pass this threshold.
  double noise_threshold() const {
    const double deviation = now_.residual_norm * std::sqrt((1 - d_) / (gram_ * unknowns_)) / d_;
    return deviation * (0.6 + std::sqrt(-2 * std::log(d_))) * (z_.is_complex() ? 0.8 : 1);
  }

  /// The residual to aim at: sigma, or half of what counts as zero.
  double aim() const {
    const Formulation& goal = search_.formulation;
    return std::max(goal.value,
                    goal.allowed_residual(search_.best.norm_b(), search_.best.tolerance()) / 2);
  }

  /// Whether the noise in z is still far above that at the solution.
  bool wants_sparing() const {
    const Formulation& goal = search_.formulation;
    if (goal.kind == Formulation::sigma) return now_.residual_norm > 4 * aim();
    if (goal.kind == Formulation::tau) return now_.value < goal.value;
    return gram_ * d_ * noise_threshold() > 4 * goal.value;
  }

  /// Newton's step in log g on the formulation's equation. `used` is a / d, and `decline` is its
  /// derivative, negated. `growth` is g over the last step's g, and r will grow about as much.
  double step_to_goal(double used, double decline, double growth) {
    const Formulation& goal = search_.formulation;
    const double slope = 1 + (decline / (1 - used));
    if (goal.kind == Formulation::sigma)
      return -std::log((1 - used) * now_.residual_norm * growth / aim()) / slope;
    if (goal.kind == Formulation::lambda) {
      return -std::log(gram_ * threshold_ * d_ * (1 - used) / ((1 - (d_ * used)) * goal.value)) /
             slope;
    }
    const double excess = search_.gauge.prox_into(z_, threshold_, now_.x) - goal.value;
    return excess / (threshold_ * used * d_ * unknowns_);
  }

  /// Moves g to the goal, but leaves a / d below 1 - room. Returns a.
  double settle_threshold() {
    const double first = threshold_;
    const double most_step = std::log(2);
    double a = 0;
    for (int pass = 0; pass < 4; ++pass) {
      const Census census = take_census();
      const double used = std::max(share_of(census.freedom), 0.5 / unknowns_) / d_;
      const double decline = share_of(census.decline) / d_;
      double step = std::log(used / (1 - room_)) / std::max(decline / used, 0.3);
      if (used < 1) step = std::max(step, step_to_goal(used, decline, threshold_ / first));
      step = std::clamp(step, -most_step, most_step);
      threshold_ *= std::exp(step);
      a = d_ * used * std::exp(-step * decline / used);
      if (std::abs(step) < 0.05) break;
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
  WorkVector z_image_;
  WorkVector x_image_;
  WorkVector residual_before_;
  DualLimit limit_{search_, offers_};
  /// Of z, at the threshold.
  std::optional<Census> census_;
  double threshold_ = 0;
  bool is_sparing_ = false;
  /// How far a / d stays below 1. It shrinks, since a solution may have nearly m nonzeros.
  double room_ = 0.2;
  double damping_ = 0.97;
  int swings_ = 0;
  Index soft_steps_ = 0;
  Index last_gain_ = 0;
  double least_change_ = std::numeric_limits<double>::infinity();
};

}  // namespace

Iterate pass_messages(Search& search, double gram, Iterate start) {
  return MessagePassing(search, gram, std::move(start)).run();
}

}  // namespace sparsop::detail
