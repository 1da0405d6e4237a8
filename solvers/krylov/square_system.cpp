#include <algorithm>
#include <array>
#include <cmath>

#include <sparsop/operators/base/text.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/krylov/square_system.hpp>

namespace sparsop::detail {
namespace {

template <Scalar T>
constexpr std::array<typename SquareSystem<T>::Method, 8> square_methods{{
    {"cg", cg_cycle<T>, true},
    {"minres", minres_cycle<T>},
    {"symmlq", symmlq_cycle<T>, true},
    {"gmres", gmres_cycle<T>},
    {"bicg", bicg_cycle<T>},
    {"bicgstab", bicgstab_cycle<T>},
    {"cgs", cgs_cycle<T>},
    {"qmr", qmr_cycle<T>},
}};

}  // namespace

template <Scalar T>
SquareSystem<T>::SquareSystem(const Method& method, const Operator& A, const Vector<T>& b,
                              const LinearOptions& options, Index restart)
    : method_(method),
      run_(std::string(method.name), A, options.stop, options.monitor),
      b_(b),
      preconditioner_(run_, options.preconditioner),
      restart_(restart),
      tolerance_(linear_tolerance<T>(options.stop)),
      is_real_linear_(A.structure().real_linear ||
                      (options.preconditioner && options.preconditioner->structure().real_linear)),
      x_(zeros()),
      residual_(b) {
  const Index rows = A.range().total();
  if (const Index cols = A.domain().total(); rows != cols)
    fail("{}: {} is {} x {}, not square; use lsqr or lsmr", method.name, short_name(A), rows, cols);
  require_split_alike(method.name, A);
  require(restart >= 1, "{}: the restart length must be at least 1, got {}", method.name, restart);
  run_.check_data(b);
  residual_norm_ = norm_b_ = norm(b);
  if (!options.x0) return;
  Vector<T> x0 = run_.starting_point<T>(*options.x0);
  if (norm_b_ == 0 || !run_.affords(1)) return;
  x_.swap(x0);
  residual_norm_ = run_.residual(b, x_, residual_);
}

template <Scalar T>
LinearResult<T> SquareSystem<T>::solve() {
  // Without a shadow vector to change, a cycle that failed would fail again.
  constexpr int shadows_to_try = 3;
  while (residual_norm_ > tolerance_ * norm_b_ && !run_.ended()) {
    failures_ = run_cycle() ? 0 : failures_ + 1;
    if (failures_ >= (has_shadow_ ? shadows_to_try : 1)) {
      run_.end(Status::stalled, breakdown_.empty() ? "the residual no longer falls" : breakdown_);
    }
  }
  if (residual_norm_ <= tolerance_ * norm_b_) {
    run_.end(Status::converged,
             norm_b_ == 0 ? "b is zero" : "the residual is within the tolerance");
  }
  const double relative = norm_b_ == 0 ? 0 : residual_norm_ / norm_b_;
  return {{run_.take_outcome(residual_norm_), relative}, std::move(x_)};
}

template <Scalar T>
bool SquareSystem<T>::run_cycle() {
  constexpr double least_progress = 1e-3;
  const double before = residual_norm_;
  aim_ = std::clamp(std::max(tolerance_, epsilon<T>) * norm_b_ / before, epsilon<T>, 0.5);
  breakdown_ = {};
  r_ = residual_;
  rescale<T>(1 / before, r_);
  d_ = zeros();
  const double products = run_.products();
  method_.cycle(*this);
  if (run_.products() == products) return false;

  // `affords` kept a product back for this.
  Vector<T>& candidate = d_;
  combine<T>(1, x_, before, candidate);
  if (!std::isfinite(norm(candidate))) {
    run_.residual(b_, x_, r_);  // Throws if the fault is the operator's.
    return false;
  }
  const double after = run_.residual(b_, candidate, r_);
  if (after < before || (method_.minimises_error && run_.ended())) {
    x_.swap(candidate);
    residual_.swap(r_);
    residual_norm_ = after;
  }
  return after < (1 - least_progress) * before;
}

template <Scalar T>
Vector<T> SquareSystem<T>::shadow() {
  has_shadow_ = true;
  if (failures_ == 0) return r_;
  Vector<T> random = Random(run_.iterations(), failures_ + (Index{4} * run_.range().holder()))
                         .normal_vector<T>(b_.size());
  rescale<T>(1 / norm(random), random);
  return random;
}

template <Scalar T>
Coefficient<T> SquareSystem<T>::inner(const Vector<T>& x, const Vector<T>& y) const {
  return is_real_linear_ ? dot(x, y) : run_.range().inner(x, y);
}

template <Scalar T>
bool SquareSystem<T>::report(double residual) {
  const double unscaled = residual * residual_norm_;
  run_.record({.objective = unscaled, .residual_norm = unscaled, .gap = unscaled / norm_b_});
  // Rounding errors grow with the residual, and by now they have taken most of the digits.
  if (!(residual < std::pow(epsilon<T>, -0.75))) break_down("the iteration diverges");
  return breakdown_.empty() && !is_small_enough(residual);
}

template <Scalar T>
bool SquareSystem<T>::divides(Coefficient<T> value) {
  if (!std::isnormal(std::abs(value))) break_down("the recurrence broke down");
  return breakdown_.empty();
}

template <class T>
LinearResult<T> solve_square(std::string_view method, const Operator& A, const Vector<T>& b,
                             const LinearOptions& options, Index restart) {
  for (const auto& known : square_methods<T>) {
    if (known.name != method) continue;
    return together(A.domain(),
                    [&] { return SquareSystem<T>(known, A, b, options, restart).solve(); });
  }
  fail_unknown("solver", method, square_method_names());
}

std::vector<std::string> square_method_names() { return names_of(square_methods<double>); }

#define SPARSOP_INSTANTIATE(T)                                                                  \
  template class SquareSystem<T>;                                                               \
  template LinearResult<T> solve_square<T>(std::string_view, const Operator&, const Vector<T>&, \
                                           const LinearOptions&, Index);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
