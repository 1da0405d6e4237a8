#include <algorithm>
#include <cmath>

#include <sparsop/base/error.hpp>
#include <sparsop/base/parameters.hpp>
#include <sparsop/base/text.hpp>

namespace sparsop {

using detail::fail_unknown;

ParameterReader::ParameterReader(std::string owner, std::span<const ParameterInfo> declared,
                                 const Parameters& given)
    : owner_(std::move(owner)), values_(given) {
  for (const auto& [name, value] : given) {
    if (std::ranges::find(declared, name, &ParameterInfo::name) == declared.end()) {
      fail_unknown(owner_ + " parameter", name, detail::names_of(declared));
    }
  }
  for (const ParameterInfo& parameter : declared) {
    if (!parameter.default_value.text().empty()) {
      values_.try_emplace(parameter.name, parameter.default_value);
    }
  }
}

const std::string& ParameterReader::text(std::string_view name) const {
  const auto found = values_.find(name);
  require(found != values_.end(), "{}: the parameter {} is not set", owner_, name);
  return found->second.text();
}

double ParameterReader::number(std::string_view name, double lowest, double highest) const {
  const double value = detail::parse_number(text(name)).value_or(NAN);
  require(std::isfinite(value), "{}: {} must be a finite number, got '{}'", owner_, name,
          text(name));
  require(value >= lowest, "{}: {} must be at least {}, got {}", owner_, name, lowest, text(name));
  require(value <= highest, "{}: {} must be at most {}, got {}", owner_, name, highest, text(name));
  return value;
}

std::ptrdiff_t ParameterReader::integer(std::string_view name, std::ptrdiff_t lowest,
                                        std::ptrdiff_t highest) const {
  const double value = number(name, static_cast<double>(lowest));
  require(value == std::floor(value), "{}: {} must be a whole number, got {}", owner_, name,
          text(name));
  require(value <= static_cast<double>(highest), "{}: {} must be at most {}, got {}", owner_, name,
          highest, text(name));
  return static_cast<std::ptrdiff_t>(value);
}

std::size_t ParameterReader::choice(std::string_view name,
                                    const std::vector<std::string>& choices) const {
  const auto found = std::ranges::find(choices, text(name));
  if (found == choices.end()) fail_unknown(name, text(name), choices);
  return found - choices.begin();
}

}  // namespace sparsop
