// What the terms of a sum say of x: its shape, how it is split among ranks, and its scalar.
#pragma once

#include <sparsop/operators/interface/work_vector.hpp>
#include <sparsop/solvers/objective/terms/sum.hpp>

namespace sparsop::detail {

struct SumLayout {
  Space domain{};
  bool is_complex = false;
  bool is_single = false;
  /// x holds this many vectors end to end, each of which the first term's K multiplies.
  Index vectors = 1;
  /// The duals will be returned in single precision, so they are rounded before they are judged.
  bool has_single_duals = false;

  /// x = 0
  WorkVector zeros() const;
  /// The same, but complex if this x is.
  SumLayout able_to_hold(const Array& x) const;
};

/// Refuses a term whose arrays do not fit its K, or each other.
void check_lists(const Summand& term);

/// The shape of x, if any term gives it. Refuses terms that disagree.
std::optional<Shape> stated_shape(const terms::Sum& sum);

/// A given x must fit. It decides what the terms leave open.
SumLayout layout_of(const terms::Sum& sum, const Array* x = nullptr);

/// A space that is split among the same ranks as x is.
Space ranks_of(const terms::Sum& sum);

/// Whether the term is a function of x itself.
bool is_on_x(const Summand& term);
/// The term's K, or else the identity.
Operator map_of(const Summand& term, const SumLayout& layout);

}  // namespace sparsop::detail
