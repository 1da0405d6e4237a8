#pragma once

#include <sparsop/operators/factories.hpp>
#include <sparsop/operators/matrices/ensembles.hpp>

namespace sparsop::detail::factory {

template <Distribution Entries>
Operator make_ensemble(const Arguments& a) {
  const Index rows = a.integer("rows");
  const Index cols = a.integer("cols");
  const EnsembleOptions options{.seed = a.seed("seed"),
                                .normalization = a.word<Normalization>("normalization")};
  if (a.flag("implicit")) return implicit_ensemble(Entries, rows, cols, options);
  return stored_ensemble(Entries, rows, cols, options);
}

inline std::vector<OperatorEntry> ensembles_entries() {
  const Parameter rows{"rows", Kind::integer};
  const Parameter cols{"cols", Kind::integer};
  const Parameter seed{"seed", Kind::seed, EnsembleOptions().seed};
  const std::vector<Parameter> ensemble_parameters{
      rows,
      cols,
      seed,
      choice("normalization", EnsembleOptions().normalization,
             {"none", "unit_columns", "orthonormal_rows"}),
      {"implicit", Kind::flag, false}};
  return {
      {"gaussian", "normal entries", ensemble_parameters, make_ensemble<Distribution::gaussian>},
      {"bernoulli", "entries -1 or 1", ensemble_parameters, make_ensemble<Distribution::bernoulli>},
      {"binary", "entries 0 or 1", ensemble_parameters, make_ensemble<Distribution::binary>},
      {"sparse_binary",
       "a few ones in each column",
       {rows, cols, {"per_column", Kind::integer, SparseBinaryOptions().per_column}, seed},
       [](const Arguments& a) -> Operator {
         return sparse_binary(a.integer("rows"), a.integer("cols"),
                              {.per_column = a.integer("per_column"), .seed = a.seed("seed")});
       }},
      {"random_toeplitz",
       "random diagonals",
       {rows,
        cols,
        choice("distribution", Distribution::gaussian, {"gaussian", "bernoulli", "binary"}),
        {"circular", Kind::flag, RandomToeplitzOptions().circular},
        {"normalized", Kind::flag, RandomToeplitzOptions().normalized},
        seed},
       [](const Arguments& a) {
         return random_toeplitz(a.word<Distribution>("distribution"), a.integer("rows"),
                                a.integer("cols"),
                                {.circular = a.flag("circular"),
                                 .normalized = a.flag("normalized"),
                                 .seed = a.seed("seed")});
       }},
  };
}

}  // namespace sparsop::detail::factory
