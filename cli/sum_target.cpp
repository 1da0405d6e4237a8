#include "sum_target.hpp"

#include <sparsop/operators/leaves/constant.hpp>

#include "bindings.hpp"

namespace sparsop::cli {
namespace {

using detail::Summand;

/// The first term that has measurements, or else the first.
const Summand& data_term(const terms::Sum& sum) {
  const std::vector<Summand>& all = sum.summands();
  const auto found =
      std::ranges::find_if(all, [](const Summand& term) { return term.is_single.has_value(); });
  return found == all.end() ? all.front() : *found;
}

/// The names of the dense arrays that have this shape.
std::vector<std::string> names_with_shape(const Bindings& bindings, const Shape& shape) {
  std::vector<std::string> names;
  for (const auto& [name, binding] : bindings.options.names) {
    if (binding.numbers() != nullptr && is_alike(binding.numbers()->shape(), shape))
      names.push_back(name);
  }
  return names;
}

/// The name of the term's measurements, if the expression took them straight from a file.
std::optional<std::string> name_of_data(const Bindings& bindings, const Summand& term) {
  if (!term.is_single || term.lists.empty()) return std::nullopt;
  std::vector<std::string> names = names_with_shape(bindings, term.lists.front().shape);
  if (const std::optional<Array>& b = term.b; b && names.size() > 1) {
    const Vector<Complex> entries = b->vector<Complex>();
    std::erase_if(names, [&](const std::string& name) {
      return bindings.options.names.at(name).numbers()->vector<Complex>() != entries;
    });
  }
  // Only b is kept as it was given, so counts cannot be told from another array of their shape.
  const bool is_certain = term.b ? !names.empty() : names.size() == 1;
  return is_certain ? std::optional(names.front()) : std::nullopt;
}

/// x is written as the measurements were stored, or else as an array of its shape was.
UserData data_for(const Bindings& bindings, const Summand& term, const Shape& shape, bool colour) {
  UserData data;
  data.shape = shape;
  if (term.b) data.values = detail::widened(*term.b).reshaped({term.b->size()});
  const std::optional<std::string> measured = name_of_data(bindings, term);
  const std::vector<std::string> models =
      measured ? std::vector{*measured} : names_with_shape(bindings, shape);
  if (models.empty()) return data;

  const Array& values = *bindings.options.names.at(models.front()).numbers();
  const io::Contents& facts = bindings.facts.at(models.front());
  if (measured && term.name == "poisson")
    data.values = detail::widened(values).reshaped({values.size()});
  const Shape stored = values.shape();
  if (facts.is_picture && is_list(shape) && values.size() == size_of(shape)) data.shape = stored;
  if (facts.is_picture ? facts.has_channels : colour && stored.size() > 2)
    data.channels = stored.back();
  data.header = facts.header;
  data.is_photograph = !is_list(stored) && holds_levels(values);
  data.sample_rate = facts.sample_rate;
  data.bits = facts.bits;
  return data;
}

SumTarget sum_of_expression(const std::string& expression, const TargetArguments& arguments) {
  require(arguments.settings.empty(), "--set applies to a problem, not to an expression");
  const Bindings bindings = read_bindings(arguments);
  const terms::Sum sum = spot::parse_sum(expression, bindings.options);
  const std::optional<Shape> shape = sum.shape();
  if (!shape) detail::fail("no term of {} gives the size of x; give one a K or b", sum.name());
  const Summand& term = data_term(sum);
  UserData data = data_for(bindings, term, *shape, arguments.colour);
  // As for `solve`, the channels of a sound are several vectors, and no picture.
  if (data.sample_rate > 0 && shape->size() == 2 && term.b && !term.K) {
    data.values = data.values.reshaped(*shape);
    data.shape.clear();
    return {sum, {.A = eye(shape->front()), .data = std::move(data)}};
  }
  return {sum, {.A = term.K ? *term.K : Operator(eye(size_of(*shape))), .data = std::move(data)}};
}

SumTarget sum_of_problem(const std::string& name, TargetArguments arguments) {
  require(arguments.bindings.empty(), "--let applies to an expression, not to the problem {}",
          name);
  arguments.problem = name;
  const Target target = load_target(arguments);
  if (!target.problem || !target.problem->sum)
    detail::fail("the problem {0} is not posed as a sum of terms; use 'solve {0}'", name);
  return {*target.problem->sum, target};
}

}  // namespace

SumTarget load_sum(const Arguments& arguments) {
  // Without a bracket no term gives the size of x, so this can only be a name.
  const bool is_name = arguments.sum.find_first_of("(+*") == std::string::npos;
  SumTarget loaded = is_name ? sum_of_problem(arguments.sum, arguments.target)
                             : sum_of_expression(arguments.sum, arguments.target);
  if (const std::optional<std::string>& precision = arguments.solve.precision) {
    std::vector<Summand> all = loaded.sum.summands();
    for (Summand& term : all) term.is_single = *precision == "single";
    loaded.sum = terms::Sum(std::move(all));
  }
  return loaded;
}

}  // namespace sparsop::cli
