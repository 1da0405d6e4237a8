// The function g of a term c g(Kx - b), as solvers and the judge use it.
#pragma once

#include <limits>
#include <memory>
#include <optional>

#include <sparsop/solvers/run/arrays.hpp>

namespace sparsop::detail {

class WorkGauge;

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// How far u may lie outside the domain of a conjugate, in rounding units: enough for the error in
/// a norm or a singular value.
inline constexpr double domain_rounding = 256;

struct TermTraits {
  /// g is infinite somewhere.
  bool has_domain = false;
  /// Wherever g is finite it is 0.
  bool is_constraint = false;
  /// g is finite only at real z, each of whose entries lies in an interval.
  bool is_real = false;
  /// The prox of g sets entries, groups or singular values to exactly 0.
  bool sparsifies = false;
  /// g is a box or a weighted one-norm, so its prox can take another step for each entry.
  bool takes_uneven_steps = false;
  /// If g is smooth, a Lipschitz constant of its gradient.
  std::optional<double> curvature{};
  /// g reaches its least value, which the logistic loss does not.
  bool has_minimiser = true;
  /// Nothing is known of g but what the user's functions return.
  bool is_users = false;
  bool has_conjugate = true;
};

/// How far a point lies outside the domain of g.
struct Violation {
  double distance = 0;
  /// For a bound on a gauge, the excess as a share of the radius.
  double share = unlimited;
};

/// The functions of a dual vector u take the factor c, since they are those of (c g)*.
class TermFunction {
 public:
  virtual ~TermFunction() = default;
  virtual TermTraits traits() const = 0;

  /// g at the point of its domain that is nearest to z.
  virtual double value(const WorkVector& z) const = 0;
  virtual void prox(WorkVector& z, double step) const = 0;
  /// Replaces z by the gradient there, for a g with a curvature.
  virtual void differentiate(WorkVector& z) const;
  virtual void project_on_domain(WorkVector& /*z*/) const {}
  virtual void project_on_minimisers(WorkVector& z) const = 0;
  virtual Violation violation(const WorkVector& z) const;
  /// The constraint that g is finite.
  virtual std::shared_ptr<const TermFunction> domain() const;

  /// (c g)* at the point of its domain that is nearest to u.
  virtual double conjugate(const WorkVector& u, double c) const = 0;
  virtual void prox_conjugate(WorkVector& u, double step, double c) const = 0;
  /// Projects u on the domain of (c g)*.
  virtual void confine(WorkVector& u, double c) const = 0;
  /// Whether u lies in that domain, to within rounding.
  virtual bool admits(const WorkVector& u, double c) const;
  /// The largest multiple of u that keeps within the domain's edges. Edges through 0, which no
  /// multiple could mend, are ignored.
  virtual double reach(const WorkVector& u, double c) const = 0;
  /// If the conjugate is a multiple of a polar with corners, which the largest block of u alone
  /// sets: the gauge that has that polar.
  virtual const WorkGauge* gauge_of_conjugate() const { return nullptr; }
  /// For each real number in u, from 0 to 1: how freely it may change without leaving the domain,
  /// or costing the bound much. u is in double precision.
  virtual Vector<double> mobility(const WorkVector& u, double c) const = 0;
};

}  // namespace sparsop::detail
