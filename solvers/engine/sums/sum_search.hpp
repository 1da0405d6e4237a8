// All that a method for sums is given. Its own file holds the algorithm and nothing else.
#pragma once

#include <sparsop/solvers/engine/sums/error_estimate.hpp>
#include <sparsop/solvers/engine/sums/sum_incumbent.hpp>
#include <sparsop/solvers/engine/sums/sum_options.hpp>
#include <sparsop/solvers/engine/sums/sum_progress.hpp>

namespace sparsop::detail {

/// A sum, the best answer to it so far, and the course of an iterative method:
///
///     while (search.proceeds()) {
///       ...  // Move search.now.
///       search.finish_iteration();
///     }
///
/// Every few iterations it reviews the iterate: it offers its x, seeks a bound if one could close
/// the gap, and ends a run that is done or is getting nowhere.
class SumSearch {
 public:
  SumSearch(std::string solver, const terms::Sum& problem, const SumLayout& layout,
            const MinimizeOptions& options);

  Run run;
  WorkSum sum;
  SumIncumbent best;
  SumIterate now;
  /// Whether the user gave the x that `now` starts with.
  bool has_given_x = false;
  /// Whether the prox of a term is no true one, so that only a fixed point is sought.
  bool has_denoiser = false;

  /// Checks the terms, offers 0 and any given point, and puts that point in `now`.
  void start(const MinimizeOptions& options);
  bool proceeds() { return run.budget.affords_iteration(2); }
  void finish_iteration();
  /// The estimated error at the last review, in the terms of the tolerance.
  double error() const { return error_; }
  /// For `auto`. The work on bounds is then reported as a phase of its own.
  void begin_phase(std::string_view name);

  SumAnswer take_answer();

 private:
  SumPoint measured(WorkVector x, TermVectors Kx);
  /// Offers x within its bounds, and a sparse point near it. Returns the one that is preferred.
  SumPoint offer_points();
  void report_iteration();
  void review();
  double error_of_best(const SumPoint& point);
  void end_if_settled(const SumPoint& point);
  void seek_bound();
  void seek_ray();
  void end_if_separated(const SumPoint& point);

  bool wants_proof_;
  ErrorEstimate estimate_{sum};
  SumProgress progress_{sum, best};
  double error_ = unlimited;
  std::string phase_;
  /// The largest finite objective of any point.
  double largest_objective_ = 0;
  /// The x of the last review, where there is a denoiser.
  WorkVector reviewed_x_;

  // Counts of iterations.
  Index reviewed_ = 0;
  Index next_repair_ = 0;
  Index next_doubling_ = 50;
  Index next_ray_ = 100;

  bool has_settled_for_less_ = false;
  double infeasibility_at_ray_ = unlimited;
};

}  // namespace sparsop::detail
