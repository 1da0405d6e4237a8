// The results of a benchmark, as a table, CSV and JSON.
#pragma once

#include <sparsop/sparco/benchmark/benchmark.hpp>

#include "printing.hpp"

namespace sparsop::cli {

struct BenchedProblem {
  std::string name;
  /// Absent if the problem could not be loaded, and for --op.
  std::optional<sparco::Origin> origin{};
  sparco::Comparison comparison{};

  /// The name, marked if the data is a stand-in.
  std::string label() const;
};

struct BenchResults {
  std::vector<std::string> solvers;
  Stopping stop;
  std::vector<BenchedProblem> problems{};

  double tolerance() const { return stop.tolerance.value_or(default_tolerance); }
  /// Whether any problem was posed as a sum of terms.
  bool has_sums() const;
};

/// An object for each row.
Json bench_json(const BenchResults& results);
std::string bench_csv(const BenchResults& results);
/// With a heading row. The last column is a note.
Table bench_table(const BenchResults& results);
/// A line for each solver: how many problems it solved, and its cost beside the others'.
Table bench_summary(const BenchResults& results);
/// What a reader of the table and the summary must know, a sentence each.
std::vector<std::string> bench_remarks(const BenchResults& results);

}  // namespace sparsop::cli
