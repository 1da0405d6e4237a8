#include <sparsop/solvers/objective/terms/functions.hpp>

namespace sparsop::detail {

void TermFunction::differentiate(WorkVector& /*z*/) const { fail("the term has no gradient"); }

Violation TermFunction::violation(const WorkVector& z) const {
  if (!traits().has_domain) return {};
  WorkVector outside = z;
  project_on_domain(outside);
  outside -= z;
  return {outside.norm()};
}

std::shared_ptr<const TermFunction> TermFunction::domain() const { return square_function(0); }

bool TermFunction::admits(const WorkVector& u, double c) const {
  WorkVector outside = u;
  confine(outside, c);
  outside -= u;
  return outside.max_norm() <= domain_rounding * u.epsilon() * u.max_norm();
}

}  // namespace sparsop::detail
