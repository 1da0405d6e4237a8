// Solvers written outside the library. Once registered, one is run by its name like any other, and
// gets the same counting, budgets, history and certificate.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include <sparsop/solvers/solve.hpp>

namespace sparsop {

namespace detail {
class Search;
struct Iterate;
}  // namespace detail

/// What such a solver works with, for T double or Complex. The library measures every point itself,
/// so a solver cannot claim more than it has found.
///
/// A product that would pass a budget leaves the solver by an exception, which is no
/// std::exception. Let it through.
template <Scalar T>
class SolverTask {
 public:
  SolverTask(detail::Search& search, const ParameterReader& parameters);
  ~SolverTask();
  SolverTask(const SolverTask&) = delete;
  SolverTask& operator=(const SolverTask&) = delete;

  /// The formulation: exactly one is set, and it is one that the solver declared.
  std::optional<double> sigma() const;
  std::optional<double> tau() const;
  std::optional<double> lambda() const;
  const ParameterReader& parameters() const { return parameters_; }
  /// Several measurement vectors lie end to end, here and in x.
  const Vector<T>& b() const;

  /// The current point, at first x0 or zero; its residual b - Ax; and A' times that.
  const Vector<T>& x() const;
  const Vector<T>& residual() const;
  const Vector<T>& negative_gradient() const;
  /// Another name for negative_gradient().
  const Vector<T>& downhill() const { return negative_gradient(); }

  /// Whether to begin another iteration: the run is not yet optimal, and budget is left.
  bool proceeds();
  /// Ends an iteration at this point, with two products. Its residual serves as a dual vector.
  void move_to(const Vector<T>& x);
  /// Offers another dual vector, with one product.
  void offer_dual(const Vector<T>& y);

  Vector<T> apply(const Vector<T>& x);
  Vector<T> apply_adjoint(const Vector<T>& y);
  /// |A|, exact or a little too large. It costs products unless the structure gives it.
  double operator_norm();

  /// The u that minimises |u - x|^2 / 2 + step k(u), and the nearest u with k(u) <= radius.
  Vector<T> prox(const Vector<T>& x, double step) const;
  Vector<T> project(const Vector<T>& x, double radius) const;

 private:
  detail::Search& search_;
  const ParameterReader& parameters_;
  std::unique_ptr<detail::Iterate> now_;
};

template <Scalar T>
using SolverBody = std::function<void(SolverTask<T>&)>;

/// Adds a solver to list_solvers(), for the rest of the program. One that returns while the run
/// proceeds ends `converged`. With a second body, which may be the same generic lambda, it takes
/// complex data too. Without `norms`, it takes the one-norm.
void register_solver(SolverInfo info, SolverBody<double> body,
                     SolverBody<Complex> complex_body = {});

}  // namespace sparsop
