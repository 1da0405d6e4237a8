#include <sparsop/solvers/objective/terms/work_sum.hpp>
#include <sparsop/solvers/run/operator_checks.hpp>
#include <sparsop/solvers/run/rounding.hpp>

namespace sparsop::detail {
namespace {

/// The slack of a constraint is this share of the tolerance, times the size of its argument.
constexpr double slack_share = 0.01;

}  // namespace

WorkSum::WorkSum(const terms::Sum& sum, SumLayout given_layout, Run& run)
    : layout(std::move(given_layout)) {
  for (const Summand& term : sum.summands()) terms.emplace_back(term, layout, run, terms.empty());
  require_bounds_to_meet();
}

// Projecting on intervals in turn ends inside them all, if they have a point in common.
void WorkSum::require_bounds_to_meet() const {
  if (std::ranges::count_if(terms, &WorkTerm::bounds_x) < 2) return;
  WorkVector x = layout.zeros().in_double();
  project_on_bounds(x);
  for (const WorkTerm& term : terms) {
    if (!term.bounds_x()) continue;
    WorkVector outside = x;
    term.function().project_on_domain(outside);
    outside -= x;
    const Vector<double> distances = moduli_of(outside);
    for (Index j = 0; j < distances.size(); ++j) {
      require(distances[j] == 0,
              "the bounds cross at entry {} of x: {} leaves no value that the later bounds allow",
              j, term.name());
    }
  }
}

bool WorkSum::has_conjugates() const {
  return std::ranges::all_of(terms, [](const WorkTerm& t) { return t.traits().has_conjugate; });
}

WorkSum WorkSum::domains() const {
  WorkSum constraints = *this;
  for (WorkTerm& term : constraints.terms) term = term.domain();
  return constraints;
}

TermVectors WorkSum::zeros(const WorkVector& x) const {
  TermVectors all;
  all.reserve(size());
  for (const WorkTerm& term : terms) all.push_back(term.zeros(x));
  return all;
}

TermVectors WorkSum::apply(const WorkVector& x) {
  TermVectors Kx = zeros(x);
  if (x.nonzeros() == 0) return Kx;
  for (std::size_t i = 0; i < size(); ++i) terms[i].apply(x, Kx[i]);
  return Kx;
}

void WorkSum::apply_normal(const WorkVector& d, TermVectors& WKd,
                           const std::function<void(std::size_t, WorkVector&)>& weigh,
                           WorkVector& result) {
  if (part_.size() != d.size() || part_.entry_bytes() != d.entry_bytes() ||
      part_.is_single() != d.is_single())
    part_ = d;
  for (std::size_t i = 0; i < size(); ++i) {
    terms[i].apply(d, WKd[i]);
    weigh(i, WKd[i]);
    terms[i].apply_adjoint(WKd[i], i == 0 ? result : part_);
    if (i > 0) result += part_;
  }
}

void WorkSum::project_on_bounds(WorkVector& x) const {
  for (const WorkTerm& term : terms) {
    if (term.bounds_x()) term.function().project_on_domain(x);
  }
}

// Without a b, Kx itself may be 0 at the solution, and then the size of its parts serves.
double WorkSum::argument_size(std::size_t i, const WorkVector& x, const WorkVector& Kx) {
  if (terms[i].norm_b() > 0) return terms[i].norm_b();
  if (x.nonzeros() == 0) return 0;
  const Vector<double> parts = moduli_of(x).cwiseProduct(terms[i].column_norms());
  return std::max(Kx.norm(), x.space().norm(parts));
}

PointMeasures WorkSum::measure(const WorkVector& x, const TermVectors& Kx) {
  PointMeasures point{.objective = 0, .infeasibility = 0};
  for (std::size_t i = 0; i < size(); ++i) {
    point.objective += point.values.emplace_back(terms[i].value(Kx[i]));
    const Violation violation = terms[i].violation(Kx[i]);
    point.distances.push_back(violation.distance);
    if (violation.distance == 0) continue;
    const double by_distance = violation.distance / (slack_share * argument_size(i, x, Kx[i]));
    point.infeasibility = std::max(point.infeasibility, std::min(violation.share, by_distance));
  }
  return point;
}

double WorkSum::residual_norm(const TermVectors& Kx) const {
  const auto first = std::ranges::find_if(terms, &WorkTerm::has_b);
  return first == terms.end() ? 0 : first->residual_norm(Kx[first - terms.begin()]);
}

bool WorkSum::has_vanished(const WorkVector& x, const TermVectors& Kx, double tolerance) {
  for (std::size_t i = 0; i < size(); ++i) {
    const TermTraits& traits = terms[i].traits();
    if (traits.is_constraint) continue;
    if (traits.is_users || !traits.has_minimiser) return false;
    WorkVector excess = Kx[i];
    terms[i].project_on_minimisers(excess);
    excess -= Kx[i];
    const double share = std::max(slack_share * tolerance, 4 * layout.zeros().epsilon());
    if (excess.norm() > share * argument_size(i, x, Kx[i])) return false;
  }
  return true;
}

// For entries of u of random signs, entry j of K'u is about the length of column j times their root
// mean square. Where the signs are not random it is larger, and counts as it is.
Mismatch WorkSum::mismatch(const TermVectors& u) {
  Mismatch found{WorkVector::zeros(layout.domain, layout.is_complex)};
  WorkVector Kt_u = found.e;
  Vector<double> sizes = Vector<double>::Zero(Kt_u.size());
  for (std::size_t i = 0; i < size(); ++i) {
    const double length = u[i].norm();
    if (length == 0) continue;
    terms[i].apply_adjoint(u[i], Kt_u);
    found.e += Kt_u;
    const double typical = length / std::sqrt(static_cast<double>(u[i].space().total()));
    sizes += moduli_of(Kt_u) + (typical * terms[i].column_norms());
  }
  const Vector<double> shares =
      (sizes.array() > 0).select(moduli_of(found.e).cwiseQuotient(sizes), 0);
  const auto unknowns = static_cast<double>(std::max<Index>(layout.domain.total(), 1));
  found.share = layout.domain.norm(shares) / std::sqrt(unknowns);
  return found;
}

double WorkSum::allowed_mismatch() const {
  return detail::allowed_mismatch(layout.is_single ? epsilon<float> : epsilon<double>);
}

// The library's operators compute in the precision of their argument. A user's may not.
double WorkSum::wanted_mismatch() const {
  const auto is_users = [](const WorkTerm& term) { return needs_adjoint_check(term.K()); };
  return layout.has_single_duals || std::ranges::any_of(terms, is_users)
             ? allowed_mismatch()
             : detail::allowed_mismatch(epsilon<double>);
}

double WorkSum::dual_value(const TermVectors& u) const {
  double value = 0;
  for (std::size_t i = 0; i < size(); ++i) value -= terms[i].conjugate(u[i]);
  return value;
}

double WorkSum::dual_scale(const TermVectors& u) const {
  // Just inside, so that u passes in someone else's arithmetic too.
  constexpr double inside = 1 - 1e-14;
  double scale = 1;
  for (std::size_t i = 0; i < size(); ++i) scale = std::min(scale, inside * terms[i].reach(u[i]));
  return scale;
}

void WorkSum::scale_into_domains(TermVectors& u) const {
  const double scale = dual_scale(u);
  for (std::size_t i = 0; i < size(); ++i) {
    if (scale < 1) u[i] *= scale;
    terms[i].confine(u[i]);
  }
}

TermVectors WorkSum::duals_from(const std::vector<Array>& arrays) {
  TermVectors u = zeros(WorkVector());
  std::vector<std::size_t> missing;
  for (std::size_t i = 0; i < size(); ++i) {
    const bool fits = i < arrays.size() && arrays[i].size() == u[i].size() &&
                      (u[i].is_complex() || !arrays[i].is_complex());
    if (u[i].space().max(fits ? 0 : 1) == 0) {
      require_finite(fmt::format("the dual vector of {}", terms[i].name()), arrays[i]);
      u[i] = vector_from(arrays[i], u[i]);
    } else if (terms[i].is_on_x()) {
      missing.push_back(i);
    }
  }
  for (const std::size_t i : missing) {
    terms[i].apply(mismatch(u).e, u[i]);
    u[i] *= -1;
    // The last may stay outside its domain, where a scaling can mend it.
    if (i != missing.back()) terms[i].confine(u[i]);
  }
  return u;
}

}  // namespace sparsop::detail
