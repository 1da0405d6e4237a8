#include <algorithm>
#include <chrono>
#include <cmath>

#include <sparsop/base/text.hpp>
#include <sparsop/operators/interface/pseudo_inverse.hpp>
#include <sparsop/solvers/linear/inverse/lstsq.hpp>
#include <sparsop/solvers/linear/krylov/least_squares.hpp>
#include <sparsop/solvers/linear/krylov/square.hpp>

namespace sparsop {
namespace detail {
namespace {

template <Scalar T>
LinearResult<T> automatic_lstsq(const Operator& A, const Vector<T>& b,
                                LeastSquaresOptions options) {
  const auto iterate = [&](std::optional<Index> iterations) {
    options.stop.max_iterations = iterations;
    return solve_least_squares(LeastSquaresMethod::lsqr, A, b, options);
  };
  // A factorisation cannot be held to a budget.
  const Stopping stop = options.stop;
  const bool has_budget = stop.max_iterations || stop.max_products || stop.max_time;
  if (options.damp != 0 || options.preconditioner || options.x0 ||
      A.domain().max(has_budget ? 1 : 0) > 0)
    return iterate(stop.max_iterations);

  // Factoring a large matrix costs more than a short run, so that comes first. For a small one,
  // the run of no steps only checks the input.
  constexpr Index large = 1000;
  constexpr Index short_run = 100;
  const auto start = std::chrono::steady_clock::now();
  const Index rows = A.range().total();
  LinearResult<T> first = iterate(std::min(rows, A.domain().total()) > large ? short_run : 0);
  if (first.status != Status::limit) return first;
  const std::optional<PseudoInverse> direct = direct_pseudo_inverse(A);
  const auto add_work = [](const LinearOutcome& earlier, LinearOutcome& later) {
    later.products += earlier.products;
    later.iterations += earlier.iterations;
    later.history.insert(later.history.begin(), earlier.history.begin(), earlier.history.end());
  };
  const auto iterate_from = [&](const Vector<T>& x0) {
    options.x0 = x0;
    return iterate(std::nullopt);
  };
  LinearResult<T> result;
  if (direct) {
    const Vector<T> x0 = direct->op * b;
    first.products += 1;
    if (std::isfinite(A.domain().max_norm(x0))) result = iterate_from(x0);
  }
  const bool has_direct = !result.solver.empty();
  if (has_direct) result.solver = "direct";
  // The exact solution may be so long that rounding it ruins the fit. LSQR then finds a shorter x.
  if (!has_direct || (result.status == Status::stalled && result.backward_error > 1e-2)) {
    LinearResult<T> plain = iterate_from(first.x);
    if (!has_direct || plain.residual_norm < result.residual_norm) std::swap(plain, result);
    add_work(plain, result);
  }
  add_work(first, result);
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace

template <class T>
LinearResult<T> run_lstsq(const Operator& A, const Vector<T>& b, const LstsqOptions& options) {
  const auto& [damp, preconditioner, x0, stop, monitor, solver, restart] = options;
  if (std::ranges::count(list_linear_solvers(), solver) == 0) {
    fail_unknown("solver", solver, list_linear_solvers());
  }
  require(!restart || solver == "gmres", "only gmres has a restart length, not {}", solver);
  const LeastSquaresOptions least_squares{damp, preconditioner, x0, stop, monitor};
  if (solver == "auto") return automatic_lstsq(A, b, least_squares);
  if (solver == "lsqr") return solve_least_squares(LeastSquaresMethod::lsqr, A, b, least_squares);
  if (solver == "lsmr") return solve_least_squares(LeastSquaresMethod::lsmr, A, b, least_squares);
  require(damp == 0, "{} has no damping; use lsqr or lsmr", solver);
  return solve_square(solver, A, b, {preconditioner, x0, stop, monitor},
                      restart.value_or(default_gmres_restart));
}

#define SPARSOP_INSTANTIATE(T) \
  template LinearResult<T> run_lstsq<T>(const Operator&, const Vector<T>&, const LstsqOptions&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace detail

std::vector<std::string> list_linear_solvers() {
  std::vector<std::string> names = detail::square_method_names();
  names.insert(names.begin(), {"auto", "lsqr", "lsmr"});
  return names;
}

}  // namespace sparsop
