// Building things by name. An entry of a table of factories declares its parameters, and Spot's
// syntax, the command and Python convert what their users give according to each parameter's kind.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <sparsop/base/shape.hpp>
#include <sparsop/base/sparse_array.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop {
class Gauge;
}

namespace sparsop::detail::factory {

enum class Kind : char {
  integer,
  /// An axis of the earlier parameter `shape`, counted from 0.
  axis,
  /// Some of those axes.
  axes,
  /// Spot's syntax takes no argument for a seed, but draws one.
  seed,
  real,
  /// True, false, or one of the parameter's words if it has any.
  flag,
  /// One of the parameter's words, or its position among them.
  word,
  text,
  /// A whole number for each axis.
  shape,
  /// A shape with two axes.
  image_shape,
  /// Positions in a vector whose length is the earlier parameter `n`, counted from 0.
  indices,
  /// Each position of a vector once, counted from 0.
  permutation,
  /// Any whole number for each entry of x.
  labels,
  vector,
  /// A real vector, or the length of a standard one.
  count_or_vector,
  /// A dense vector or matrix.
  array,
  /// An array with a value for each entry of x.
  per_entry,
  /// A dense or sparse matrix.
  matrix,
  op,
  gauge,
};

std::string_view name_of(Kind kind);

using Unset = std::monostate;
using Argument =
    std::variant<Unset, bool, Index, std::uint64_t, double, std::string, std::vector<Index>, Array,
                 SparseArray, Operator, std::shared_ptr<const Gauge>>;
using NamedArguments = std::map<std::string, Argument, std::less<>>;

/// The default of a parameter that must be given.
struct Required {};
using Default = std::variant<Required, Unset, bool, Index, std::uint64_t, double>;

struct Parameter {
  std::string_view name;
  Kind kind;
  /// Take it from the C++ options, so that it is stated once. A word's is its position.
  Default default_value = Required();
  std::vector<std::string> words{};

  bool is_required() const { return std::holds_alternative<Required>(default_value); }
  /// Unset if the parameter is required. A word is given as text.
  Argument default_argument() const;
};

/// A parameter whose words name the enumerators, in order.
template <class Enum>
Parameter choice(std::string_view name, Enum default_value, std::vector<std::string> words) {
  return {name, Kind::word, static_cast<Index>(default_value), std::move(words)};
}

/// The given arguments over the defaults. An unknown name, a missing argument or one of the wrong
/// kind is an Error that names `owner`.
class Arguments {
 public:
  Arguments(std::string_view owner, const std::vector<Parameter>& parameters, NamedArguments given);

  const Argument& operator[](std::string_view name) const;
  bool has(std::string_view name) const { return !std::holds_alternative<Unset>((*this)[name]); }

  Index integer(std::string_view name) const;
  std::uint64_t seed(std::string_view name) const;
  double real(std::string_view name) const;
  bool flag(std::string_view name) const;
  template <class Enum>
  Enum word(std::string_view name) const {
    return static_cast<Enum>(integer(name));
  }
  const std::string& text(std::string_view name) const;
  /// A shape, indices, a permutation or labels.
  const std::vector<Index>& integers(std::string_view name) const;
  /// The parameter `axes`, which is empty if unset.
  Axes axes() const { return maybe<Axes>("axes").value_or(Axes()); }
  const Array& array(std::string_view name) const;
  const Operator& op(std::string_view name) const;

  /// For a parameter that may be unset.
  template <class T>
  std::optional<T> maybe(std::string_view name) const {
    return has(name) ? std::optional(std::get<T>((*this)[name])) : std::nullopt;
  }

 private:
  NamedArguments values_;
};

template <class Product>
struct Entry {
  std::string_view name;
  std::string_view summary;
  /// In the order in which Python and Spot's syntax take them by position.
  std::vector<Parameter> parameters;
  Product (*make)(const Arguments&);

  Product build(NamedArguments given) const {
    return make(Arguments(name, parameters, std::move(given)));
  }
  /// Null if there is no such parameter.
  const Parameter* parameter(std::string_view wanted) const {
    const auto found = std::ranges::find(parameters, wanted, &Parameter::name);
    return found == parameters.end() ? nullptr : &*found;
  }
  bool takes(std::string_view wanted) const { return parameter(wanted) != nullptr; }
};

/// The entries of every file of a table.
template <class Files>
auto gathered(const Files& files) {
  decltype(files[0]()) table;
  for (const auto entries_of_file : files) {
    for (auto& entry : entries_of_file()) table.push_back(std::move(entry));
  }
  return table;
}

/// Throws "unknown <noun>" if no entry has the name.
template <class Table>
const auto& entry_named(const Table& table, std::string_view noun, std::string_view name) {
  const auto found = std::ranges::find(table, name, &Table::value_type::name);
  if (found == table.end()) fail_unknown(noun, name, names_of(table));
  return *found;
}

}  // namespace sparsop::detail::factory
