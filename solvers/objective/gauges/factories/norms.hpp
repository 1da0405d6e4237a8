#pragma once

#include <sparsop/solvers/objective/gauges/factories.hpp>
#include <sparsop/solvers/objective/gauges/nuclear_norm.hpp>
#include <sparsop/solvers/objective/gauges/sign_restricted.hpp>
#include <sparsop/solvers/objective/gauges/sum_of_norms.hpp>

namespace sparsop::detail::factory {

/// The one-norm if none is given.
inline Gauge given_norm(const Arguments& a) {
  return a.has("norm") ? *std::get<std::shared_ptr<const Gauge>>(a["norm"]) : Gauge();
}

inline Array given_weights(const Arguments& a) {
  return a.has("weights") ? a.array("weights") : Array();
}

inline std::vector<GaugeEntry> norms_entries() {
  const Parameter entry_weights{"weights", Kind::per_entry, Unset()};
  const Parameter group_weights{"weights", Kind::array, Unset()};
  const Parameter norm{"norm", Kind::gauge, Unset()};
  return {
      {{"one_norm",
        "the sum of the moduli",
        {entry_weights},
        [](const Arguments& a) {
          return a.has("weights") ? Gauge(WeightedOneNorm(a.array("weights"))) : Gauge();
        }},
       {.word = "l1", .distributes = true}},
      {{"nonnegative",
        "a norm on x >= 0",
        {norm},
        [](const Arguments& a) -> Gauge { return NonNegative(given_norm(a)); }},
       {.word = "nonneg", .distributes = true}},
      {{"group_norm",
        "the sum of the norms of the groups",
        {{"labels", Kind::labels}, group_weights},
        [](const Arguments& a) -> Gauge {
          return GroupNorm(a.integers("labels"), given_weights(a));
        }},
       {.word = "group"}},
      {{"joint_norm",
        "the sum of the norms of the rows",
        {{"cols", Kind::integer}, group_weights},
        [](const Arguments& a) -> Gauge { return JointNorm(a.integer("cols"), given_weights(a)); }},
       {.word = "joint", .distributes = true}},
      {{"nuclear_norm",
        "the sum of the singular values",
        {{"shape", Kind::image_shape}},
        [](const Arguments& a) -> Gauge {
          return NuclearNorm(a.integers("shape")[0], a.integers("shape")[1]);
        }},
       {.word = "nuclear"}},
      // The solvers see no concrete operator, so the caller makes the gradient.
      {{"total_variation",
        "the sum over the pixels of the length of the gradient",
        {{"gradient", Kind::op},
         {"axes", Kind::integer},
         entry_weights,
         {"channel_axis", Kind::integer, Unset()},
         {"isotropic", Kind::flag, true}},
        [](const Arguments& a) {
          return variation_of(
              a.op("gradient"), a.integer("axes"),
              {a.maybe<Index>("channel_axis"), given_weights(a), a.flag("isotropic")});
        }},
       {.word = "tv"}},
      {{"sign_restricted",
        "a norm on the x whose entries have given signs",
        {{"signs", Kind::per_entry}, norm},
        [](const Arguments& a) -> Gauge {
          return SignRestricted(a.array("signs"), given_norm(a));
        }}},
      {{"analysis_norm",
        "a norm of Wx",
        {{"W", Kind::op}, norm},
        [](const Arguments& a) { return analysis_norm(a.op("W"), given_norm(a)); }}},
  };
}

}  // namespace sparsop::detail::factory
