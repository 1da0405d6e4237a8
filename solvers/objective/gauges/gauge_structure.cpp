#include <algorithm>

#include <sparsop/base/error.hpp>
#include <sparsop/solvers/objective/gauges/gauge_structure.hpp>

namespace sparsop::detail {
namespace {

void require_counted_from_zero(const std::string& gauge, const std::vector<Index>& groups) {
  std::vector<bool> is_used(groups.size());
  for (const Index group : groups) {
    require(group >= 0 && group < std::ssize(groups),
            "the gauge {} states the group {}, but its {} entries can only be in groups 0 to {}",
            gauge, group, groups.size(), groups.size() - 1);
    is_used[group] = true;
  }
  const auto first_empty = std::ranges::find(is_used, false);
  require(std::find(first_empty, is_used.end(), true) == is_used.end(),
          "the gauge {} states no entry of group {}; count the groups from 0, without gaps", gauge,
          first_empty - is_used.begin());
}

}  // namespace

bool has_zero_weights(const GaugeStructure& stated) {
  return stated.blocks && stated.blocks->weights && (stated.blocks->weights->array() == 0).any();
}

GaugeStructure completed(const std::string& gauge, GaugeStructure stated) {
  if (!stated.blocks) return stated;
  const auto& [groups, columns, weights] = *stated.blocks;
  require(!groups || !columns, "the gauge {} states both groups and columns", gauge);
  require(columns.value_or(1) >= 1, "the gauge {} states {} columns, but needs at least 1", gauge,
          columns.value_or(1));
  if (groups) require_counted_from_zero(gauge, *groups);
  for (Index g = 0; weights && g < weights->size(); ++g) {
    require((*weights)[g] == 0 || is_usable_weight((*weights)[g]),
            "the gauge {} states weight {} as {}, but weights must be 0, or from 1e-100 to 1e100",
            gauge, g, (*weights)[g]);
  }
  stated.finite = true;
  return stated;
}

void require_fit(const std::string& gauge, const GaugeStructure& stated, Index size) {
  const auto require_one_each = [&](const auto& list, std::string_view what, Index count,
                                    std::string_view of) {
    if (!list || std::ssize(*list) == count) return;
    fail("{}: there are {} {} but {} {}", gauge, list->size(), what, count, of);
  };
  require_one_each(stated.signs, "signs", size, "unknowns");
  if (!stated.blocks) return;
  const GaugeBlocks& blocks = *stated.blocks;
  require_one_each(blocks.groups, "labels", size, "unknowns");
  require(size % blocks.columns.value_or(1) == 0, "{}: {} unknowns do not fill {} columns", gauge,
          size, blocks.columns.value_or(1));
  require_one_each(blocks.weights, "weights", block_count(blocks, size), "blocks");
}

Index block_count(const GaugeBlocks& blocks, Index size) {
  if (!blocks.groups) return size / blocks.columns.value_or(1);
  return blocks.groups->empty() ? 0 : std::ranges::max(*blocks.groups) + 1;
}

Index block_index(const GaugeBlocks& blocks, Index entry, Index size) {
  if (blocks.groups) return (*blocks.groups)[entry];
  return blocks.columns ? entry % (size / *blocks.columns) : entry;
}

bool allows_sign(const GaugeStructure& stated, Index entry, double sign) {
  using enum AllowedSign;
  const AllowedSign allowed = stated.signs ? (*stated.signs)[entry] : any;
  if (sign < 0) return !stated.nonnegative && (allowed == any || allowed == nonpositive);
  return sign == 0 || allowed == any || allowed == nonnegative;
}

}  // namespace sparsop::detail
