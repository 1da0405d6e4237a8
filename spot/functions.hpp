// The functions that a program may call.
#pragma once

#include <algorithm>
#include <limits>
#include <string>
#include <vector>

#include <sparsop/base/random.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/spot/parse.hpp>
#include <sparsop/spot/value.hpp>

namespace sparsop::spot::detail {

class Call;

struct Function : FunctionInfo {
  static constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();

  std::size_t fewest_arguments;
  std::size_t most_arguments;
  Value (*build)(const Call&);
  /// For a function that a table of factories builds: see Constructor.
  std::string_view entry{};
  std::vector<std::string> argument_names{};
  /// Its arguments may also be given by those names.
  bool takes_names = false;
};

/// A call's arguments. Optional ones may be left out or given as [].
class Call {
 public:
  Call(const Function& function, std::vector<Value> arguments, Random& random)
      : function_(function), arguments_(std::move(arguments)), random_(random) {}

  const Function& function() const { return function_; }
  const std::vector<Value>& arguments() const { return arguments_; }
  Call with(std::vector<Value> arguments) const {
    return {function_, std::move(arguments), random_};
  }
  const Value& operator[](std::size_t i) const { return arguments_.at(i); }
  bool has(std::size_t i) const { return i < arguments_.size() && !arguments_[i].is_nothing(); }
  /// For messages: "argument 2 of opDCT2", or "argument delta of huber".
  std::string what(std::size_t i) const {
    if (function_.takes_names)
      return fmt::format("argument {} of {}", function_.argument_names.at(i), function_.name);
    return fmt::format("argument {} of {}", i + 1, function_.name);
  }

  Index integer(std::size_t i) const { return (*this)[i].integer(what(i)); }
  Index integer_or(std::size_t i, Index fallback) const { return has(i) ? integer(i) : fallback; }
  /// False if left out.
  bool flag(std::size_t i) const { return has(i) && (*this)[i].real(what(i)) != 0; }
  std::optional<Index> maybe_integer(std::size_t i) const {
    return has(i) ? std::optional(integer(i)) : std::nullopt;
  }
  std::optional<double> maybe_real(std::size_t i) const {
    return has(i) ? std::optional((*this)[i].real(what(i))) : std::nullopt;
  }
  const Array& numbers(std::size_t i) const { return (*this)[i].numbers(what(i)); }
  std::vector<Index> integers(std::size_t i) const { return (*this)[i].integers(what(i)); }
  /// An axis counted from 0, out of a dimension that counts from 1 and is 1 if left out.
  Index axis(std::size_t i, const std::vector<Index>& shape) const {
    const Index dimension = integer_or(i, 1);
    require(dimension >= 1 && dimension <= std::ssize(shape), "{} must be from 1 to {}, got {}",
            what(i), shape.size(), dimension);
    return dimension - 1;
  }
  /// Real numbers, column by column.
  Vector<double> reals(std::size_t i) const {
    require(!numbers(i).is_complex(), "{} cannot be complex", what(i));
    return numbers(i).vector();
  }

  /// The position of a string among the words, which are in lower case. The string's own case is
  /// ignored.
  Index word(std::size_t i, std::vector<std::string> words) const {
    const std::string& given = (*this)[i].text(what(i));
    const auto found = std::ranges::find(words, sparsop::detail::lower_case(given));
    if (found != words.end()) return found - words.begin();
    std::erase(words, "");
    if (const auto closest = sparsop::detail::closest_name(given, words))
      sparsop::detail::fail("{} cannot be '{}'; did you mean '{}'?", what(i), given, *closest);
    sparsop::detail::fail("{} cannot be '{}'; it is one of {}", what(i), given,
                          sparsop::detail::joined(words));
  }
  /// What a string stands for. An argument that is left out stands for the first option.
  template <class Meaning>
  Meaning choice(std::size_t i,
                 std::initializer_list<std::pair<const char*, Meaning>> options) const {
    std::vector<std::string> words;
    for (const auto& [name, meaning] : options) words.emplace_back(name);
    return options.begin()[has(i) ? word(i, std::move(words)) : 0].second;
  }

  Operator op(std::size_t i) const { return (*this)[i].to_operator(); }
  std::uint64_t next_seed() const { return random_.bits(); }

 private:
  const Function& function_;
  std::vector<Value> arguments_;
  Random& random_;
};

/// One or more for each entry of the table of operators.
std::vector<Function> table_functions();
std::vector<Function> algebra_functions();
std::vector<Function> method_functions();

}  // namespace sparsop::spot::detail
