// The section of a page that shows the signal.
#pragma once

#include <sparsop/report/html.hpp>
#include <sparsop/report/layout.hpp>

namespace sparsop::detail::report {

/// A recovered signal, and whatever else is known of it.
struct Signals {
  Layout layout;
  Array recovered;
  std::optional<Array> truth{};
  std::optional<Array> b{};
  /// b, brought into the layout by an adjoint. A picture needs it unless b is in that layout.
  std::optional<Array> projected_back{};
  /// b - Ax
  std::optional<Array> residual{};
  /// x, unless it is the signal itself.
  std::optional<Array> coefficients{};
};

/// What was observed, what was recovered, and the errors.
void add_signal_figures(Page& page, const Signals& signals);

/// a - b, in double precision, with a column for each of a's.
Array difference_of(const Array& a, const Array& b);

}  // namespace sparsop::detail::report
