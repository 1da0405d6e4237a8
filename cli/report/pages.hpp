// The facts of a command's run, as the pages of --report take them.
#pragma once

#include <filesystem>

#include <sparsop/report/run_pages.hpp>

#include "bench_rows.hpp"
#include "measurements.hpp"
#include "signal.hpp"

namespace sparsop::cli {

/// The path of --report, or no path. Refuses a name that is not that of an HTML page.
std::vector<std::filesystem::path> report_path(const SolveArguments& arguments);

/// What was solved, and how.
struct Solving {
  const Target& target;
  const Measurements& data;
  const SolveOptions& options;
};

report::Subject subject_of(const Target& target, const Measurements& data);
report::Subject subject_of(const Solving& solving);
report::Signals signals_of(const Target& target, const Measurements& data, const Signal& signal,
                           const Array& x);

std::string bench_page(const BenchResults& results);

}  // namespace sparsop::cli
