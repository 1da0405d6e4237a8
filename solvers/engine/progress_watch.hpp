#pragma once

#include <sparsop/solvers/engine/incumbent.hpp>
#include <sparsop/solvers/engine/work_problem.hpp>

namespace sparsop::detail {

/// Tells from the course of the two bounds when a run is getting nowhere. Ask each question once
/// after every iteration.
class ProgressWatch {
 public:
  ProgressWatch(const WorkProblem& problem, const Incumbent& best)
      : problem_(problem), best_(best), at_last_progress_(best.certificate()) {}

  bool diverges();
  /// Whether it looks as if no x fitted within sigma.
  bool seems_infeasible();
  bool has_stalled();
  /// Whether the error in the objective seems to be within the tolerance.
  bool has_settled(double bias);

 private:
  /// The iterations for which a run may seem stuck before that means anything.
  static constexpr Index short_wait = 500;

  const WorkProblem& problem_;
  const Incumbent& best_;
  double first_residual_ = 0;
  /// The residual is compared with that of half as many iterations ago.
  Index next_comparison_ = short_wait;
  double earlier_residual_ = std::numeric_limits<double>::infinity();
  Certificate at_last_progress_;
  Index last_progress_ = 0;
  /// The best pair at two earlier iterations, and the later of those.
  Certificate older_;
  Certificate newer_;
  Index newer_iteration_ = 0;
};

}  // namespace sparsop::detail
