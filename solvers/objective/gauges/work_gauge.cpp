#include <limits>

#include <sparsop/base/simd/vector_kernels.hpp>
#include <sparsop/solvers/objective/gauges/work_gauge.hpp>

namespace sparsop::detail {
namespace {

/// Calls work(entries), for a function of the gauge with this step or radius.
template <class X, class Work>
auto call_gauge(X& x, double step, const Work& work) {
  if (std::isnan(step)) throw NotFinite();
  return x.visit([&](auto& entries) {
    try {
      return work(entries);
    } catch (const std::exception&) {
      // The other ranks of a split vector must be told the original error.
      if (!x.space().reducer() && !entries.allFinite()) throw NotFinite();
      throw;
    }
  });
}

}  // namespace

WorkGauge::WorkGauge(Gauge gauge, const Space& domain, const WorkVector& b)
    : gauge_(std::move(gauge)), size_(domain.size()), is_complex_(b.is_complex()) {
  const std::optional<Operator>& W = analysis();
  if (W) size_ = W->range().size();
  // A tested gauge refuses a wrong size in its own words.
  if (!structure().tested) require_fit(gauge_.name(), structure(), size_);
  if (W) return;
  has_cone_ = structure().has_signs();
  if (has_cone_ || structure().finite) return;
  // A gauge that is infinite somewhere is infinite at a random vector or at its negative.
  WorkVector probe = b.zeros_in(domain);
  probe.set_random();
  const double one_way = value(probe);
  probe *= -1;
  has_cone_ = std::isinf(one_way + value(probe));
}

bool WorkGauge::has_slopes() const {
  const std::optional<GaugeBlocks>& stated = structure().blocks;
  return !analysis() && stated && stated->are_entries();
}

bool WorkGauge::has_blocks() const {
  if (structure().has_signs()) return has_slopes() && !is_complex_;
  return !analysis() && structure().blocks;
}

std::optional<Vector<double>> WorkGauge::penalised_entries() const {
  if (!has_zero_weights(structure())) return std::nullopt;
  const GaugeBlocks& stated = fitting_blocks();
  const Vector<double> weights = stated.weights.value_or(Vector<double>());
  return Vector<double>::NullaryExpr(
      size_, [&](Index i) { return weights[block_index(stated, i, size_)] > 0 ? 1.0 : 0.0; });
}

const GaugeBlocks& WorkGauge::fitting_blocks() const {
  const GaugeStructure& stated = structure();
  if (!stated.blocks) fail("the gauge {} states no blocks", gauge_.name());
  require_fit(gauge_.name(), stated, size_);
  return *stated.blocks;
}

Slopes WorkGauge::slopes() const {
  const GaugeBlocks& stated = fitting_blocks();
  require(stated.are_entries(), "the gauge {} is no weighted one-norm", gauge_.name());
  const Vector<double> weights = stated.weights.value_or(Vector<double>::Ones(size_));
  Slopes slopes{weights, weights};
  if (!structure().has_signs()) return slopes;
  for (Index i = 0; i < size_; ++i) {
    if (!allows_sign(structure(), i, 1)) slopes.up[i] = std::numeric_limits<double>::infinity();
    if (!allows_sign(structure(), i, -1)) slopes.down[i] = std::numeric_limits<double>::infinity();
  }
  return slopes;
}

std::vector<GaugeBlock> WorkGauge::blocks() const {
  const GaugeBlocks& stated = fitting_blocks();
  std::vector<GaugeBlock> blocks(block_count(stated, size_));
  for (Index i = 0; i < size_; ++i) {
    const Index g = block_index(stated, i, size_);
    const bool may_rise = allows_sign(structure(), i, 1);
    const bool may_fall = allows_sign(structure(), i, -1);
    blocks[g].entries.push_back(i);
    blocks[g].sign = int{may_rise} - int{may_fall};
    if (stated.weights) blocks[g].weight = (*stated.weights)[g];
    if (!may_rise && !may_fall) blocks[g].weight = std::numeric_limits<double>::infinity();
  }
  return blocks;
}

double WorkGauge::value(const WorkVector& x) const {
  const std::optional<Operator>& W = analysis();
  if (!W) return value_of_coefficients(x);
  WorkVector coefficients = x.zeros_in(W->range());
  multiply(*W, x, coefficients);
  return value_of_coefficients(coefficients);
}

double WorkGauge::value_of_coefficients(const WorkVector& x) const {
  return call_gauge(
      x, 0, [&](const auto& entries) { return gauge_.value(x.space(), as_input(entries)); });
}

double WorkGauge::polar(const WorkVector& x) const {
  return call_gauge(
      x, 0, [&](const auto& entries) { return gauge_.polar(x.space(), as_input(entries)); });
}

void WorkGauge::project(WorkVector& x, double radius) const {
  call_gauge(x, radius,
             [&](auto& entries) { gauge_.project(x.space(), as_output(entries), radius); });
}

void WorkGauge::prox(WorkVector& x, double step) const {
  call_gauge(x, step, [&](auto& entries) { gauge_.prox(x.space(), as_output(entries), step); });
}

double WorkGauge::prox_into(const WorkVector& z, double step, WorkVector& x) const {
  if (!structure().is_one_norm()) {
    x = z;
    prox(x, step);
    return value_of_coefficients(x);
  }
  return x.space().sum(x.visit([&]<class T>(Vector<T>& entries) {
    return shared_shrink(z.as<T>().data(), entries.size(), step, entries.data()).one_norm;
  }));
}

void WorkGauge::clip(WorkVector& x, double radius) const {
  call_gauge(x, radius, [&](auto& entries) { gauge_.clip(x.space(), as_output(entries), radius); });
}

void WorkGauge::project_on_cone(WorkVector& x) const {
  if (has_cone_) prox(x, 0);
}

// Computing P(x + move) - x directly would lose a move that is far smaller than x.
void WorkGauge::confine(const WorkVector& x, WorkVector& move) const {
  if (!has_cone_) return;
  WorkVector target = x;
  target += move;
  WorkVector correction = target;
  project_on_cone(correction);
  correction -= target;
  move += correction;
}

}  // namespace sparsop::detail
