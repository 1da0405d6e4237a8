// The methods for a Hermitian A, whose recurrences are short and have real coefficients.
#include <algorithm>
#include <cmath>
#include <utility>

#include <sparsop/solvers/krylov/square_system.hpp>

namespace sparsop::detail {
namespace {

constexpr std::string_view indefinite_preconditioner =
    "the preconditioner is not positive definite";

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
  /// A lower bound on |A|.
  double norm() const { return norm_; }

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
    const double square = system_.dot(q_, system_.preconditioner().apply(q_, v_));
    if (square < 0 || (square == 0 && system_.norm(q_) > 0)) {
      system_.break_down(indefinite_preconditioner);
      return false;
    }
    beta_ = std::sqrt(square);
    if (beta_ == 0) return true;
    rescale<T>(1 / beta_, q_);
    rescale<T>(1 / beta_, v_);
    return true;
  }

  SquareSystem<T>& system_;
  Vector<T> previous_;
  Vector<T> q_;
  Vector<T> v_;
  Vector<T> image_;
  double beta_ = 0;
  double norm_ = 0;
  Column column_;
  bool is_sound_ = true;
};

}  // namespace

template <Scalar T>
void cg_cycle(SquareSystem<T>& system) {
  Vector<T>& r = system.r();
  Vector<T> p = system.zeros();
  Vector<T> image = system.zeros();
  Vector<T> storage;
  double last_rho = 1;
  double last_curvature = 0;
  while (system.affords(1)) {
    const Vector<T>& z = system.preconditioner().apply(r, storage);
    const double rho = system.dot(r, z);
    if (!system.divides(rho)) return;
    combine<T>(1, z, rho / std::exchange(last_rho, rho), p);
    system.apply(p, image);
    const double curvature = system.dot(p, image);
    if (curvature == 0 || curvature * std::exchange(last_curvature, curvature) < 0) {
      return system.break_down("A is not Hermitian and definite; try minres or gmres");
    }
    add_scaled<T>(rho / curvature, p, system.d());
    add_scaled<T>(-rho / curvature, image, r);
    if (!system.report(system.norm(r))) return;
  }
}

template <Scalar T>
void minres_cycle(SquareSystem<T>& system) {
  Lanczos<T> lanczos(system);
  const auto& column = lanczos.column();
  Vector<T> v = lanczos.v();
  Vector<T> w = system.zeros();
  Vector<T> older_w = system.zeros();
  double phi_bar = lanczos.beta();
  while (lanczos.advance()) {
    combine<T>(1 / column.gamma, v, -column.epsilon / column.gamma, older_w);
    add_scaled<T>(-column.delta / column.gamma, w, older_w);
    w.swap(older_w);
    add_scaled<T>(column.cosine * phi_bar, w, system.d());
    phi_bar *= column.sine;
    v = lanczos.v();

    // phi_bar is the residual in the preconditioner's norm. The plain one needs the vector.
    double residual = phi_bar;
    if (system.preconditioner()) {
      combine<T>(-phi_bar * column.cosine, lanczos.q(), column.sine * column.sine, system.r());
      residual = system.norm(system.r());
    }
    if (!system.report(residual)) return;
  }
}

// The LQ point is d. One more step along w_bar gives the CG point, where that exists, and the
// method ends there once its residual is small enough.
template <Scalar T>
void symmlq_cycle(SquareSystem<T>& system) {
  Lanczos<T> lanczos(system);
  const auto& column = lanczos.column();
  Vector<T> w_bar = lanczos.v();
  double right_side = lanczos.beta();
  double phi_bar = lanczos.beta();
  double zeta = 0;
  double older_zeta = 0;
  while (lanczos.advance()) {
    const double eta =
        std::exchange(right_side, 0) - (column.delta * zeta) - (column.epsilon * older_zeta);
    phi_bar *= column.sine;
    const double length = system.preconditioner() ? system.norm(lanczos.q()) : 1;
    const double cg_residual = length * phi_bar / std::abs(column.cosine);
    if (system.is_small_enough(cg_residual)) {
      add_scaled<T>(eta / column.gamma_bar, w_bar, system.d());
      system.report(cg_residual);
      return;
    }
    const double lq_residual = length * std::hypot(eta, column.next_epsilon * zeta);
    older_zeta = std::exchange(zeta, eta / column.gamma);
    add_scaled<T>(zeta * column.cosine, w_bar, system.d());
    add_scaled<T>(zeta * column.sine, lanczos.v(), system.d());
    combine<T>(-column.cosine, lanczos.v(), column.sine, w_bar);
    if (!system.report(std::min(cg_residual, lq_residual))) return;
  }
}

SPARSOP_INSTANTIATE_CYCLE(cg_cycle, SquareSystem)
SPARSOP_INSTANTIATE_CYCLE(minres_cycle, SquareSystem)
SPARSOP_INSTANTIATE_CYCLE(symmlq_cycle, SquareSystem)

}  // namespace sparsop::detail
