// Named settings of things that are themselves chosen by name: problems and solvers.
#pragma once

#include <cstddef>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <fmt/core.h>

namespace sparsop {

/// A number or a word, kept as it would be typed.
class ParameterValue {
 public:
  ParameterValue() = default;
  ParameterValue(std::string text) : text_(std::move(text)) {}
  ParameterValue(const char* text) : text_(text) {}
  template <class Number>
    requires std::is_arithmetic_v<Number>
  ParameterValue(Number number) : text_(fmt::format("{}", number)) {}

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

/// For example {{"n", 2048}, {"k", 50}}.
using Parameters = std::map<std::string, ParameterValue, std::less<>>;

struct ParameterInfo {
  std::string name;
  /// Empty where the parameter is unset by default, or follows from another.
  ParameterValue default_value;
  std::string meaning;
};

/// The given values over the declared defaults. Errors name the owner and the parameter.
class ParameterReader {
 public:
  ParameterReader(std::string owner, std::span<const ParameterInfo> declared,
                  const Parameters& given);

  bool has(std::string_view name) const { return values_.contains(name); }
  const Parameters& values() const { return values_; }

  /// A finite number in [lowest, highest].
  double number(std::string_view name, double lowest,
                double highest = std::numeric_limits<double>::max()) const;
  /// A whole number in [lowest, highest].
  std::ptrdiff_t integer(std::string_view name, std::ptrdiff_t lowest,
                         std::ptrdiff_t highest = largest_integer) const;
  /// The position of the value among the choices.
  std::size_t choice(std::string_view name, const std::vector<std::string>& choices) const;

 private:
  /// Doubles hold every whole number up to here.
  static constexpr std::ptrdiff_t largest_integer = std::ptrdiff_t{1} << 53;

  const std::string& text(std::string_view name) const;

  std::string owner_;
  Parameters values_;
};

}  // namespace sparsop
