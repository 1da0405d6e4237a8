#include <cctype>

#include <sparsop/spot/table_functions.hpp>

namespace sparsop::spot::detail {
namespace {

using factory::Kind;

/// An operator is made explicit.
factory::Argument matrix_argument(const Value& value) {
  if (const SparseArray* sparse = value.sparse()) return *sparse;
  if (value.is_volume()) sparsop::detail::fail("expected a matrix, got {}", value.description());
  return (value.is_numeric() ? value : Value::entries_of(value.to_operator())).numbers();
}

std::vector<Index> index_argument(const Call& call, std::size_t i, const Shape& shape) {
  const std::string& name = call.function().name;
  if (shape.size() == 1) require(shape[0] >= 0, "{}: the length {} is negative", name, shape[0]);
  const Index length = sparsop::detail::entry_count(name, shape);
  const Value& kept = call[i];
  if (shape.size() > 1 && kept.is_mask() && kept.cols() > 1 && kept.shape() != shape) {
    sparsop::detail::fail("{}: the mask is {}, but the shape is {}", name, kept.description(),
                          sparsop::detail::shape_text(shape));
  }
  return kept.indices(name + ": index", length);
}

/// Where a shape is most often one length, the parameter is named n.
const Shape& shape_among(const factory::NamedArguments& arguments) {
  return std::get<Shape>(arguments.at(arguments.contains("n") ? "n" : "shape"));
}

Axes axes_argument(const Call& call, std::size_t i, const Shape& shape) {
  Axes axes = call.integers(i);
  for (Index& axis : axes) {
    require(axis >= 1 && axis <= std::ssize(shape), "{}: the axis {} is outside 1 to {}",
            call.function().name, axis, shape.size());
    --axis;
  }
  return axes;
}

/// A gauge is written as the term that takes it of x, or of Kx.
factory::Argument gauge_argument(const Call& call, std::size_t i) {
  const terms::Sum& sum = call[i].sum(call.what(i));
  const sparsop::detail::Summand& term = sum.summands().front();
  if (sum.size() > 1 || !term.gauge || term.b || term.radius || term.factor != 1) {
    sparsop::detail::fail("{} must be one norm with no b, factor or radius, got {}", call.what(i),
                          call[i].description());
  }
  return std::make_shared<const Gauge>(term.K ? analysis_norm(*term.K, *term.gauge) : *term.gauge);
}

Function function_of(Constructor constructor) {
  const factory::OperatorEntry& entry = factory::operator_entry(constructor.entry);
  std::vector<std::string>& arguments = constructor.arguments;
  if (arguments.empty()) {
    for (const factory::Parameter& parameter : entry.parameters) {
      if (parameter.kind == Kind::seed) continue;
      arguments.emplace_back(parameter.name);
      if (parameter.is_required()) constructor.fewest = arguments.size();
    }
  }
  std::string usage;
  for (const std::string& argument : arguments) {
    if (!usage.empty()) usage += usage.ends_with(",]") ? " " : ", ";
    const factory::Parameter* parameter = entry.parameter(argument);
    usage += parameter != nullptr ? with_default(*parameter) : argument;
  }
  return {{std::string(constructor.name), fmt::format("{}({})", constructor.name, usage),
           std::string(constructor.summary.empty() ? entry.summary : constructor.summary)},
          constructor.fewest,
          arguments.size(),
          constructor.build,
          entry.name,
          arguments};
}

/// fan_beam becomes opFanBeam.
std::string spot_name(std::string_view entry) {
  std::string name = "op";
  bool starts_word = true;
  for (const char letter : entry) {
    if (letter != '_') name += starts_word ? static_cast<char>(std::toupper(letter)) : letter;
    starts_word = letter == '_';
  }
  return name;
}

}  // namespace

factory::Argument converted(const Call& call, std::size_t i, const factory::Parameter& parameter,
                            const factory::NamedArguments& earlier) {
  switch (parameter.kind) {
    case Kind::integer:
    case Kind::seed:
      return call.integer(i);
    case Kind::axis:
      return call.axis(i, shape_among(earlier));
    case Kind::axes:
      return axes_argument(call, i, shape_among(earlier));
    case Kind::real:
      return call[i].real(call.what(i));
    case Kind::flag:
      if (!parameter.words.empty() && call[i].is_text()) return call[i].text(call.what(i));
      return call.flag(i);
    case Kind::word:
      return call.word(i, parameter.words);
    case Kind::text:
      return call[i].text(call.what(i));
    case Kind::shape:
    case Kind::image_shape:
    case Kind::labels:
      return call.integers(i);
    case Kind::indices:
      return index_argument(call, i, shape_among(earlier));
    case Kind::permutation:
      return index_argument(call, i, {call.numbers(i).size()});
    case Kind::count_or_vector:
      if (call.numbers(i).size() == 1) return call.integer(i);
      return Array(call.reals(i));
    case Kind::vector:
    case Kind::array:
    case Kind::per_entry:
      return call.numbers(i);
    case Kind::matrix:
      return matrix_argument(call[i]);
    case Kind::op:
      return call.op(i);
    case Kind::gauge:
      break;
  }
  return gauge_argument(call, i);
}

std::string with_default(const factory::Parameter& parameter) {
  const std::string_view name = parameter.name;
  const factory::Argument value = parameter.default_argument();
  if (const auto* count = std::get_if<Index>(&value))
    return fmt::format("{}={}", name, *count + (parameter.kind == Kind::axis ? 1 : 0));
  if (const auto* number = std::get_if<double>(&value)) return fmt::format("{}={}", name, *number);
  if (const auto* flag = std::get_if<bool>(&value)) return fmt::format("{}={}", name, *flag);
  if (const auto* word = std::get_if<std::string>(&value))
    return fmt::format("{}='{}'", name, *word);
  return std::string(name);
}

factory::Arguments table_arguments(const Call& call, factory::NamedArguments adapted) {
  const factory::OperatorEntry& entry = factory::operator_entry(call.function().entry);
  factory::NamedArguments given = std::move(adapted);
  for (std::size_t i = 0; i < call.arguments().size(); ++i) {
    const std::string& name = call.function().argument_names[i];
    const factory::Parameter* parameter = entry.parameter(name);
    if (parameter != nullptr && !given.contains(name) && (parameter->is_required() || call.has(i)))
      given.emplace(name, converted(call, i, *parameter, given));
  }
  for (const factory::Parameter& parameter : entry.parameters) {
    if (parameter.kind == Kind::seed) given.emplace(parameter.name, call.next_seed());
  }
  return {entry.name, entry.parameters, std::move(given)};
}

Value from_table(const Call& call, factory::NamedArguments adapted) {
  const factory::OperatorEntry& entry = factory::operator_entry(call.function().entry);
  return entry.make(table_arguments(call, std::move(adapted)));
}

std::vector<Function> table_functions() {
  const std::vector<Constructor> constructors = spot_constructors();
  std::vector<Function> functions;
  for (const factory::OperatorEntry& entry : factory::operator_table()) {
    const std::size_t count = functions.size();
    for (const Constructor& constructor : constructors) {
      if (constructor.entry == entry.name) functions.push_back(function_of(constructor));
    }
    if (functions.size() == count)
      functions.push_back(function_of({spot_name(entry.name), entry.name}));
  }
  return functions;
}

}  // namespace sparsop::spot::detail
