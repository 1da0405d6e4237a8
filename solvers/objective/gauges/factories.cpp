#include <array>

#include <sparsop/solvers/objective/gauges/factories.hpp>

#include "factory_files.inc"

namespace sparsop::detail::factory {

const std::vector<GaugeEntry>& gauge_table() {
  static const std::vector<GaugeEntry> table = gathered(factory_files);
  return table;
}

}  // namespace sparsop::detail::factory
