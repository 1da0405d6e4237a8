#include <limits>

#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/objective/gauges/anatomy.hpp>
#include <sparsop/solvers/objective/gauges/nuclear_norm.hpp>
#include <sparsop/solvers/objective/gauges/one_norm.hpp>
#include <sparsop/solvers/objective/gauges/sign_restricted.hpp>
#include <sparsop/solvers/objective/gauges/sum_of_norms.hpp>

namespace sparsop::detail {
namespace {

const SignRestricted* restriction_of(const Gauge& gauge) {
  const SignRestricted* nonnegative = gauge.get_if<NonNegative>();
  return nonnegative != nullptr ? nonnegative : gauge.get_if<SignRestricted>();
}

const SumOfNorms* groups_in(const Gauge& gauge) {
  if (const SumOfNorms* grouped = gauge.get_if<GroupNorm>()) return grouped;
  return gauge.get_if<JointNorm>();
}

std::vector<std::string> features_of_norm(const Gauge& gauge) {
  if (const SignRestricted* restricted = restriction_of(gauge)) {
    std::vector<std::string> features = features_of_norm(restricted->norm());
    features.emplace_back(restricted->is_nonnegative() ? "nonneg" : "signs");
    return features;
  }
  if (gauge.get_if<OneNorm>() != nullptr) return {"l1"};
  if (gauge.get_if<WeightedOneNorm>() != nullptr) return {"weights"};
  if (gauge.get_if<GroupNorm>() != nullptr) return {"group"};
  if (gauge.get_if<JointNorm>() != nullptr) return {"joint"};
  return {gauge.get_if<NuclearNorm>() != nullptr ? "nuclear" : "custom"};
}

}  // namespace

std::vector<std::string> gauge_features(const Gauge& gauge) {
  if (!gauge.analysis()) return features_of_norm(gauge);
  require(restriction_of(gauge) == nullptr, "signs cannot be combined with an analysis operator");
  return {gauge.name() == "tv" ? "tv" : "analysis"};
}

bool is_custom(const Gauge& gauge) { return features_of_norm(gauge).front() == "custom"; }

bool has_signs(const Gauge& gauge) { return restriction_of(gauge) != nullptr; }

void require_fit_for_split(const Gauge& gauge, const Operator& A, Index vectors) {
  const std::optional<Operator>& W = gauge.analysis();
  if (!is_split(A) && !(W && is_split(*W))) return;
  if (const SignRestricted* restricted = restriction_of(gauge))
    return require_fit_for_split(restricted->norm(), A, vectors);
  // A row of several measurement vectors lies with one rank. Any other group may not.
  const auto* joint = gauge.get_if<JointNorm>();
  const bool spans_ranks = gauge.get_if<GroupNorm>() != nullptr ||
                           gauge.get_if<NuclearNorm>() != nullptr ||
                           (joint != nullptr && joint->columns() != vectors);
  require(!spans_ranks,
          "the gauge {} cannot run distributed, because it couples entries that different ranks "
          "may hold",
          gauge.name());
  if (!W) return;
  require(vectors == 1, "a distributed analysis operator takes one measurement vector");
  require(W->domain().is_split_like(A.domain()), "the analysis operator {} must split x as {} does",
          short_name(*W), short_name(A));
}

bool has_slopes(const Gauge& gauge) {
  if (gauge.analysis()) return false;
  if (const SignRestricted* restricted = restriction_of(gauge))
    return has_slopes(restricted->norm());
  return gauge.get_if<OneNorm>() != nullptr || gauge.get_if<WeightedOneNorm>() != nullptr;
}

Slopes slopes_of(const Gauge& gauge, Index size) {
  if (const auto* weighted = gauge.get_if<WeightedOneNorm>()) {
    return {weighted->weights(), weighted->weights()};
  }
  const SignRestricted* restricted = restriction_of(gauge);
  if (restricted == nullptr) return {Vector<double>::Ones(size), Vector<double>::Ones(size)};
  Slopes slopes = slopes_of(restricted->norm(), size);
  for (Index i = 0; i < size; ++i) {
    if (restricted->sign(i) < 0) slopes.up[i] = std::numeric_limits<double>::infinity();
    if (restricted->sign(i) > 0) slopes.down[i] = std::numeric_limits<double>::infinity();
  }
  return slopes;
}

bool has_blocks(const Gauge& gauge) {
  return has_slopes(gauge) || (!gauge.analysis() && groups_in(gauge) != nullptr);
}

std::vector<GaugeBlock> blocks_of(const Gauge& gauge, Index size) {
  std::vector<GaugeBlock> blocks;
  if (const SumOfNorms* grouped = groups_in(gauge)) {
    const Vector<double>& weights = grouped->weights();
    for (std::vector<Index>& entries : grouped->members(size))
      blocks.push_back({std::move(entries), weights.size() > 0 ? weights[std::ssize(blocks)] : 1});
    return blocks;
  }
  const auto [up, down] = slopes_of(gauge, size);
  blocks.reserve(size);
  for (Index i = 0; i < size; ++i) {
    blocks.push_back({{i},
                      std::min(up[i], down[i]),
                      (std::isinf(down[i]) ? 1 : 0) - (std::isinf(up[i]) ? 1 : 0)});
  }
  return blocks;
}

}  // namespace sparsop::detail
