// The choices, help and checks of --norm and its companions, from the table of gauges.
#pragma once

#include <string>
#include <vector>

#include <sparsop/base/parameters.hpp>

#include "arguments.hpp"

namespace sparsop::detail::factory {
struct GaugeEntry;
}

namespace sparsop::cli {

std::vector<std::string> norm_words();
/// A line for each norm, with its summary and parameters.
std::string norm_help();
/// As in "joint, nuclear or tv".
std::string norms_with_groups();

/// The entry that --norm names; by default the one-norm's.
const detail::factory::GaugeEntry& norm_entry(const GaugeArguments& given);

/// The parameters that --norm-option may set: the numbers, flags and words.
std::vector<ParameterInfo> norm_parameters(const detail::factory::GaugeEntry& entry);

/// Refuses the companions that the norm has no use for. `shows_x` says that --shape serves a
/// picture of x, whatever the norm.
void refuse_unused(const GaugeArguments& given, bool shows_x);

void require_distributable(const GaugeArguments& given);

}  // namespace sparsop::cli
