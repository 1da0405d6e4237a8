#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sparsop/operators/leaves/diagonal.hpp>

namespace sparsop {

/// A symmetric taper of n points, such as "hann" or "kaiser"; case is ignored. `alpha` is the
/// parameter of the families that have one. A single point is 1.
Vector<double> window_values(Index n, std::string_view family, std::optional<double> alpha = {});

/// diag(window_values(n, family, alpha))
Diagonal<double> window(Index n, std::string_view family, std::optional<double> alpha = {});

/// Every family's names, in lower case.
std::vector<std::string> window_families();

}  // namespace sparsop
