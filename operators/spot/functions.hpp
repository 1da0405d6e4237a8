// The functions that a program may call.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include <sparsop/operators/base/random.hpp>
#include <sparsop/operators/spot/parse.hpp>
#include <sparsop/operators/spot/value.hpp>

namespace sparsop::spot::detail {

/// A call's arguments. Optional ones may be left out or given as [].
class Call {
 public:
  Call(std::string function, std::vector<Value> arguments, Random& random)
      : function_(std::move(function)), arguments_(std::move(arguments)), random_(random) {}

  const std::vector<Value>& arguments() const { return arguments_; }
  const Value& operator[](std::size_t i) const { return arguments_.at(i); }
  bool has(std::size_t i) const { return i < arguments_.size() && !arguments_[i].is_nothing(); }
  /// For messages: "argument 2 of opDCT2".
  std::string what(std::size_t i) const {
    return fmt::format("argument {} of {}", i + 1, function_);
  }

  Index integer(std::size_t i) const { return (*this)[i].integer(what(i)); }
  Index integer_or(std::size_t i, Index fallback) const { return has(i) ? integer(i) : fallback; }
  /// False if left out.
  bool flag(std::size_t i) const { return has(i) && (*this)[i].real(what(i)) != 0; }
  Operator op(std::size_t i) const { return (*this)[i].to_operator(); }
  std::uint64_t next_seed() const { return random_.bits(); }

 private:
  std::string function_;
  std::vector<Value> arguments_;
  Random& random_;
};

struct Function : FunctionInfo {
  static constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();

  std::size_t fewest_arguments;
  std::size_t most_arguments;
  Operator (*build)(const Call&);
};

std::vector<Function> leaf_functions();
std::vector<Function> algebra_functions();

}  // namespace sparsop::spot::detail
