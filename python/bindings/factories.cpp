// The tables of operators, gauges and terms. One function builds every entry of a table.
#include <nanobind/stl/string_view.h>

#include <sparsop/operators/factories.hpp>
#include <sparsop/solvers/objective/gauges/factories.hpp>
#include <sparsop/solvers/objective/terms/factories.hpp>

#include "arrays.hpp"

namespace sparsop::python {
namespace {

namespace factory = detail::factory;

/// By its Python type. The entry then checks it against the parameter's kind.
factory::Argument argument_of(nb::handle value) {
  if (value.is_none()) return factory::Unset();
  if (nb::isinstance<nb::bool_>(value)) return nb::cast<bool>(value);
  if (nb::isinstance<nb::int_>(value)) {
    if (Index count = 0; nb::try_cast(value, count)) return count;
    return nb::cast<std::uint64_t>(value);
  }
  if (nb::isinstance<nb::float_>(value)) return nb::cast<double>(value);
  if (nb::isinstance<nb::str>(value)) return nb::cast<std::string>(value);
  if (nb::isinstance<nb::list>(value)) return nb::cast<Shape>(value);
  if (nb::isinstance<Operator>(value)) return nb::cast<Operator>(value);
  if (nb::isinstance<Gauge>(value)) return factory::gauge_argument(nb::cast<Gauge>(value));
  if (nb::isinstance<SparseArray>(value)) return nb::cast<SparseArray>(value);
  if (Flat<Index> indices; nb::try_cast(value, indices, false))
    return std::vector(indices.data(), indices.data() + indices.size());
  return nb::cast<Array>(value);
}

template <class Product>
Product built(const factory::Entry<Product>& entry, const nb::dict& given) {
  factory::NamedArguments arguments;
  for (const auto [name, value] : given)
    arguments.emplace(nb::cast<std::string>(name), argument_of(value));
  return without_gil([&] { return entry.build(std::move(arguments)); });
}

nb::object default_of(const factory::Parameter& parameter) {
  const factory::Argument value = parameter.default_argument();
  if (const auto* flag = std::get_if<bool>(&value)) return nb::cast(*flag);
  if (const auto* count = std::get_if<Index>(&value)) return nb::cast(*count);
  if (const auto* seed = std::get_if<std::uint64_t>(&value)) return nb::cast(*seed);
  if (const auto* number = std::get_if<double>(&value)) return nb::cast(*number);
  if (const auto* word = std::get_if<std::string>(&value)) return nb::cast(*word);
  return nb::none();
}

template <class Table>
nb::dict parameters_by_entry(const Table& table) {
  nb::dict entries;
  for (const auto& entry : table) {
    nb::list parameters;
    for (const factory::Parameter& each : entry.parameters) {
      parameters.append(nb::make_tuple(each.name, factory::name_of(each.kind), each.is_required(),
                                       default_of(each), each.words));
    }
    entries[nb::cast(entry.name)] = parameters;
  }
  return entries;
}

}  // namespace

void bind_factories(nb::module_& module) {
  module.def("operator_table", [] { return parameters_by_entry(factory::operator_table()); });
  module.def("gauge_table", [] { return parameters_by_entry(factory::gauge_table()); });
  module.def("term_table", [] { return parameters_by_entry(factory::term_table()); });
  module.def("build_term", [](const std::string& name, const nb::dict& arguments) {
    return built(factory::term_entry(name), arguments);
  });
  module.def("build_operator", [](const std::string& name, const nb::dict& arguments) {
    return built(factory::operator_entry(name), arguments);
  });
  module.def("build_gauge", [](const std::string& name, const nb::dict& arguments) {
    return built(factory::gauge_entry(name), arguments);
  });
}

}  // namespace sparsop::python
