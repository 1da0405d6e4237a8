#include <algorithm>
#include <array>
#include <cmath>

#include <sparsop/base/text.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/linear/krylov/square_system.hpp>

namespace sparsop::detail {
namespace {

/// A d is worth keeping beside another if its residual is lower by this factor.
constexpr double worthwhile_gain = 0.999;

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
      verdict_(run_, b, options.stop, std::nullopt),
      preconditioner_(run_, options.preconditioner),
      restart_(restart),
      is_real_linear_(A.structure().real_linear ||
                      (options.preconditioner && options.preconditioner->structure().real_linear)) {
  const Index rows = A.range().total();
  if (const Index cols = A.domain().total(); rows != cols)
    fail("{}: {} is {} x {}, not square; use lsqr or lsmr", method.name, short_name(A), rows, cols);
  require_split_alike(method.name, A);
  require(restart >= 1, "{}: the restart length must be at least 1, got {}", method.name, restart);
  run_.check_data(b);
  verdict_.start(options.x0);
}

template <Scalar T>
LinearResult<T> SquareSystem<T>::solve() {
  // Without a shadow vector to change, a cycle that failed would fail again.
  constexpr int shadows_to_try = 3;
  while (!run_.ended()) {
    failures_ = verdict_.objective() > 0 && run_cycle() ? 0 : failures_ + 1;
    if (failures_ >= (has_shadow_ ? shadows_to_try : 1)) {
      verdict_.give_up(breakdown_.empty() ? "the residual no longer falls" : breakdown_);
    }
  }
  return verdict_.template take_result<T>();
}

template <Scalar T>
bool SquareSystem<T>::run_cycle() {
  const double before = verdict_.objective();
  const double goal = std::max(verdict_.tolerance(), epsilon<T>) * verdict_.norm_b();
  aim_ = std::clamp(goal / before, epsilon<T>, 0.5);
  breakdown_ = {};
  r_ = (verdict_.residual() / before).template cast<T>();
  best_d_ = d_ = zeros();
  best_estimate_ = last_estimate_ = 1;
  const double products = run_.products();
  method_.cycle(*this);
  if (run_.products() == products) return false;
  offer_steps();
  return verdict_.objective() < worthwhile_gain * before;
}

// On a singular system, or in a method whose residual wanders, the last d may be far from the best.
template <Scalar T>
void SquareSystem<T>::offer_steps() {
  const double before = verdict_.objective();
  const Vector<Wide> start = verdict_.x();
  const auto offer = [&](const Vector<T>& d, bool even_if_worse = false) {
    verdict_.offer(start + (before * d.template cast<Wide>()), even_if_worse);
  };
  if (method_.minimises_error && run_.ended()) {
    offer(d_, true);
    return;
  }
  if (best_estimate_ < 1 && !(last_estimate_ <= best_estimate_)) {
    offer(best_d_);
    return;
  }
  // The recurrences favour the last d, but they may have drifted from the truth.
  offer(d_);
  const bool may_gain = best_estimate_ > last_estimate_ && best_estimate_ < 1 &&
                        best_estimate_ * before < worthwhile_gain * verdict_.objective();
  if (may_gain && run_.affords(products_to_judge)) offer(best_d_);
}

template <Scalar T>
Vector<T> SquareSystem<T>::shadow() {
  has_shadow_ = true;
  if (failures_ == 0) return r_;
  Vector<T> random = Random(run_.iterations(), failures_ + (Index{4} * run_.range().rank()))
                         .normal_vector<T>(r_.size());
  rescale<T>(1 / norm(random), random);
  return random;
}

template <Scalar T>
Coefficient<T> SquareSystem<T>::inner(const Vector<T>& x, const Vector<T>& y) const {
  return is_real_linear_ ? dot(x, y) : run_.range().inner(x, y);
}

template <Scalar T>
bool SquareSystem<T>::report(double residual) {
  keep_if_best(residual);
  return count_iteration(residual);
}

template <Scalar T>
void SquareSystem<T>::keep_if_best(double residual) {
  last_estimate_ = residual;
  if (!(residual < worthwhile_gain * best_estimate_)) return;
  best_estimate_ = residual;
  best_d_ = d_;
}

template <Scalar T>
bool SquareSystem<T>::count_iteration(double residual) {
  const double unscaled = residual * verdict_.objective();
  run_.record(
      {.objective = unscaled, .residual_norm = unscaled, .gap = unscaled / verdict_.norm_b()});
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
