// The published experiments, on regenerated data. Each prints a Markdown table in which the paper's
// figure stands in brackets after ours.
#pragma once

#include <string>
#include <vector>

#include <sparsop/base/random.hpp>
#include <sparsop/solvers/solve.hpp>

namespace sparsop::bench {

struct Settings {
  /// n for the experiments on a large partial DCT. Their counts depend little on it.
  Index size = 262'144;
  std::uint64_t seed = 0;
  /// If not empty, the solvers whose rows to print.
  std::vector<std::string> solvers{};

  bool wants(const std::string& solver) const;
};

void parnes_table_1(const Settings& settings);
void parnes_table_3(const Settings& settings);
void nesta_table_4_2(const Settings& settings);
void proximity_experiment(const Settings& settings);
void thesis_table_7_1(const Settings& settings);
void thesis_table_7_2(const Settings& settings);
void thesis_table_7_9(const Settings& settings);
void thesis_table_7_11(const Settings& settings);
void thesis_table_7_13(const Settings& settings);
void large_completion(const Settings& settings);

void print_heading(const std::vector<std::string>& cells);
void print_row(const std::vector<std::string>& cells);
/// "ours (published)", with a * where one is more than twice the other.
std::string beside(double ours, double published);

}  // namespace sparsop::bench
