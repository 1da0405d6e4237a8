// The pages of --report.
#pragma once

#include <filesystem>

#include <sparsop/solvers/methods/pareto/curve.hpp>

#include "bench_rows.hpp"
#include "measurements.hpp"
#include "signal.hpp"

namespace sparsop::cli {

bool is_page(const std::filesystem::path& path);
/// The path of --report, or no path. Refuses a name that is not that of an HTML page.
std::vector<std::filesystem::path> report_path(const SolveArguments& arguments);

/// What was solved, and how.
struct Solving {
  const Target& target;
  const Measurements& data;
  const SolveOptions& options;
};

/// The outcome must have its history. The Newton steps are drawn from the curve's history.
std::string solve_page(const Solving& solving, const SparseOutcome& outcome, const Array& x,
                       const Signal& signal, const ParetoCurve& curve);
std::string pareto_page(const Solving& solving, const ParetoCurve& curve, const Table& points);
std::string bench_page(const BenchResults& results);

}  // namespace sparsop::cli
