// Where a method for sums starts, and with which steps. Both come from the sizes of the data and
// the operators, so they scale with the units of the problem.
#pragma once

#include <sparsop/solvers/engine/sums/sum_metric.hpp>
#include <sparsop/solvers/engine/sums/sum_search.hpp>

namespace sparsop::detail {

/// Whether f(Kx) has a prox in x, as it has if KK' = cI, and K is no complex map of a real x.
bool has_prox(const SumSearch& search, std::size_t i);

/// The term that is best taken by its own prox, if there is one. x then has its zeros or meets
/// its constraint exactly, and no dual vector need be iterated for it.
std::optional<std::size_t> choose_proximal_term(const SumSearch& search);

/// Sets the steps of search.now, and its x unless the user gave one. Notes whether a term is a
/// denoiser.
void choose_first_steps(SumSearch& search, const std::vector<Envelope>& envelopes);

}  // namespace sparsop::detail
