// The compiled half of the Python package. The other half, in ../sparsop, brings arguments into the
// forms that these functions take, and holds the documentation.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <sparsop/base/parameters.hpp>

#include "gil.hpp"

namespace sparsop::python {

namespace nb = nanobind;
using nb::literals::operator""_a;

using Settings = std::map<std::string, std::string>;

inline Parameters parameters_of(const Settings& settings) {
  return {settings.begin(), settings.end()};
}

inline nb::list listed(const std::vector<ParameterInfo>& parameters) {
  nb::list all;
  for (const ParameterInfo& each : parameters)
    all.append(nb::make_tuple(each.name, each.default_value.text(), each.meaning));
  return all;
}

void bind_operators(nb::module_& module);
void bind_sources(nb::module_& module);
void bind_factories(nb::module_& module);
void bind_gauges(nb::module_& module);
void bind_runs(nb::module_& module);
void bind_solvers(nb::module_& module);
void bind_sums(nb::module_& module);
void bind_sparco(nb::module_& module);
void bind_files(nb::module_& module);
void bind_report(nb::module_& module);

}  // namespace sparsop::python
