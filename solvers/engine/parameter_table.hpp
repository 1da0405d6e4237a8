#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sparsop/base/parameters.hpp>
#include <sparsop/base/types.hpp>

namespace sparsop::detail {

/// The values that a number may take.
struct Interval {
  double low = 0;
  double high = std::numeric_limits<double>::infinity();
  bool includes_ends = true;

  static Interval at_least(double low) { return {.low = low}; }
  static Interval above(double low) { return {.low = low, .includes_ends = false}; }
  static Interval between(double low, double high) { return {low, high, false}; }
};

/// A solver declares each member of its parameters here, once. That lists the member, sets it from
/// text where text was given, and checks it.
class ParameterTable {
 public:
  ParameterTable(std::string solver, const ParameterReader* given)
      : solver_(std::move(solver)), given_(given) {}

  void add(const char* name, double& value, Interval allowed, const char* meaning);
  void add(const char* name, Index& value, Interval allowed, const char* meaning);
  void add(const char* name, std::optional<double>& value, Interval allowed, const char* meaning);
  void add(const char* name, std::optional<Index>& value, Interval allowed, const char* meaning);
  void add(const char* name, bool& value, const char* meaning);
  /// The choices name the enumerators, in order.
  template <class Enum>
  void add_choice(const char* name, Enum& value, const std::vector<std::string>& choices,
                  const char* meaning) {
    value = static_cast<Enum>(choose(name, static_cast<std::size_t>(value), choices, meaning));
  }
  /// Any number of such choices, separated by commas. By default there are none.
  template <class Enum>
  void add_choices(const char* name, std::vector<Enum>& values,
                   const std::vector<std::string>& choices, const char* meaning) {
    for (const std::size_t chosen : choose_several(name, choices, meaning))
      values.push_back(static_cast<Enum>(chosen));
  }

  const std::vector<ParameterInfo>& declared() const { return declared_; }

 private:
  bool is_given(std::string_view name) const { return given_ != nullptr && given_->has(name); }
  void check(std::string_view name, double value, Interval allowed) const;
  std::size_t choose(const char* name, std::size_t current, const std::vector<std::string>& choices,
                     const char* meaning);
  std::vector<std::size_t> choose_several(const char* name, const std::vector<std::string>& choices,
                                          const char* meaning);

  std::string solver_;
  const ParameterReader* given_;
  std::vector<ParameterInfo> declared_;
};

/// Calls `declare` on a new table, and returns what it declared.
std::vector<ParameterInfo> fill_table(std::string solver, const ParameterReader* given,
                                      const std::function<void(ParameterTable&)>& declare);

}  // namespace sparsop::detail
