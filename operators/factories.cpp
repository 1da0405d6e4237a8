#include <array>

#include <sparsop/operators/factories.hpp>

#include "factory_files.inc"

namespace sparsop::detail::factory {

const std::vector<OperatorEntry>& operator_table() {
  static const std::vector<OperatorEntry> table = gathered(factory_files);
  return table;
}

}  // namespace sparsop::detail::factory
