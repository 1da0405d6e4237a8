// Every sparse solver by name, and the one way in which each is run.
#pragma once

#include <sparsop/solvers/engine/method.hpp>

namespace sparsop::detail {

/// The methods that the catalogue starts with. They are listed above the floors, in built_in.cpp.
std::vector<Method> built_in_methods();

std::vector<std::reference_wrapper<const Method>> catalogue();
bool has_method(std::string_view name);
const Method& find_method(std::string_view name);
/// Refuses a name that is taken.
void add_method(Method method);

/// Refuses a problem that the method does not take, and names those that do. `own` holds the
/// method's struct of parameters, or else Parameters.
Answer run_method(std::string_view name, const Operator& A, Data data, const SparseOptions& options,
                  const std::any& own);

/// The same as a part of another run, which pays for it and reports its iterations. Of the options
/// for stopping, only the tolerance is read.
Answer run_within(Run& outer, std::string_view name, Data data, SparseOptions options,
                  const Parameters& own = {});

}  // namespace sparsop::detail
