// Solvers side by side on one problem, each taken to the same accuracy.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <sparsop/solvers/objective/certificates/formulation.hpp>
#include <sparsop/sparco/problem.hpp>

namespace sparsop::sparco {

struct Contestant {
  /// A name from list_solvers() or list_sum_solvers(), and that solver's own parameters.
  std::string solver;
  Parameters parameters{};

  /// "fista", or "fista:restart=none".
  std::string label() const;
};

/// Sigma over |b| for a problem without noise, when a solver cannot take sigma = 0.
inline constexpr double converted_misfit = 1e-3;

struct BenchmarkOptions {
  /// At most one of these, in place of the problem's own formulation or its sum.
  std::optional<double> sigma{};
  std::optional<double> tau{};
  std::optional<double> lambda{};
  /// Sigma as a share of |b|.
  std::optional<double> misfit{};
  /// The shared tolerance, and the budgets of each run.
  Stopping stop{};
  /// Called at each iteration, with a contestant's label or "reference". Returning false ends the
  /// benchmark.
  std::function<bool(const std::string& run, const Progress&)> callback{};
  /// Asked between products, as Monitor::is_interrupted is. Returning true ends the benchmark too.
  std::function<bool()> is_interrupted{};

  /// `stop`, with ten seconds if it has no budget.
  Stopping budgeted() const;
};

/// The one problem that all are judged on, in its three formulations. A sum has only the bound
/// and is_accurate.
struct Reference {
  double sigma = 0;
  double tau = 0;
  double lambda = 0;
  /// The proven lower bound on k(x) under sigma, or on the sum.
  double bound = 0;
  /// Whether the reference's own x is optimal at the tolerance. If not, tau and lambda may not
  /// match sigma, and a solver may have to prove a better bound.
  bool is_accurate = false;
  /// The problem has sigma = 0, which a solver cannot take, so converted_misfit applies.
  bool is_relaxed = false;
};

/// How far a run had come. The error is the least tolerance at which a point so far would pass.
struct Milestone {
  double products = 0;
  double error = 0;
};

struct BenchmarkRow {
  std::string solver;
  /// A Status in words, where `optimal` means that x passed the shared test; or `unsupported`, or
  /// `error`.
  std::string status{};
  std::string message{};
  /// What the solver was given: sigma, tau, lambda or sum.
  std::string formulation{};
  /// Absent if it did not run. The solver's own report, and the shared test of its x. For a sum
  /// they hold the members that a SumResult and a SumCertificate have too.
  std::optional<SparseOutcome> outcome{};
  Certificate certificate{};
  /// The largest difference in an entry from the reference's x.
  double distance = 0;
  std::vector<Milestone> milestones{};

  bool is_solved() const { return status == "optimal"; }
};

struct Comparison {
  /// Absent if no solver takes the problem, or if solving for it failed.
  std::optional<Reference> reference{};
  /// One row for each contestant that ran before any interruption.
  std::vector<BenchmarkRow> rows{};
  bool is_interrupted = false;
  /// The solvers were given the problem's sum of terms.
  bool is_of_sum = false;
};

/// Throws an Error if a solver or one of its parameters is unknown, or the options are bad.
void check_benchmark(const std::vector<Contestant>& contestants, const BenchmarkOptions& options);

/// Finds a sigma, tau and lambda with one solution, and gives each solver the first that it takes.
/// A run ends at its first x that is optimal under sigma. A solver that fails gives a row, and the
/// others go on. A problem with a sum is posed as that sum, unless the options give a formulation.
Comparison benchmark(const AnyProblem& problem, const std::vector<Contestant>& contestants,
                     const BenchmarkOptions& options = {});

}  // namespace sparsop::sparco
