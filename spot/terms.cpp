#include <sparsop/operators/filters/difference.hpp>
#include <sparsop/solvers/objective/terms/factories.hpp>
#include <sparsop/spot/table_functions.hpp>
#include <sparsop/spot/terms.hpp>

namespace sparsop::spot::detail {
namespace {

/// The entry takes a gradient, which is made here from the shape and the axes.
constexpr std::string_view variation_entry = "total_variation";

std::vector<factory::Parameter> parameters_of(const factory::TermEntry& entry) {
  if (entry.name != variation_entry) return entry.parameters;
  return {{"shape", factory::Kind::shape},
          {"axes", factory::Kind::axes, factory::Unset()},
          {"channel_axis", factory::Kind::axis, factory::Unset()},
          *entry.parameter("isotropic")};
}

factory::NamedArguments with_gradient(factory::NamedArguments given) {
  const Shape shape = std::get<Shape>(given.extract("shape").mapped());
  const auto chosen = given.extract("axes");
  Axes axes = chosen ? std::get<Axes>(chosen.mapped())
                     : sparsop::detail::chosen_axes(variation_entry, shape, {});
  if (const auto channels = given.find("channel_axis"); channels != given.end()) {
    const Index axis = std::get<Index>(channels->second);
    const bool was_listed = std::erase(axes, axis) > 0 && chosen;
    require(!was_listed && !axes.empty(),
            "total_variation: axis {} holds the channels, so the differences need other axes",
            axis + 1);
  }
  given.emplace("gradient", gradient(shape, {.axes = axes}));
  return given;
}

/// The call with each named argument at its position, and [] for those that are left out. No term
/// takes a string, so the first one starts the names.
Call by_position(const Call& call) {
  const Function& function = call.function();
  const std::vector<std::string>& names = function.argument_names;
  const std::vector<Value>& given = call.arguments();
  std::vector<Value> placed(given.begin(), std::ranges::find_if(given, &Value::is_text));
  const std::size_t unnamed = placed.size();
  require(unnamed <= names.size(), "{} arguments do not fit {}", unnamed, function.usage);
  placed.resize(names.size(), Value(Array(Matrix<double>(0, 0))));
  std::vector<bool> is_given(unnamed, true);
  is_given.resize(names.size(), false);
  for (std::size_t i = unnamed; i < given.size(); i += 2) {
    require(given[i].is_text(), "{}: after a named argument, the others need names too",
            function.name);
    const std::string& name = given[i].text("a name");
    const auto found = std::ranges::find(names, name);
    if (found == names.end())
      sparsop::detail::fail_unknown(function.name + " argument", name, names);
    require(i + 1 < given.size(), "{}: '{}' has no value after it", function.name, name);
    const auto position = found - names.begin();
    require(!is_given[position], "{}: {} is given twice", function.name, name);
    is_given[position] = true;
    placed[position] = given[i + 1];
  }
  return call.with(std::move(placed));
}

Value build_term(const Call& written) {
  const Call call = by_position(written);
  const factory::TermEntry& entry = factory::term_entry(call.function().entry);
  const std::vector<factory::Parameter> parameters = parameters_of(entry);
  factory::NamedArguments given;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    require(call.has(i) || !parameters[i].is_required(), "{} needs its argument {}",
            call.function().usage, parameters[i].name);
    if (call.has(i)) given.emplace(parameters[i].name, converted(call, i, parameters[i], given));
  }
  if (entry.name == variation_entry) given = with_gradient(std::move(given));
  return Value(entry.build(std::move(given)));
}

constexpr std::string_view bracket_advice =
    "among other terms a constraint needs brackets, as in one_norm() + (two_norm(A, b) <= 0.1)";

Value bounded_term(const Value& norm, const Value& radius) {
  const terms::Sum& sum = norm.sum("the left side of <=");
  require(sum.size() == 1, "<= bounds one norm, not a sum of {} terms; {}", sum.size(),
          bracket_advice);
  return Value(sum <= radius.real("the radius"));
}

}  // namespace

std::vector<Function> term_functions() {
  std::vector<Function> all;
  for (const factory::TermEntry& entry : factory::term_table()) {
    std::vector<std::string> names;
    std::vector<std::string> shown;
    for (const factory::Parameter& parameter : parameters_of(entry)) {
      names.emplace_back(parameter.name);
      shown.push_back(with_default(parameter));
    }
    const std::string usage = fmt::format("{}({})", entry.name, sparsop::detail::joined(shown));
    all.push_back({{std::string(entry.name), usage, std::string(entry.summary)},
                   0,
                   Function::any_number,
                   build_term,
                   entry.name,
                   std::move(names),
                   true});
  }
  return all;
}

Value combine_terms(const Value& left, std::string_view sign, const Value& right) {
  if (sign == "<=") return bounded_term(left, right);
  const Value& other = left.is_sum() ? right : left;
  const terms::Sum& sum = (left.is_sum() ? left : right).sum("a term");
  if (sign == "+") {
    require(other.is_sum(), "only a term can be added to a term, not {}{}", other.description(),
            left.is_numeric() ? fmt::format("; {}", bracket_advice) : "");
    return Value(sum + other.sum("a term"));
  }
  if (sign == "*" || sign == ".*") return Value(other.real("the factor of a term") * sum);
  require(sign != "-", "terms cannot be subtracted, because the sum must stay convex");
  require((sign == "/" || sign == "./") && left.is_sum(),
          "{} does not apply here: terms can be added, scaled by a positive number, and bounded "
          "by <=",
          sign);
  const double divisor = right.real("the divisor of a term");
  require(divisor > 0, "the divisor of a term must be positive, got {}", divisor);
  return Value(sum / divisor);
}

}  // namespace sparsop::spot::detail
