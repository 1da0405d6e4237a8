#include <algorithm>
#include <cmath>
#include <sstream>

#include <sparsop/base/error.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/solvers/engine/parameter_table.hpp>

namespace sparsop::detail {

void ParameterTable::add(const char* name, std::optional<double>& value, Interval allowed,
                         const char* meaning) {
  declared_.push_back({name, value ? ParameterValue(*value) : ParameterValue(), meaning});
  if (is_given(name)) value = given_->number(name, std::numeric_limits<double>::lowest());
  if (value) check(name, *value, allowed);
}

void ParameterTable::add(const char* name, std::optional<Index>& value, Interval allowed,
                         const char* meaning) {
  declared_.push_back({name, value ? ParameterValue(*value) : ParameterValue(), meaning});
  if (is_given(name)) value = given_->integer(name, static_cast<Index>(allowed.low));
  if (value) check(name, static_cast<double>(*value), allowed);
}

void ParameterTable::add(const char* name, double& value, Interval allowed, const char* meaning) {
  std::optional<double> set = value;
  add(name, set, allowed, meaning);
  value = set.value_or(value);
}

void ParameterTable::add(const char* name, Index& value, Interval allowed, const char* meaning) {
  std::optional<Index> set = value;
  add(name, set, allowed, meaning);
  value = set.value_or(value);
}

void ParameterTable::add(const char* name, bool& value, const char* meaning) {
  value = choose(name, value ? 1 : 0, {"false", "true"}, meaning) == 1;
}

std::size_t ParameterTable::choose(const char* name, std::size_t current,
                                   const std::vector<std::string>& choices, const char* meaning) {
  require(current < choices.size(), "{}: {} must be one of {}", solver_, name, joined(choices));
  declared_.push_back({name, choices[current], fmt::format("{} ({})", meaning, joined(choices))});
  return is_given(name) ? given_->choice(name, choices) : current;
}

std::vector<std::size_t> ParameterTable::choose_several(const char* name,
                                                        const std::vector<std::string>& choices,
                                                        const char* meaning) {
  declared_.push_back({name, {}, fmt::format("{} (any of {})", meaning, joined(choices))});
  std::vector<std::size_t> chosen;
  std::istringstream text(is_given(name) ? given_->values().at(name).text() : "");
  for (std::string word; std::getline(text >> std::ws, word, ',');) {
    word.erase(word.find_last_not_of(' ') + 1);
    const auto found = std::ranges::find(choices, word);
    if (found == choices.end()) {
      const std::optional<std::string> closest = closest_name(word, choices);
      fail("{}: {} takes any of {}, got '{}'{}", solver_, name, joined(choices), word,
           closest ? fmt::format("; did you mean '{}'?", *closest) : "");
    }
    chosen.push_back(found - choices.begin());
  }
  return chosen;
}

void ParameterTable::check(std::string_view name, double value, Interval allowed) const {
  const auto [low, high, includes_ends] = allowed;
  require(std::isfinite(value), "{}: {} must be a finite number, got {}", solver_, name, value);
  require(includes_ends ? value >= low : value > low, "{}: {} must be {} {}, got {}", solver_, name,
          includes_ends ? "at least" : "above", low, value);
  require(includes_ends ? value <= high : value < high, "{}: {} must be {} {}, got {}", solver_,
          name, includes_ends ? "at most" : "below", high, value);
}

std::vector<ParameterInfo> fill_table(std::string solver, const ParameterReader* given,
                                      const std::function<void(ParameterTable&)>& declare) {
  ParameterTable table(std::move(solver), given);
  declare(table);
  return table.declared();
}

}  // namespace sparsop::detail
