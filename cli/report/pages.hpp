// The pages of --report.
#pragma once

#include <filesystem>

#include <sparsop/solvers/methods/pareto/curve.hpp>

#include "bench_rows.hpp"
#include "measurements.hpp"
#include "signal.hpp"

namespace sparsop::cli {

bool is_page(const std::filesystem::path& path);
/// None, or the one of --report. Refuses a name that is not a page's.
std::vector<std::filesystem::path> report_path(const SolveArguments& arguments);

/// What was solved, and how.
struct Solving {
  const Target& target;
  const Measurements& data;
  const SolveOptions& options;
};

/// The outcome must have its history. The Newton steps are drawn from that of the curve.
std::string solve_page(const Solving& solving, const SparseOutcome& outcome, const Array& x,
                       const Signal& signal, const ParetoCurve& curve);
std::string pareto_page(const Solving& solving, const ParetoCurve& curve, const Table& points);
std::string bench_page(const BenchResults& results);

}  // namespace sparsop::cli
