#pragma once

#include <algorithm>
#include <cmath>

#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {

/// The Lanczos process, and the reflections that make its tridiagonal matrix triangular. With a
/// preconditioner M, the vectors q are orthonormal in its inner product, and v = M q.
template <Scalar T>
class Lanczos {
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

  explicit Lanczos(SquareSystem<T>& system)
      : system_(system), previous_(system.zeros()), q_(system.r()), image_(system.zeros()) {
    is_sound_ = normalize();
  }

  double beta() const { return beta_; }
  const Vector<T>& q() const { return q_; }
  const Vector<T>& v() const { return system_.preconditioner() ? v_ : q_; }
  const Column& column() const { return column_; }

  /// False if the process cannot go on.
  bool advance() {
    if (!is_sound_ || !system_.affords(1)) return false;
    system_.apply(v(), image_);
    combine<T>(1, image_, -beta_, previous_);
    const double alpha = system_.dot(v(), previous_);
    add_scaled<T>(-alpha, q_, previous_);
    q_.swap(previous_);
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

    // This is |A r| / |r| for MINRES's last residual. Once it vanishes, that r cannot be lowered.
    if (std::hypot(column_.gamma_bar, column_.next_delta_bar) <= singular_below * norm_) {
      system_.break_down("A is singular, and b is not in its range");
      return false;
    }
    return true;
  }

 private:
  static constexpr double singular_below = is_single<T> ? 1e-5 : 1e-11;

  bool normalize() {
    const auto squared = [&] { return system_.dot(q_, system_.preconditioner().apply(q_, v_)); };
    double square = squared();
    double unit = 1;
    if (!survives_squaring(std::sqrt(std::abs(square)))) {
      unit = binary_unit(system_.norm(q_));
      if (normalize_by(unit, q_) > 0) square = squared();
    }
    if (square < 0 || (square == 0 && system_.norm(q_) > 0)) {
      system_.break_down("the preconditioner is not positive definite");
      return false;
    }
    const double length = std::sqrt(square);
    normalize_by(length, v_);
    beta_ = unit * normalize_by(length, q_);
    return true;
  }

  SquareSystem<T>& system_;
  Vector<T> previous_;
  Vector<T> q_;
  Vector<T> v_;
  Vector<T> image_;
  double beta_ = 0;
  /// A lower bound on |A|.
  double norm_ = 0;
  Column column_;
  bool is_sound_ = true;
};

}  // namespace sparsop::detail
