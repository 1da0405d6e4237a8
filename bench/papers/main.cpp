// bench_papers [TABLE...] [--size N] [--seed N] [--solver NAME]...
#include <algorithm>
#include <cstdio>

#include <sparsop/base/text.hpp>

#include "tables.hpp"

namespace sparsop::bench {
namespace {

struct Experiment {
  std::string name;
  void (*run)(const Settings&);
};

Index whole_number(const std::string& option, const std::string& text, Index lowest) {
  const std::vector<ParameterInfo> declared{{option, {}, ""}};
  return ParameterReader("papers", declared, {{option, text}}).integer(option, lowest);
}

void run_experiments(const std::vector<std::string>& words) {
  const std::vector<Experiment> all{
      {"parnes-1", parnes_table_1},       {"parnes-3", parnes_table_3},
      {"nesta-4.2", nesta_table_4_2},     {"proximity", proximity_experiment},
      {"thesis-7.1", thesis_table_7_1},   {"thesis-7.2", thesis_table_7_2},
      {"thesis-7.9", thesis_table_7_9},   {"thesis-7.11", thesis_table_7_11},
      {"thesis-7.13", thesis_table_7_13}, {"completion", large_completion}};
  Settings settings;
  std::vector<Experiment> chosen;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const std::string& name = *word;
    if (name == "--size" || name == "--seed" || name == "--solver") {
      require(++word != words.end(), "{} needs a value", name);
      if (name == "--size") settings.size = whole_number(name, *word, 1024);
      if (name == "--seed") settings.seed = whole_number(name, *word, 0);
      if (name == "--solver") settings.solvers.push_back(*word);
      continue;
    }
    const auto found = std::ranges::find(all, name, &Experiment::name);
    if (found == all.end()) detail::fail_unknown("table", name, detail::names_of(all));
    chosen.push_back(*found);
  }
  for (const Experiment& experiment : chosen.empty() ? all : chosen) {
    fmt::print("{}\n\n", experiment.name);
    experiment.run(settings);
    fmt::print("\n");
  }
}

}  // namespace

bool Settings::wants(const std::string& solver) const {
  return solvers.empty() || std::ranges::count(solvers, solver) > 0;
}

void print_row(const std::vector<std::string>& cells) {
  fmt::print("| {} |\n", detail::joined(cells, " | "));
  static_cast<void>(std::fflush(stdout));
}

void print_heading(const std::vector<std::string>& cells) {
  print_row(cells);
  fmt::print("|{}|\n", detail::joined(std::vector<std::string>(cells.size(), "---"), "|"));
}

std::string beside(double ours, double published) {
  const bool is_far = ours > 2 * published || published > 2 * ours;
  return fmt::format("{} ({}){}", ours, published, is_far ? " *" : "");
}

}  // namespace sparsop::bench

int main(int argc, char** argv) {
  try {
    sparsop::bench::run_experiments({argv + 1, argv + argc});
  } catch (const sparsop::Error& error) {
    fmt::print(stderr, "papers: {}\n", error.what());
    return 2;
  }
}
