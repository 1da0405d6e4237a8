// The table of operators, as functions of Spot's syntax. The entry fan_beam is opFanBeam, and takes
// the entry's parameters in order, unless a Constructor gives it another name or other arguments.
#pragma once

#include <sparsop/operators/factories.hpp>
#include <sparsop/spot/functions.hpp>

namespace sparsop::spot::detail {

namespace factory = sparsop::detail::factory;

/// Argument i as the parameter's kind. Indices and axes come to count from 0.
factory::Argument converted(const Call& call, std::size_t i, const factory::Parameter& parameter,
                            const factory::NamedArguments& earlier);

/// "levels=5", or the name alone where there is no default.
std::string with_default(const factory::Parameter& parameter);

/// The arguments for the entry of the function called. `adapted` holds those that an adapter has
/// worked out. The call's arguments that are named after other parameters are converted by kind.
factory::Arguments table_arguments(const Call& call, factory::NamedArguments adapted);

/// The operator that the entry makes of those arguments.
Value from_table(const Call& call, factory::NamedArguments adapted);

inline Value build_unadapted(const Call& call) { return from_table(call, {}); }

/// How Spot spells an entry of the table.
struct Constructor {
  std::string_view name;
  std::string_view entry;
  /// The arguments as the usage shows them; by default the entry's parameters. The name of a
  /// parameter brings its kind and default. Any other argument is for `build` to read.
  std::vector<std::string> arguments{};
  /// How many of `arguments` must be given.
  std::size_t fewest = 0;
  Value (*build)(const Call&) = build_unadapted;
  /// By default the entry's.
  std::string_view summary{};
};

std::vector<Constructor> spot_constructors();

}  // namespace sparsop::spot::detail
