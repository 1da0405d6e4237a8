// The reference solution of a benchmark, and the one test that every solver's x must pass.
#pragma once

#include <sparsop/sparco/benchmark/benchmark.hpp>

namespace sparsop::sparco::detail {

/// A result of either field.
struct Solved {
  SparseOutcome outcome;
  Array x;
  Array y;
  Array u;
};

class Referee {
 public:
  /// Both must outlive it.
  Referee(const AnyProblem& problem, const BenchmarkOptions& options);

  const AnyProblem& problem() const { return problem_; }
  bool is_complex() const;
  double tolerance() const { return options_.stop.tolerance.value_or(default_tolerance); }
  bool is_interrupted() const { return is_interrupted_; }

  /// Runs a solver with the problem's gauge and the benchmark's budgets.
  Solved solve(const std::string& label, SolveOptions options);

  /// Comes before all that follows.
  Reference find_reference(bool must_convert);
  const Reference& reference() const { return reference_; }

  /// Whether an x with these measures is optimal under sigma, against the reference's bound.
  bool passes(double residual_norm, double gauge_value) const;
  /// The least tolerance at which it would be.
  double error_of(double residual_norm, double gauge_value) const;
  /// The same test with fresh products, against that bound or the solver's own.
  Certificate judge(const Solved& solved) const;
  double distance_to(const Array& x) const;

 private:
  Solved solve_penalized(double lambda, const Array& start);
  void match_lambda_to_sigma();
  void adopt(Solved solved, double sigma);
  Certificate certificate_of(const Array& x, const Solved& dual, double sigma) const;

  const AnyProblem& problem_;
  const BenchmarkOptions& options_;
  double norm_b_;
  bool is_interrupted_ = false;
  Reference reference_;
  Solved best_;
};

}  // namespace sparsop::sparco::detail
