#pragma once

#include <optional>
#include <string>

#include <sparsop/base/parameters.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop {

struct MinimizeOptions {
  /// A starting point. It also gives the shape of x, if no term does.
  std::optional<Array> x0{};
  /// An earlier result, to resume from its x and duals. It takes the place of x0.
  std::optional<Start> start{};
  Stopping stop{};
  Monitor monitor{};
  /// A name from list_sum_solvers(), and that solver's own parameters. One gauge with least squares
  /// also takes the names of list_solvers().
  std::string solver = "auto";
  Parameters parameters{};
};

}  // namespace sparsop
