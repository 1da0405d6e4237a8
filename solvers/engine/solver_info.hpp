#pragma once

#include <string>
#include <vector>

#include <sparsop/base/parameters.hpp>

namespace sparsop {

struct SolverInfo {
  std::string name;
  std::string summary{};
  /// Among sigma, tau and lambda.
  std::vector<std::string> formulations{};
  /// Among l1, nonneg, group, joint, nuclear and tv.
  std::vector<std::string> norms{};
  /// What else it takes, among complex (data), weights, signs, analysis and custom (gauges).
  std::vector<std::string> features{};
  /// Whether it minimises the formulation's objective, as a greedy or reweighted method does not.
  bool is_convex = true;
  std::vector<ParameterInfo> parameters{};
};

std::vector<SolverInfo> list_solvers();

}  // namespace sparsop
