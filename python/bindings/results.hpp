// Results reach Python as dictionaries, whose keys are the fields of its classes.
#pragma once

#include <sparsop/solvers/engine/solver_info.hpp>
#include <sparsop/solvers/run/options.hpp>

#include "arrays.hpp"

namespace sparsop::python {

nb::dict fields_of(const Outcome& outcome);
nb::list phases_of(const Outcome& outcome);
nb::list listed(const std::vector<SolverInfo>& solvers);

}  // namespace sparsop::python
