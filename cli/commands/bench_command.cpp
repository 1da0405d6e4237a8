#include <algorithm>
#include <sstream>

#include <sparsop/base/text.hpp>
#include <sparsop/io/files.hpp>
#include <sparsop/operators/leaves/constant.hpp>

#include "bench_rows.hpp"
#include "gauge_choice.hpp"
#include "measurements.hpp"
#include "report/pages.hpp"

namespace sparsop::cli {
namespace {

/// NAME or NAME:KEY=VALUE:KEY=VALUE
sparco::Contestant parse_contestant(const std::string& text) {
  if (std::ranges::count(list_solvers(), text, &SolverInfo::name) > 0) return {text};
  std::istringstream words(text);
  std::string name;
  std::getline(words, name, ':');
  std::vector<std::string> pairs;
  for (std::string pair; std::getline(words, pair, ':');) pairs.push_back(pair);
  return {name, parse_pairs("--solvers, after a colon,", pairs)};
}

/// --solvers has been cut at every comma. But in a parameter's value, a comma before a space
/// belongs to the value: "auto:without=homotopy, interior point,fista" names two solvers.
std::vector<std::string> rejoin_values(const std::vector<std::string>& pieces) {
  std::vector<std::string> texts;
  for (const std::string& piece : pieces) {
    if (piece.starts_with(' ') && !texts.empty() && texts.back().find('=') != std::string::npos) {
      texts.back() += ',' + piece;
    } else {
      texts.push_back(piece);
    }
  }
  return texts;
}

/// Problems by name or number, by their set, or `all`. Each comes once.
std::vector<sparco::ProblemInfo> expand_problems(const std::vector<std::string>& words) {
  const std::vector<sparco::ProblemInfo> known = sparco::list_problems();
  std::vector<sparco::ProblemInfo> chosen;
  const auto choose = [&](const sparco::ProblemInfo& info) {
    if (std::ranges::count(chosen, info.name, &sparco::ProblemInfo::name) == 0)
      chosen.push_back(info);
  };
  for (const std::string& word : words) {
    const auto is_meant = [&](const sparco::ProblemInfo& info) {
      return word == "all" || word == info.set;
    };
    if (std::ranges::count(known, word, &sparco::ProblemInfo::name) > 0 ||
        std::ranges::none_of(known, is_meant)) {
      choose(sparco::problem_info(word));
      continue;
    }
    for (const sparco::ProblemInfo& info : known) {
      if (is_meant(info)) choose(info);
    }
  }
  return chosen;
}

/// A problem to run, which is built only when its turn comes.
struct Entry {
  std::string name;
  std::function<sparco::AnyProblem()> load;
  bool has_origin = true;
  bool is_in_sums = false;
};

bool chooses_gauge(const GaugeArguments& given) {
  return !given.norm.empty() || !given.options.empty() || given.groups || given.weights ||
         given.signs || given.analysis;
}

Entry own_problem(const Arguments& arguments) {
  require(arguments.bench.problems.empty(), "give either problems or --op, not both");
  const Target target = load_for_solver(arguments);
  const Measurements data(arguments.solve, target);
  sparco::AnyProblem problem{{.M = target.A,
                              .B = eye(target.A.cols()),
                              .A = target.A,
                              .gauge = choose_gauge(arguments, target, data.count()),
                              .vectors = data.count()},
                             data.b()};
  return {detail::short_name(target.A), [kept = std::move(problem)] { return kept; }, false};
}

/// Each problem takes the --set values that it has a parameter for.
std::vector<Entry> named_problems(const Arguments& arguments) {
  require(!arguments.solve.b, "--b needs --op");
  require(arguments.target.bindings.empty() || arguments.gauge.analysis,
          "--let applies to --op, not to a problem");
  const std::vector<std::string>& words = arguments.bench.problems;
  const sparco::LoadOptions all = load_options(arguments.target);
  Parameters unused = all.parameters;
  std::vector<Entry> entries;
  for (const sparco::ProblemInfo& info :
       expand_problems(words.empty() ? std::vector<std::string>{"sparco"} : words)) {
    sparco::LoadOptions options = all;
    std::erase_if(options.parameters, [&](const auto& pair) {
      return std::ranges::count(info.parameters, pair.first, &ParameterInfo::name) == 0;
    });
    for (const auto& pair : options.parameters) unused.erase(pair.first);
    entries.push_back({info.name,
                       [&arguments, name = info.name, options] {
                         sparco::AnyProblem problem = sparco::load_any(name, options);
                         problem.gauge =
                             choose_gauge(arguments, {problem.A, problem}, problem.vectors);
                         if (chooses_gauge(arguments.gauge)) problem.sum.reset();
                         return problem;
                       },
                       true, info.set == "sums"});
  }
  if (!unused.empty())
    detail::fail("none of the problems has the parameter '{}'", unused.begin()->first);
  return entries;
}

/// The default solvers take one gauge, so for the set `sums` those for sums stand in for them.
std::vector<std::string> solver_texts(const Arguments& arguments,
                                      const std::vector<Entry>& entries) {
  const SolveArguments& given = arguments.solve;
  const bool is_reposed = given.sigma || given.tau || given.lambda || arguments.bench.misfit ||
                          chooses_gauge(arguments.gauge);
  if (!arguments.bench.solvers.empty()) return rejoin_values(arguments.bench.solvers);
  if (!is_reposed && std::ranges::all_of(entries, &Entry::is_in_sums))
    return detail::names_of(list_sum_solvers());
  return {"spgl1", "parnes", "nesta", "fista"};
}

BenchedProblem run_entry(const Entry& entry, const std::vector<sparco::Contestant>& contestants,
                         const sparco::BenchmarkOptions& options) {
  BenchedProblem benched{entry.name};
  try {
    const sparco::AnyProblem problem = entry.load();
    if (entry.has_origin) benched.origin = problem.origin;
    benched.comparison = sparco::benchmark(problem, contestants, options);
  } catch (const std::exception& error) {
    for (const sparco::Contestant& contestant : contestants) {
      benched.comparison.rows.push_back(
          {.solver = contestant.label(), .status = "error", .message = error.what()});
    }
  }
  return benched;
}

std::string bench_text(const BenchResults& results) {
  std::string text = table_text(bench_table(results)) + '\n' + table_text(bench_summary(results));
  for (const std::string& remark : bench_remarks(results)) text += remark + '\n';
  return text;
}

std::string bench_file(const std::string& path, const BenchResults& results) {
  const std::string extension = io::extension_of(path);
  if (extension == ".csv") return bench_csv(results);
  if (extension == ".json") return json_text(bench_json(results));
  if (extension == ".txt") return bench_text(results);
  require(report::is_page(path),
          "{}: unknown file format for a benchmark; the name must end in one of .csv, .json, .txt, "
          ".html",
          path);
  return bench_page(results);
}

/// Returns false if the benchmark was interrupted.
bool run_all(const Arguments& arguments, const std::vector<Entry>& entries,
             const std::vector<sparco::Contestant>& contestants, sparco::BenchmarkOptions options,
             BenchResults& results) {
  SolveWatcher watcher(arguments.bench.quiet);
  for (const Entry& entry : entries) {
    const std::string place = fmt::format("[{}/{}]", results.problems.size() + 1, entries.size());
    std::string running;
    std::string prefix;
    options.is_interrupted = SolveWatcher::is_stop_requested;
    options.callback = [&](const std::string& run, const Progress& progress) {
      if (run != running) prefix = fmt::format("{} {} {}  ", place, entry.name, running = run);
      return watcher.report(progress, prefix);
    };
    const BenchedProblem& done =
        results.problems.emplace_back(run_entry(entry, contestants, options));
    std::vector<std::string> verdicts;
    verdicts.reserve(contestants.size() + 1);
    for (const sparco::BenchmarkRow& row : done.comparison.rows)
      verdicts.push_back(row.solver + ' ' + row.status);
    if (done.comparison.is_interrupted) verdicts.emplace_back("stopped");
    watcher.erase_line();
    if (!arguments.bench.quiet)
      fmt::print(stderr, "{} {}: {}\n", place, done.label(), detail::joined(verdicts));
    if (done.comparison.is_interrupted) return false;
  }
  return true;
}

}  // namespace

ExitCode bench_command(const Arguments& arguments) {
  const SolveArguments& given = arguments.solve;
  const sparco::BenchmarkOptions options{.sigma = given.sigma,
                                         .tau = given.tau,
                                         .lambda = given.lambda,
                                         .misfit = arguments.bench.misfit,
                                         .stop = stopping_of(given)};
  const auto checked = [&](const std::vector<std::string>& texts) {
    std::vector<sparco::Contestant> all(texts.size());
    std::ranges::transform(texts, all.begin(), parse_contestant);
    sparco::check_benchmark(all, options);
    return all;
  };
  checked(solver_texts(arguments, {}));  // Before any file is read.
  const std::vector<Entry> entries =
      arguments.target.expression ? std::vector{own_problem(arguments)} : named_problems(arguments);
  const std::vector<sparco::Contestant> contestants = checked(solver_texts(arguments, entries));
  BenchResults results{.solvers = {}, .stop = options.budgeted()};
  for (const sparco::Contestant& contestant : contestants)
    results.solvers.push_back(contestant.label());

  std::vector<std::filesystem::path> paths = report_path(given);
  for (const std::string& path : arguments.bench.outputs) {
    bench_file(path, results);  // Refuses an unknown format.
    paths.emplace_back(path);
  }
  io::check_writable({}, paths);

  const bool is_complete = run_all(arguments, entries, contestants, options, results);
  // First, so that a file that cannot be written does not cost the results.
  if (arguments.json) {
    print_json(bench_json(results));
  } else {
    fmt::print("{}", arguments.bench.csv ? bench_csv(results) : bench_text(results));
  }
  std::vector<io::Output> outputs;
  outputs.reserve(paths.size());
  for (const auto& path : paths) outputs.push_back({path, bench_file(path, results)});
  io::write_files(outputs);
  return is_complete ? success : not_reached;
}

}  // namespace sparsop::cli
