#pragma once

#include <algorithm>
#include <cmath>

#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

/// The QR factorisation, by reflections, of the tridiagonal matrix of Lanczos's process. With a
/// preconditioner M, the vectors q are orthonormal in its inner product, and v = M q.
class LanczosQr {
 public:
  /// The latest column of the triangular factor, from the top: epsilon, delta and gamma.
  struct Column {
    double epsilon = 0;
    double delta = 0;
    double gamma = 0;
    /// gamma before the latest reflection, which is [cosine, sine; sine, -cosine].
    double gamma_bar = 0;
    double cosine = -1;
    double sine = 0;
    /// What that reflection leaves in the next column.
    double next_epsilon = 0;
    double next_delta_bar = 0;
  };

  explicit LanczosQr(SquareSystem& system)
      : system_(system),
        M_(system.preconditioner().map()),
        previous_(system.zeros()),
        q_(system.r()),
        Av_(system.zeros()) {
    if (M_) v_ = Av_;
    is_sound_ = normalize();
  }

  double beta() const { return beta_; }
  const WorkVector& q() const { return q_; }
  const WorkVector& v() const { return M_ ? v_ : q_; }
  const Column& column() const { return column_; }

  /// False if the process cannot go on.
  bool advance() {
    if (!is_sound_ || !system_.affords(1)) return false;
    system_.apply(v(), Av_);
    previous_ = Av_ - beta_ * previous_;
    const double alpha = dot(v(), previous_);
    previous_ -= alpha * q_;
    std::swap(q_, previous_);
    if (!normalize()) return false;
    norm_ = std::max(norm_, std::hypot(alpha, beta_));

    const Column last = column_;
    column_.epsilon = last.next_epsilon;
    column_.delta = (last.cosine * last.next_delta_bar) + (last.sine * alpha);
    column_.gamma_bar = (last.sine * last.next_delta_bar) - (last.cosine * alpha);
    column_.next_epsilon = last.sine * beta_;
    column_.next_delta_bar = -last.cosine * beta_;
    column_.gamma = std::hypot(column_.gamma_bar, beta_);
    column_.cosine = column_.gamma_bar / column_.gamma;
    column_.sine = beta_ / column_.gamma;

    const double singular_below = q_.is_single() ? 1e-5 : 1e-11;
    // This is |A r| / |r| for MINRES's last residual. Once it vanishes, that r cannot be lowered.
    if (std::hypot(column_.gamma_bar, column_.next_delta_bar) <= singular_below * norm_) {
      system_.break_down("A is singular, and b is not in its range");
      return false;
    }
    return true;
  }

 private:
  /// Scales q to unit length in the inner product of M, and sets v and beta.
  bool normalize() {
    const auto squared = [&] {
      if (M_) M_(q_, v_);
      return dot(q_, v());
    };
    double square = squared();
    double unit = 1;
    if (!survives_squaring(std::sqrt(std::abs(square)))) {
      unit = binary_unit(q_.safe_norm());
      if (normalize_by(unit, q_) > 0) square = squared();
    }
    if (square < 0 || (square == 0 && q_.safe_norm() > 0)) {
      system_.break_down("the preconditioner is not positive definite");
      return false;
    }
    const double length = std::sqrt(square);
    normalize_by(length, v_);
    beta_ = unit * normalize_by(length, q_);
    return true;
  }

  SquareSystem& system_;
  LinearMap M_;
  WorkVector previous_;
  WorkVector q_;
  WorkVector v_;
  WorkVector Av_;
  double beta_ = 0;
  /// A lower bound on |A|.
  double norm_ = 0;
  Column column_;
  bool is_sound_ = true;
};

}  // namespace sparsop::detail
