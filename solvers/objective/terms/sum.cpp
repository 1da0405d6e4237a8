#include <sparsop/base/text.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/objective/terms/sum.hpp>
#include <sparsop/solvers/objective/terms/work_sum.hpp>

namespace sparsop::terms {
namespace {

using detail::Summand;
using detail::WorkTerm;
using detail::WorkVector;

std::string formula_of(const Summand& term) {
  std::vector<std::string> arguments;
  if (term.K) arguments.push_back(detail::short_name(*term.K));
  if (term.b) arguments.emplace_back("b");
  const std::string call = fmt::format("{}({})", term.name, detail::joined(arguments));
  if (term.radius)
    return term.name == "equals" ? call : fmt::format("({} <= {:g})", call, *term.radius);
  return term.factor == 1 ? call : fmt::format("{:g} * {}", term.factor, call);
}

/// Returns work(term, v) for the one term of the sum, without its K, and the array in its scalar.
template <class Work>
auto on_one_term(std::string_view who, const Sum& sum, const Array& values, const Work& work) {
  require(sum.size() == 1, "{} is for a single term, but this sum has {}", who, sum.size());
  detail::require_finite(fmt::format("{}: the argument", who), values);
  Summand term = sum.summands().front();
  if (term.K) {
    detail::require_whole(who, *term.K);
    term.lists.push_back({"the output of K", term.K->output_shape()});
    term.K.reset();
  }
  detail::SumLayout layout = detail::layout_of(Sum(term), &values);
  layout.is_single = values.is_single();
  layout.is_complex = values.is_complex() || (term.b && term.b->is_complex());
  detail::Run run(std::string(who), detail::map_of(term, layout), {}, {});
  WorkTerm bound(term, layout, run, true);
  WorkVector v = detail::vector_from(values, bound.zeros(layout.zeros()));
  return work(bound, v);
}

void require_step(double step) {
  require(step > 0 && std::isfinite(step), "prox: the step must be positive and finite, got {}",
          step);
}

}  // namespace

Sum Sum::operator[](std::size_t i) const {
  require(i < size(), "there is no term {} in a sum of {}", i, size());
  return Sum(summands_[i]);
}

std::string Sum::name() const {
  std::vector<std::string> formulas(size());
  std::ranges::transform(summands_, formulas.begin(), formula_of);
  return detail::joined(formulas, " + ");
}

std::optional<Shape> Sum::shape() const { return detail::stated_shape(*this); }

double Sum::value(const Array& x) const {
  detail::require_finite("value: x", x);
  const detail::SumLayout layout = detail::layout_of(*this, &x).able_to_hold(x);
  detail::Run run("value", detail::map_of(summands_.front(), layout), {}, {});
  detail::WorkSum sum(*this, layout, run);
  const WorkVector point = detail::vector_from(x, layout.zeros().in_double());
  const detail::PointMeasures measures = sum.measure(point, sum.apply(point));
  const double rounding = 1e4 * (x.is_single() ? detail::epsilon<float> : detail::epsilon<double>);
  return measures.infeasibility <= rounding ? measures.objective
                                            : std::numeric_limits<double>::infinity();
}

Array Sum::prox(const Array& v, double step) const {
  require_step(step);
  return on_one_term("prox", *this, v, [&](const WorkTerm& term, WorkVector& w) {
    term.prox(w, step);
    return detail::array_of(w);
  });
}

double Sum::conjugate(const Array& u) const {
  return on_one_term("conjugate", *this, u, [&](const WorkTerm& term, const WorkVector& w) {
    require(term.traits().has_conjugate, "{} was given no conjugate", term.name());
    return term.admits(w) ? term.conjugate(w) : std::numeric_limits<double>::infinity();
  });
}

Array Sum::prox_conjugate(const Array& u, double step) const {
  require_step(step);
  return on_one_term("prox_conjugate", *this, u, [&](const WorkTerm& term, WorkVector& w) {
    term.prox_conjugate(w, step);
    term.confine(w);  // Moreau's identity may leave it outside, by the rounding of a long u.
    return detail::array_of(w);
  });
}

Sum operator+(Sum left, const Sum& right) {
  left.summands_.insert(left.summands_.end(), right.summands_.begin(), right.summands_.end());
  left.shape();  // Refuses shapes that disagree, where the mistake is made.
  return left;
}

Sum operator*(double factor, Sum sum) {
  for (Summand& term : sum.summands_) {
    require(factor > 0 && detail::is_usable_weight(factor * term.factor),
            "the factor of {} must be positive, from 1e-100 to 1e100, got {}", term.name,
            factor * term.factor);
    term.factor *= factor;
  }
  return sum;
}

Sum operator<=(Sum norm, double radius) {
  Summand& term = norm.summands_.front();
  if (norm.size() > 1 || !term.gauge || term.radius) {
    detail::fail("only one norm or gauge can be bounded by a radius, but this is {}{}", norm.name(),
                 term.name == "least_squares" ? "; bound two_norm instead" : "");
  }
  require(radius >= 0 && std::isfinite(radius),
          "{}: the radius must be finite and at least 0, got {}", term.name, radius);
  term.radius = radius / std::exchange(term.factor, 1);
  return norm;
}

}  // namespace sparsop::terms
