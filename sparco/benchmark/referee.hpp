// The reference solution of a benchmark, and the one test that every solver's x must pass.
#pragma once

#include <sparsop/sparco/benchmark/spotter.hpp>

namespace sparsop::sparco::detail {

/// A solver's result, real or complex.
struct Solved {
  SparseOutcome outcome;
  Array x;
  Array y;
  Array u;
};

class Referee : public Supervisor {
 public:
  /// The problem and the options must outlive the referee.
  Referee(const AnyProblem& problem, const BenchmarkOptions& options);

  const AnyProblem& problem() const { return problem_; }
  bool is_complex() const;

  /// Runs a solver with the problem's gauge and the benchmark's budgets.
  Solved solve(const std::string& label, SolveOptions options);

  /// Call this before any of the members below.
  Reference find_reference(bool must_convert);
  const Reference& reference() const { return reference_; }

  /// Whether an x with these measures is optimal under sigma, against the reference's bound.
  bool passes(double residual_norm, double gauge_value) const;
  /// The least tolerance at which such an x would pass.
  double error_of(double residual_norm, double gauge_value) const;
  /// Both of those for x itself, with fresh products.
  Sighting sight(const Array& x) const;
  /// Tests a solver's x with fresh products, against the reference's bound or the solver's own.
  Certificate judge(const Solved& solved) const;
  double distance_to(const Array& x) const { return distance_between(x, best_.x); }

 private:
  Solved solve_penalized(double lambda, const Array& start);
  void match_lambda_to_sigma();
  void adopt(Solved solved, double sigma);
  Certificate certificate_of(const Array& x, const Solved& dual, double sigma) const;

  const AnyProblem& problem_;
  double norm_b_;
  Reference reference_;
  Solved best_;
};

}  // namespace sparsop::sparco::detail
