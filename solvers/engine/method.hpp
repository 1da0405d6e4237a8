// What a solver's file hands to the catalogue.
#pragma once

#include <any>
#include <functional>
#include <utility>

#include <sparsop/solvers/engine/parameter_table.hpp>
#include <sparsop/solvers/engine/search.hpp>
#include <sparsop/solvers/engine/suitability.hpp>

namespace sparsop::detail {

/// SearchType is Search for one gauge, and SumSearch for a sum of terms.
template <class SearchType>
struct MethodFor {
  SolverInfo info;
  /// It works entry by entry, in double precision, so its vectors may not be split among ranks.
  bool is_entrywise = false;
  /// Takes the struct of the solver's parameters, or else Parameters, and returns the struct,
  /// checked.
  std::function<std::any(const std::any&)> settle{};
  std::function<void(SearchType&, const std::any&)> run{};
};

using Method = MethodFor<Search>;

/// Joins a method to the declaration of its parameters, which completes the info.
template <class Own, class SearchType>
MethodFor<SearchType> method_with(SolverInfo described, void (*declare)(ParameterTable&, Own&),
                                  void (*run)(SearchType&, const Own&)) {
  MethodFor<SearchType> method;
  method.info = std::move(described);
  Own defaults;
  method.info.parameters = fill_table(method.info.name, nullptr,
                                      [&](ParameterTable& table) { declare(table, defaults); });
  method.settle = [info = method.info, declare](const std::any& given) {
    const auto* text = std::any_cast<Parameters>(&given);
    Own own = text != nullptr ? Own() : std::any_cast<Own>(given);
    const ParameterReader reader(info.name, info.parameters,
                                 text != nullptr ? *text : Parameters());
    fill_table(info.name, text != nullptr ? &reader : nullptr,
               [&](ParameterTable& table) { declare(table, own); });
    return std::any(own);
  };
  method.run = [run](SearchType& search, const std::any& own) {
    run(search, std::any_cast<Own>(own));
  };
  return method;
}

template <class Own>
Method make_method(const MethodSpec& spec, void (*declare)(ParameterTable&, Own&),
                   void (*run)(Search&, const Own&)) {
  Method method = method_with(describe_method(spec), declare, run);
  method.is_entrywise = is_entrywise(spec.scope);
  return method;
}

}  // namespace sparsop::detail
