#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/objective/gauges/gauge_check.hpp>

namespace sparsop::detail {
namespace {

/// Sets imaginary parts and the entries of a forbidden sign to zero, and returns whether any rank
/// had one.
bool drop_forbidden_signs(const GaugeStructure& stated, WorkVector& v) {
  if (!stated.has_signs()) return false;
  Out<double> reals = reals_of(v);
  const Index parts = v.is_complex() ? 2 : 1;
  double dropped = 0;
  for (Index i = 0; i < reals.size(); ++i) {
    if (i % parts == 0 && allows_sign(stated, i / parts, reals[i])) continue;
    reals[i] = 0;
    ++dropped;
  }
  return v.space().sum(dropped) > 0;
}

double value_by_blocks(const GaugeBlocks& blocks, const WorkVector& v) {
  const Vector<double> moduli = moduli_of(v);
  Vector<double> squares = Vector<double>::Zero(block_count(blocks, v.size()));
  for (Index i = 0; i < v.size(); ++i)
    squares[block_index(blocks, i, v.size())] += moduli[i] * moduli[i];
  const Vector<double> norms = squares.cwiseSqrt();
  return v.space().sum(blocks.weights ? blocks.weights->dot(norms) : norms.sum());
}

void check_structure(std::string_view who, const WorkGauge& gauge, const WorkVector& v) {
  const GaugeStructure& stated = gauge.structure();
  const std::string& name = gauge.source().name();
  WorkVector allowed = v;
  if (drop_forbidden_signs(stated, allowed)) {
    require(std::isinf(gauge.value_of_coefficients(v)),
            "{}: the gauge {} states signs, but its value is finite at a vector that breaks them",
            who, name);
  }
  if (!stated.finite) return;
  const double value = gauge.value_of_coefficients(allowed);
  require(std::isfinite(value),
          "{}: the gauge {} states that it is finite, but its value at a random vector is {}", who,
          name, value);
  if (!stated.blocks) return;
  // This much lets through a gauge that sums in single precision.
  constexpr double rounding = 1e-5;
  const double by_blocks = value_by_blocks(*stated.blocks, allowed);
  require(std::abs(by_blocks - value) <= rounding * by_blocks,
          "{}: the gauge {} states blocks that do not match its value: at a random vector they "
          "give {:.7g}, but its value is {:.7g}",
          who, name, by_blocks, value);
}

}  // namespace

// For p = prox(v, t), v - p is t times a subgradient at p, so <v, p> = t k(p) + |p|^2. If the polar
// is too small, p is not zero at t = polar(v), and then <v, p> exceeds polar(v) k(p). A correct
// polar bounds <v, p> for any p, so a gauge is never refused for an inexact prox.
void check_polar(std::string_view who, const WorkGauge& gauge, const WorkVector& v) {
  if (gauge.structure().tested) return;
  // This much lets through a gauge that computes in single precision.
  constexpr double allowed = 1e-6;
  const double polar = gauge.polar(v);
  require(polar >= 0, "{}: the polar of the gauge {} gave {}, which is not at least 0", who,
          gauge.source().name(), polar);
  if (std::isinf(polar)) return;
  for (const double share : {1.0, 0.5}) {
    WorkVector p = v;
    gauge.prox(p, share * polar);
    const double overlap = dot(v, p) - (1e-12 * v.norm() * p.norm());
    const double bound = polar * gauge.value_of_coefficients(p);
    require(!(overlap > (1 + allowed) * bound),
            "{}: the polar of the gauge {} is too small for its value: <v, x> is {:.7g} times "
            "polar(v) k(x), and may not exceed it",
            who, gauge.source().name(), overlap / bound);
  }
}

void check_gauge(std::string_view who, const WorkGauge& gauge, const WorkVector& x) {
  if (gauge.structure().tested) return;
  const std::optional<Operator>& W = gauge.analysis();
  WorkVector v = x.zeros_in(W ? W->range() : x.space()).in_double();
  v.set_random();
  for (const double sign : {1, -1}) {
    v *= sign;
    check_structure(who, gauge, v);
    check_polar(who, gauge, v);
  }
}

// A row of a matrix lies with one rank if its columns are measurement vectors, or vectors that are
// all split alike, as the differences of a gradient are.
void require_separable_over_ranks(const Gauge& gauge, const Space& space, Index vectors) {
  if (!space.reducer()) return;
  const GaugeStructure& stated = gauge.structure();
  const Index columns = stated.blocks ? stated.blocks->columns.value_or(vectors) : vectors;
  const std::vector<Index> pieces = space.pieces();
  const bool holds_whole_rows =
      columns == vectors || std::ranges::count(pieces, pieces.front()) == columns;
  require(!stated.needs_whole_vector && space.max(holds_whole_rows ? 0 : 1) == 0,
          "the gauge {} cannot run distributed, because it couples entries that different ranks "
          "may hold",
          gauge.name());
}

void require_fit_for_split(const Gauge& gauge, const Operator& A, Index vectors) {
  const std::optional<Operator>& W = gauge.analysis();
  if (!is_split(A) && !(W && is_split(*W))) return;
  require_separable_over_ranks(gauge, W && is_split(*W) ? W->range() : A.domain(), vectors);
  if (!W) return;
  require(vectors == 1, "a distributed analysis operator takes one measurement vector");
  require(W->domain().is_split_like(A.domain()), "the analysis operator {} must split x as {} does",
          short_name(*W), short_name(A));
}

}  // namespace sparsop::detail
