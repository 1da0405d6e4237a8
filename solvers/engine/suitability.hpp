// Which problems a method takes.
#pragma once

#include <sparsop/solvers/engine/solver_info.hpp>
#include <sparsop/solvers/engine/sparse_solver.hpp>

namespace sparsop::detail {

/// How much a method needs to know of the gauge and the data.
enum class Scope : char {
  /// Only the gauge's four functions.
  any_gauge,
  /// Only the four functions, and the method takes k(Wx) too.
  any_gauge_or_analysis,
  /// The slopes of a real one-norm, with or without weights and signs.
  real_slopes,
  /// The weights of a real one-norm without signs.
  real_weights,
  /// Nothing, since the method does not minimise: the one-norm only measures its answer.
  heuristic,
  /// A heuristic that also finds jointly sparse rows.
  joint_heuristic,
};

struct MethodSpec {
  const char* name;
  const char* summary;
  std::vector<std::string> formulations;
  Scope scope = Scope::any_gauge;
};

inline bool is_entrywise(Scope scope) {
  return scope != Scope::any_gauge && scope != Scope::any_gauge_or_analysis;
}

/// The `norms` and `features` of a solver that takes any gauge of x, and any data.
std::vector<std::string> listed_norms();
std::vector<std::string> listed_features();

/// Fills in all of the SolverInfo but the parameters.
SolverInfo describe_method(const MethodSpec& spec);

/// Why the solver cannot take this formulation and gauge, or nothing if it can.
std::string objection_to(const SolverInfo& solver, const SparseOptions& options, bool is_complex);

}  // namespace sparsop::detail
