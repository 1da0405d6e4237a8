// What the examples on pictures share: a test picture, a blur, and the check of a result.
#pragma once

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>
#include <sparsop/sparco/sparco.hpp>

namespace example {

inline constexpr sparsop::Index side = 256;
inline const sparsop::Shape shape{side, side};

/// The phantom of Shepp and Logan, from 0 to 1, column by column.
inline Eigen::VectorXd phantom() {
  return sparsop::sparco::load_any("phantom1", {.parameters = {{"n", side}}})
      .signal.vector<sparsop::Complex>()
      .real()
      .cwiseMax(0);
}

/// A Gaussian blur with a standard deviation of two pixels.
inline sparsop::Operator blur() {
  const Eigen::VectorXd bell = (-Eigen::ArrayXd::LinSpaced(13, -3, 3).square() / 2).exp();
  const Eigen::MatrixXd kernel = bell * bell.transpose() / (bell.sum() * bell.sum());
  return sparsop::convolutionn(shape, kernel, {.mode = sparsop::ConvolutionMode::same});
}

/// Minimises the sum to 1e-3, with a proof and then without. Returns the program's exit code: 0 if
/// both succeed, and x is within the allowed share of the truth.
inline int restore(const sparsop::terms::Sum& problem, const Eigen::VectorXd& truth,
                   double allowed) {
  constexpr double tolerance = 1e-3;
  const auto proved = sparsop::minimize(problem, {.stop = {.tolerance = tolerance}});
  const auto rough = sparsop::minimize(problem, {.stop = {.tolerance = tolerance, .proof = false}});
  const double error = (proved.x.vector<sparsop::Complex>() - truth).norm() / truth.norm();
  const double excess = (rough.objective / proved.dual_objective) - 1;
  fmt::print(
      "{}\n{}\nrelative error: {:.3f}\nwithout a proof: {} products, {:.1e} above the bound\n",
      problem.name(), proved.summary(), error, rough.products, excess);
  const bool is_good = proved.status == sparsop::Status::optimal && error < allowed;
  return is_good && rough.converged() && excess < 3 * tolerance ? 0 : 1;
}

}  // namespace example
