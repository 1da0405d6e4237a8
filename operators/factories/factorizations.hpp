#pragma once

#include <sparsop/operators/factories.hpp>
#include <sparsop/operators/matrices/factorization.hpp>

namespace sparsop::detail::factory {

/// Calls `make` with the argument M as an Eigen matrix, dense or sparse, real or complex.
template <class Make>
Operator from_entries(const Arguments& a, const Make& make) {
  const auto as_operator = [&](const auto& M) { return Operator(make(M)); };
  const auto* sparse = std::get_if<SparseArray>(&a["M"]);
  return sparse != nullptr ? sparse->visit(as_operator) : a.array("M").visit(as_operator);
}

inline Operator make_factors(FactorKind method, const Arguments& a) {
  const FactorizationOptions options{.max_refinements = a.integer("max_refinements"),
                                     .tolerance = a.real("tol")};
  return from_entries(a, [&](const auto& M) { return factor(method, M, options); });
}

inline Operator make_incomplete_factors(FactorKind method, const Arguments& a) {
  const IncompleteOptions options{.drop_tolerance = a.maybe<double>("drop_tol")};
  return from_entries(a, [&](const auto& M) { return factor_incompletely(method, M, options); });
}

inline std::vector<OperatorEntry> factorizations_entries() {
  const FactorizationOptions defaults;
  const Parameter entries{"M", Kind::matrix};
  const std::vector<Parameter> complete{
      entries,
      {"max_refinements", Kind::integer, defaults.max_refinements},
      {"tol", Kind::real, defaults.tolerance}};
  const std::vector<Parameter> incomplete{entries, {"drop_tol", Kind::real, Unset()}};
  return {
      {"hermitian",
       "a Hermitian matrix, from its lower triangle",
       {entries, {"name", Kind::text, Unset()}},
       [](const Arguments& a) {
         const MatrixOptions options{.name = a.maybe<std::string>("name").value_or("")};
         return from_entries(a, [&](const auto& M) { return hermitian(M, options); });
       }},
      {"lu", "the inverse, by LU", complete,
       [](const Arguments& a) { return make_factors(FactorKind::lu, a); }},
      {"qr", "the least-squares inverse, by QR", complete,
       [](const Arguments& a) { return make_factors(FactorKind::qr, a); }},
      {"cholesky", "the inverse, by Cholesky", complete,
       [](const Arguments& a) { return make_factors(FactorKind::cholesky, a); }},
      {"ldl", "the inverse, by LDL'", complete,
       [](const Arguments& a) { return make_factors(FactorKind::ldl, a); }},
      {"incomplete_lu", "an approximate inverse, by incomplete LU", incomplete,
       [](const Arguments& a) { return make_incomplete_factors(FactorKind::lu, a); }},
      {"incomplete_cholesky", "an approximate inverse, by incomplete Cholesky", incomplete,
       [](const Arguments& a) { return make_incomplete_factors(FactorKind::cholesky, a); }},
  };
}

}  // namespace sparsop::detail::factory
