#include <sparsop/solvers/engine/sums/first_steps.hpp>

namespace sparsop::detail {
namespace {

/// The Kx nearest to 0 at which the term is least. That of a user's function is the limit of its
/// prox for long steps, if there is one.
WorkVector target_of(const WorkTerm& term, const WorkVector& x) {
  WorkVector target = term.zeros(x);
  term.project_on_minimisers(target);
  if (!term.traits().is_users || !term.traits().has_conjugate) return target;
  constexpr double long_step = 1e18;
  WorkVector further = target;
  term.prox(target, long_step / term.factor());
  term.prox(further, 2 * long_step / term.factor());
  further -= target;
  if (!(further.norm() <= 0.1 * target.norm())) target.set_zero();
  return target;
}

/// The best multiple of the steepest descent from 0 towards the first target that is not 0.
WorkVector cauchy_point(WorkSum& sum, const std::vector<Envelope>& envelopes,
                        const TermVectors& targets) {
  WorkVector x = sum.layout.zeros();
  for (std::size_t i = 0; i < sum.size(); ++i) {
    WorkVector direction = targets[i];
    const double length = normalize_by(direction.norm(), direction);
    if (length == 0) continue;
    sum.terms[i].apply_adjoint(direction, x);
    if (const std::optional<Vector<double>>& columns = envelopes[i].columns) {
      const Vector<double> inverse = (columns->array() > 0).select(columns->cwiseInverse(), 0);
      x.scale_by(inverse);
      x.scale_by(inverse);
    }
    if (normalize_by(x.norm(), x) == 0) continue;
    WorkVector Kx = direction;
    sum.terms[i].apply(x, Kx);
    const double gain = normalize_by(Kx.norm(), Kx);
    if (gain == 0) continue;
    x *= length * dot(direction, Kx) / gain;
    return x;
  }
  return x.zeros();
}

/// A random change of Kx, of this length.
WorkVector random_change(const WorkVector& like, double length) {
  WorkVector change = like;
  change.set_random(1);
  // One sign keeps it inside a domain such as Poisson's.
  change = vector_from(moduli_of(change), like);
  normalize_by(change.norm(), change);
  change *= length;
  return change;
}

/// The second difference of the term across its target.
double secant_curvature(const WorkTerm& term, const WorkVector& target, const WorkVector& change) {
  WorkVector v = target;
  const double least = term.value(v);
  double rise = 0;
  double sides = 0;
  for (const double sign : {1, -1}) {
    v = target + sign * change;
    const double value = term.value(v);
    if (!std::isfinite(value)) continue;
    rise += value - least;
    ++sides;
  }
  return 2 * rise / sides / change.squared_norm();
}

// A true prox lowers step f(p) + |p - v|^2 / 2 below its value at v. It also depends on the step,
// unless it is a projection.
bool is_denoiser(const WorkTerm& term, const WorkVector& v, double step) {
  constexpr double rounding = 1e-5;
  if (term.traits().has_conjugate) return false;
  const double value = term.value(v);
  std::vector<WorkVector> results;
  for (const double t : {step, 16 * step}) {
    WorkVector& p = results.emplace_back(v);
    term.prox(p, t);
    WorkVector move = p;
    move -= v;
    if (term.value(p) + (move.squared_norm() / (2 * t)) > value + (rounding * std::abs(value)))
      return true;
  }
  WorkVector again = results[0];
  term.prox(again, step);
  again -= results[0];
  results[1] -= results[0];
  return results[1].nonzeros() == 0 && again.norm() > rounding * results[0].norm();
}

}  // namespace

bool has_prox(const SumSearch& search, std::size_t i) {
  return search.sum.terms[i].K().structure().row_gram.value_or(0) > 0 &&
         search.now.u[i].is_complex() == search.now.x.is_complex();
}

std::optional<std::size_t> choose_proximal_term(const SumSearch& search) {
  const auto merit = [&](std::size_t i) {
    const WorkTerm& term = search.sum.terms[i];
    const TermTraits& traits = term.traits();
    if (!has_prox(search, i)) return 0;
    if (traits.is_users) return 7;
    // x can be projected on its bounds afterwards, but would be slow to meet any other constraint.
    if (traits.is_constraint && !term.bounds_x()) return 6;
    if (!term.is_on_x()) return term.has_b() ? 2 : 1;
    if (traits.sparsifies) return 5;
    return traits.is_constraint ? 4 : 3;
  };
  std::size_t chosen = 0;
  for (std::size_t i = 1; i < search.sum.size(); ++i) {
    if (merit(i) > merit(chosen)) chosen = i;
  }
  return merit(chosen) > 0 ? std::optional(chosen) : std::nullopt;
}

// A step s suits a term if u changes by about s times the change of Kx. That is the term's
// curvature, over the distance that x has to go. A constraint has none, so it is given as much say
// as the rest.
void choose_first_steps(SumSearch& search, const std::vector<Envelope>& envelopes) {
  // The share of its own length by which the first x is taken to be wrong.
  constexpr double first_error = 0.1;
  WorkSum& sum = search.sum;
  SumIterate& now = search.now;
  TermVectors targets;
  for (const WorkTerm& term : sum.terms) targets.push_back(target_of(term, now.x));
  WorkVector typical = cauchy_point(sum, envelopes, targets);
  if (!search.has_given_x && typical.nonzeros() > 0) {
    now.x = typical;
    sum.project_on_bounds(now.x);
    now.Kx = sum.apply(now.x);
  }
  if (typical.nonzeros() == 0) typical = now.x;
  if (typical.nonzeros() == 0) typical.fill(1);

  std::vector<double> lengths;
  double say = 0;
  now.steps.assign(sum.size(), 0);
  for (std::size_t i = 0; i < sum.size(); ++i) {
    const double reach = envelopes[i].length(typical);
    const double fallback = envelopes[i].gain > 0 ? envelopes[i].gain * typical.norm() : 1;
    const double length = lengths.emplace_back(first_error * (reach > 0 ? reach : fallback));
    if (sum.terms[i].traits().is_constraint) continue;
    const double curvature =
        secant_curvature(sum.terms[i], targets[i], random_change(targets[i], length));
    if (!(curvature > 0) || std::isinf(curvature)) continue;
    now.steps[i] = curvature;
    say += curvature * length * length;
  }
  for (std::size_t i = 0; i < sum.size(); ++i) {
    if (now.steps[i] == 0) now.steps[i] = (say > 0 ? say : 1) / (lengths[i] * lengths[i]);
    if (!sum.terms[i].traits().is_users) continue;
    WorkVector v = now.Kx[i];
    v.set_random(1);
    v *= lengths[i] / v.norm();
    v += now.Kx[i];
    search.has_denoiser = search.has_denoiser || is_denoiser(sum.terms[i], v, 1 / now.steps[i]);
  }
}

}  // namespace sparsop::detail
