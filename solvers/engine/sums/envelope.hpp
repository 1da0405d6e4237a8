#pragma once

#include <sparsop/solvers/objective/terms/work_term.hpp>

namespace sparsop::detail {

/// A diagonal bound on one term's K'K: gain^2 diag(columns)^2, or gain^2 I.
struct Envelope {
  double gain = 0;
  std::optional<Vector<double>> columns{};

  /// The length of a change of x by that bound, so at least |K change|.
  double length(const WorkVector& change) const;
};

/// With `follows_columns`, a K whose columns are uneven in length gets a bound that follows them.
Envelope find_envelope(WorkTerm& term, const WorkVector& like, bool follows_columns);
/// Whether the nonzero columns of K differ so much in length that one step would not suit them all.
bool has_uneven_columns(WorkTerm& term, const Space& domain);

}  // namespace sparsop::detail
