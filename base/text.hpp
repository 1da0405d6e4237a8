// Reading numbers and names that users type.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sparsop::detail {

/// The number that the whole text spells, in any locale.
std::optional<double> parse_number(std::string_view text);

std::string lower_case(std::string_view text);

std::string joined(const std::vector<std::string>& words, std::string_view separator = ", ");

/// The known name of which this one is a likely misspelling, if there is one.
std::optional<std::string> closest_name(std::string_view name,
                                        const std::vector<std::string>& known);

/// Throws "unknown <kind> '<name>'", with the closest known name or else the list of them.
[[noreturn]] void fail_unknown(std::string_view kind, std::string_view name,
                               const std::vector<std::string>& known);

/// The `name` members of a range of records.
template <class Records>
std::vector<std::string> names_of(const Records& records) {
  std::vector<std::string> names;
  names.reserve(std::size(records));
  for (const auto& record : records) names.emplace_back(record.name);
  return names;
}

}  // namespace sparsop::detail
