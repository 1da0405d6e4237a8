#include <array>

#include <sparsop/operators/interface/factory.hpp>

namespace sparsop::detail::factory {
namespace {

template <class... Allowed>
bool holds_one_of(const Argument& argument) {
  return (std::holds_alternative<Allowed>(argument) || ...);
}

struct KindInfo {
  std::string_view name;
  bool (*accepts)(const Argument&);
};

const KindInfo& info_of(Kind kind) {
  using Integers = std::vector<Index>;
  // In the order of the enumerators.
  static constexpr auto kinds = std::to_array<KindInfo>({
      {"integer", holds_one_of<Index>},
      {"axis", holds_one_of<Index>},
      {"axes", holds_one_of<Integers>},
      {"seed", holds_one_of<Index, std::uint64_t>},
      {"real", holds_one_of<double>},
      {"flag", holds_one_of<bool>},
      {"word", holds_one_of<Index, std::string>},
      {"text", holds_one_of<std::string>},
      {"shape", holds_one_of<Integers>},
      {"image_shape", holds_one_of<Integers>},
      {"indices", holds_one_of<Integers>},
      {"permutation", holds_one_of<Integers>},
      {"labels", holds_one_of<Integers>},
      {"vector", holds_one_of<Array>},
      {"count_or_vector", holds_one_of<Index, Array>},
      {"array", holds_one_of<Array>},
      {"per_entry", holds_one_of<Array>},
      {"matrix", holds_one_of<Array, SparseArray>},
      {"operator", holds_one_of<Operator>},
      {"gauge", holds_one_of<std::shared_ptr<const Gauge>>},
  });
  static_assert(kinds.size() == static_cast<std::size_t>(Kind::gauge) + 1);
  return kinds.at(static_cast<std::size_t>(kind));
}

Index position_of_word(const Parameter& parameter, const Argument& argument) {
  const std::vector<std::string>& words = parameter.words;
  if (const Index* position = std::get_if<Index>(&argument)) {
    if (*position >= 0 && *position < std::ssize(words)) return *position;
    fail_unknown(parameter.name, std::to_string(*position), words);
  }
  const auto& word = std::get<std::string>(argument);
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) fail_unknown(parameter.name, word, words);
  return found - words.begin();
}

/// Fills in the default, checks the kind, and replaces a word by its position.
void complete_argument(std::string_view owner, const Parameter& parameter, Argument& argument) {
  if (holds_one_of<Unset>(argument)) {
    require(!parameter.is_required(), "{}: the argument {} is missing", owner, parameter.name);
    argument = parameter.default_argument();
    if (holds_one_of<Unset>(argument)) return;
  }
  if (parameter.kind == Kind::flag && !parameter.words.empty() &&
      holds_one_of<std::string>(argument)) {
    position_of_word(parameter, argument);
    return;
  }
  require(info_of(parameter.kind).accepts(argument), "{}: the argument {} must be of the kind {}",
          owner, parameter.name, name_of(parameter.kind));
  if (parameter.kind == Kind::word) argument = position_of_word(parameter, argument);
  require(parameter.kind != Kind::axes || !std::get<Axes>(argument).empty(),
          "{}: the list of axes is empty", owner);
  if (parameter.kind == Kind::image_shape) {
    const auto& shape = std::get<Shape>(argument);
    require(shape.size() == 2, "{}: the shape must have two axes, but {} has {}", owner,
            shape_text(shape), shape.size());
  }
}

}  // namespace

std::string_view name_of(Kind kind) { return info_of(kind).name; }

Argument Parameter::default_argument() const {
  const Index* position = std::get_if<Index>(&default_value);
  if (kind == Kind::word && position != nullptr) return words.at(*position);
  return std::visit(
      []<class T>(T value) -> Argument {
        if constexpr (std::same_as<T, Required>) {
          return Unset();
        } else {
          return value;
        }
      },
      default_value);
}

Arguments::Arguments(std::string_view owner, const std::vector<Parameter>& parameters,
                     NamedArguments given)
    : values_(std::move(given)) {
  for (const auto& [name, argument] : values_) {
    if (std::ranges::find(parameters, name, &Parameter::name) == parameters.end())
      fail_unknown(fmt::format("{} parameter", owner), name, names_of(parameters));
  }
  for (const Parameter& parameter : parameters)
    complete_argument(owner, parameter, values_[std::string(parameter.name)]);
}

const Argument& Arguments::operator[](std::string_view name) const {
  const auto found = values_.find(name);
  require(found != values_.end(), "the factory reads {}, but declares no such parameter", name);
  return found->second;
}

Index Arguments::integer(std::string_view name) const { return std::get<Index>((*this)[name]); }

std::uint64_t Arguments::seed(std::string_view name) const {
  const auto* seed = std::get_if<std::uint64_t>(&(*this)[name]);
  return seed != nullptr ? *seed : static_cast<std::uint64_t>(integer(name));
}

double Arguments::real(std::string_view name) const { return std::get<double>((*this)[name]); }

bool Arguments::flag(std::string_view name) const { return std::get<bool>((*this)[name]); }

const std::string& Arguments::text(std::string_view name) const {
  return std::get<std::string>((*this)[name]);
}

const std::vector<Index>& Arguments::integers(std::string_view name) const {
  return std::get<std::vector<Index>>((*this)[name]);
}

const Array& Arguments::array(std::string_view name) const {
  return std::get<Array>((*this)[name]);
}

const Operator& Arguments::op(std::string_view name) const {
  return std::get<Operator>((*this)[name]);
}

}  // namespace sparsop::detail::factory
