#pragma once

#include <sparsop/solvers/engine/parameter_table.hpp>
#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/methods/pareto/newton.hpp>

namespace sparsop::detail {

/// A method for
///
///     minimise f(x) = |b - Ax|^2 / 2  subject to  k(x) <= tau,
///
/// one step at a time, so that the caller may change tau between steps.
class LassoMethod {
 public:
  virtual ~LassoMethod() = default;

  virtual const Iterate& now() const = 0;
  /// Goes to a point inside the ball, with two products, and forgets the way there.
  virtual void restart_at(const WorkVector& x) = 0;
  /// Returns false, at no cost, if the projected gradient leaves x where it is.
  virtual bool step(double tau) = 0;
};

/// Solves the tau form with a method that stands at x = 0, or the sigma form by Newton's method
/// over it.
void find_root(Search& search, LassoMethod& lasso, const NewtonParameters& own);

void declare_newton(ParameterTable& table, NewtonParameters& own);

}  // namespace sparsop::detail
