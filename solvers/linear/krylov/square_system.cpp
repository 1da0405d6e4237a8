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

constexpr std::array<SquareSystem::Method, 8> square_methods{{
    {"cg", cg_cycle, true},
    {"minres", minres_cycle},
    {"symmlq", symmlq_cycle, true},
    {"gmres", gmres_cycle},
    {"bicg", bicg_cycle},
    {"bicgstab", bicgstab_cycle},
    {"cgs", cgs_cycle},
    {"qmr", qmr_cycle},
}};

/// Returns the restart length, after refusing a problem that no method for square systems takes.
Index checked_restart(std::string_view method, const Operator& A, Index restart) {
  const Index rows = A.range().total();
  if (const Index cols = A.domain().total(); rows != cols)
    fail("{}: {} is {} x {}, not square; use lsqr or lsmr", method, short_name(A), rows, cols);
  require_split_alike(method, A);
  require(restart >= 1, "{}: the restart length must be at least 1, got {}", method, restart);
  return restart;
}

}  // namespace

SquareSystem::SquareSystem(const Method& method, const Operator& A, const WorkVector& b,
                           const LinearOptions& options, Index restart)
    : method_(method),
      run_(std::string(method.name), A, options.stop, options.monitor),
      preconditioner_(run_, options.preconditioner, b),
      restart_(checked_restart(method.name, A, restart)),
      is_real_linear_(A.structure().real_linear ||
                      (options.preconditioner && options.preconditioner->structure().real_linear)),
      verdict_(run_, b, options.stop, std::nullopt),
      r_(b) {
  verdict_.start(options.x0);
}

LinearAnswer SquareSystem::solve() {
  // Without a shadow vector to change, a cycle that failed would fail again.
  constexpr int shadows_to_try = 3;
  while (!run_.ended()) {
    failures_ = verdict_.objective() > 0 && run_cycle() ? 0 : failures_ + 1;
    if (failures_ >= (has_shadow_ ? shadows_to_try : 1)) {
      verdict_.give_up(breakdown_.empty() ? "the residual no longer falls" : breakdown_);
    }
  }
  return verdict_.take_answer();
}

bool SquareSystem::run_cycle() {
  const double before = verdict_.objective();
  const double goal = std::max(verdict_.tolerance(), r_.epsilon()) * verdict_.norm_b();
  aim_ = std::clamp(goal / before, r_.epsilon(), 0.5);
  breakdown_ = {};
  r_ = quotient(verdict_.residual(), before, r_);
  best_d_ = d_ = zeros();
  best_estimate_ = last_estimate_ = 1;
  const double products = run_.products();
  method_.cycle(*this);
  if (run_.products() == products) return false;
  offer_steps();
  return verdict_.objective() < worthwhile_gain * before;
}

// On a singular system, or in a method whose residual wanders, the last d may be far from the best.
void SquareSystem::offer_steps() {
  const double before = verdict_.objective();
  const WorkVector start = verdict_.x();
  const auto offer = [&](const WorkVector& d, bool even_if_worse = false) {
    WorkVector x = d.in_double();
    x = start + before * x;
    verdict_.offer(x, even_if_worse);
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
  if (may_gain && run_.budget.affords(products_to_judge)) offer(best_d_);
}

WorkVector SquareSystem::shadow() {
  has_shadow_ = true;
  if (failures_ == 0) return r_;
  Random seeded(run_.iterations(), failures_ + (Index{4} * r_.space().rank()));
  WorkVector random = zeros();
  random.set_random(seeded);
  random *= 1 / random.norm();
  return random;
}

Complex SquareSystem::inner(const WorkVector& x, const WorkVector& y) const {
  return is_real_linear_ ? dot(x, y) : detail::inner(x, y);
}

bool SquareSystem::report(double residual) {
  keep_if_best(residual);
  return count_iteration(residual);
}

void SquareSystem::keep_if_best(double residual) {
  last_estimate_ = residual;
  if (!(residual < worthwhile_gain * best_estimate_)) return;
  best_estimate_ = residual;
  best_d_ = d_;
}

bool SquareSystem::count_iteration(double residual) {
  const double unscaled = residual * verdict_.objective();
  run_.record(
      {.objective = unscaled, .residual_norm = unscaled, .gap = unscaled / verdict_.norm_b()});
  // Rounding errors grow with the residual, and by now they have taken most of the digits.
  if (!(residual < std::pow(r_.epsilon(), -0.75))) break_down("the iteration diverges");
  return breakdown_.empty() && !is_small_enough(residual);
}

bool SquareSystem::divides(Complex value) {
  if (!std::isnormal(std::abs(value))) break_down();
  return breakdown_.empty();
}

template <class T>
LinearResult<T> solve_square(std::string_view method, const Operator& A, const Vector<T>& b,
                             const LinearOptions& options, Index restart) {
  for (const auto& known : square_methods) {
    if (known.name != method) continue;
    const WorkVector data(b, A.range());
    const auto solve = [&] { return SquareSystem(known, A, data, options, restart).solve(); };
    return together(A.domain(), solve).template as<T>();
  }
  fail_unknown("solver", method, square_method_names());
}

std::vector<std::string> square_method_names() { return names_of(square_methods); }

#define SPARSOP_INSTANTIATE(T)                                                                  \
  template LinearResult<T> solve_square<T>(std::string_view, const Operator&, const Vector<T>&, \
                                           const LinearOptions&, Index);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
