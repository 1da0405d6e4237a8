// What a solver's file hands to the catalogue.
#pragma once

#include <any>
#include <functional>
#include <utility>

#include <sparsop/solvers/engine/parameter_table.hpp>
#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/engine/solver_info.hpp>

namespace sparsop::detail {

/// How much a method needs to know of the gauge and the data.
enum class Scope : char {
  /// Only the gauge's four functions.
  any_gauge,
  /// Those, and it takes k(Wx) too.
  any_gauge_or_analysis,
  /// The slopes of a real one-norm, with or without weights and signs.
  real_slopes,
  /// The same, without signs.
  real_weights,
  /// Nothing, since it does not minimise: the one-norm only measures its answer.
  heuristic,
  /// The same, for jointly sparse rows.
  joint_heuristic,
};

struct MethodSpec {
  const char* name;
  const char* summary;
  std::vector<std::string> formulations;
  Scope scope = Scope::any_gauge;
};

struct Method {
  SolverInfo info;
  /// It works entry by entry on whole vectors, in double precision.
  bool is_entrywise = false;
  /// Takes the struct of the solver's parameters, or else Parameters, and returns the struct,
  /// checked.
  std::function<std::any(const std::any&)> settle{};
  std::function<void(Search&, const std::any&)> run{};
};

/// A method with all but its parameters and its body.
Method describe_method(const MethodSpec& spec);

template <class Own>
Method make_method(const MethodSpec& spec, void (*declare)(ParameterTable&, Own&),
                   void (*run)(Search&, const Own&)) {
  Method method = describe_method(spec);
  Own defaults;
  method.info.parameters =
      fill_table(spec.name, nullptr, [&](ParameterTable& table) { declare(table, defaults); });
  method.settle = [info = method.info, declare](const std::any& given) {
    const auto* text = std::any_cast<Parameters>(&given);
    Own own = text != nullptr ? Own() : std::any_cast<Own>(given);
    const ParameterReader reader(info.name, info.parameters,
                                 text != nullptr ? *text : Parameters());
    fill_table(info.name, text != nullptr ? &reader : nullptr,
               [&](ParameterTable& table) { declare(table, own); });
    return std::any(own);
  };
  method.run = [run](Search& search, const std::any& own) { run(search, std::any_cast<Own>(own)); };
  return method;
}

}  // namespace sparsop::detail
