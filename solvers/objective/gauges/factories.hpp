// The table of the gauges that the command and Python build by name. Its entries are in the files
// of factories/, which the build finds.
#pragma once

#include <sparsop/operators/interface/factory.hpp>
#include <sparsop/solvers/objective/gauges/gauge.hpp>

namespace sparsop::detail::factory {

/// What the command needs to know of a gauge before it reads any file.
struct NormOption {
  /// The word after --norm. Empty for a gauge that only modifies another.
  std::string_view word{};
  /// Whether x may be split among ranks.
  bool distributes = false;
};

/// The command fills the parameter `labels` from --groups, `weights` from --weights, and `shape`,
/// `cols`, `gradient` and `axes` from --shape. A number, flag or word may come from --norm-option.
struct GaugeEntry : Entry<Gauge> {
  NormOption option{};
};

const std::vector<GaugeEntry>& gauge_table();

inline const GaugeEntry& gauge_entry(std::string_view name) {
  return entry_named(gauge_table(), "gauge", name);
}

inline Argument gauge_argument(Gauge k) { return std::make_shared<const Gauge>(std::move(k)); }

}  // namespace sparsop::detail::factory
