// Chapter 7 of E. van den Berg, Convex optimization for generalized sparse recovery, 2009.
#include <sparsop/solvers/objective/gauges/nuclear_norm.hpp>

#include "problems.hpp"

namespace sparsop::bench {
namespace {

/// What the thesis reports of a solver: its products or SVDs, and its largest error in an entry.
struct Published {
  double work = 0;
  double error = 0;
};

/// One table: a row for each problem, and a column for each solver.
class ThesisTable {
 public:
  ThesisTable(const Settings& settings, std::vector<std::string> solvers)
      : settings_(settings), solvers_(std::move(solvers)) {
    std::vector<std::string> cells{"Problem"};
    cells.insert(cells.end(), solvers_.begin(), solvers_.end());
    print_heading(cells);
  }

  /// A solver that the thesis did not run has no work. With a nuclear norm, the work is its SVDs.
  void add(const std::string& name, const std::vector<Published>& published) const {
    const Instance instance = sparco::load_any(name, {.seed = settings_.seed});
    // Noisy problems are judged against a tight solve, which also gives the matching lambda.
    const bool is_exact = instance.sigma == 0;
    const Solved best =
        is_exact ? Solved()
                 : solve_instance(instance, {.stop = {.tolerance = 1e-9}, .solver = "spg-tight"});
    const Vector<Complex> truth = is_exact ? x0_of(instance).vector<Complex>() : best.x;
    const auto* nuclear = instance.gauge.get_if<NuclearNorm>();
    const auto svds = [&] {
      return static_cast<double>(nuclear != nullptr ? nuclear->work().thresholdings : 0);
    };

    std::vector<std::string> cells{
        name + (instance.origin == sparco::Origin::stand_in ? " (stand-in)" : "")};
    for (std::size_t i = 0; i < solvers_.size(); ++i) {
      if (published.at(i).work == 0 || !settings_.wants(solvers_[i])) {
        cells.emplace_back();
        continue;
      }
      const double svds_before = svds();
      SolveOptions options = options_for(solvers_[i], best.multiplier);
      // Exact completion near its limit is too slow to prove, so it gets the thesis's SVDs.
      if (nuclear != nullptr && is_exact) {
        options.monitor.callback = [&](const Progress&) {
          return svds() - svds_before < published[i].work;
        };
      }
      const Solved solved = solve_instance(instance, options);
      cells.push_back(fmt::format(
          "{}{}<br>{:.0e} ({:.0e})",
          beside(nuclear != nullptr ? svds() - svds_before : solved.products, published[i].work),
          solved.status == Status::optimal ? "" : fmt::format(" `{}`", solved.status),
          largest_difference(solved.x, truth), published[i].error));
    }
    print_row(cells);
  }

 private:
  static SolveOptions options_for(const std::string& solver, double lambda) {
    SolveOptions options{.stop = {.max_products = 200'000}, .solver = solver};
    if (solver == "fista" || solver == "sparsa") options.lambda = lambda;
    if (solver == "fista") {
      options.stop.tolerance = 1e-6;
      options.parameters = {{"restart", "none"}};
    }
    return options;
  }

  const Settings& settings_;
  std::vector<std::string> solvers_;
};

}  // namespace

void thesis_table_7_1(const Settings& settings) {
  const ThesisTable table(settings, {"spgl1", "spg-tight", "pqn", "homotopy", "bregman", "nesta"});
  table.add("sgnspike",
            {{61, 7.2e-5}, {114, 4.4e-6}, {82, 2.1e-5}, {49, 5.6e-6}, {301, 6.9e-6}, {}});
  table.add("zsgnspike", {{59, 1.1e-4}, {110, 8.4e-6}, {324, 5.8e-5}, {}, {}, {}});
  table.add("dcthdr",
            {{304, 1e-4}, {276, 3.9e-2}, {188, 7.9e-2}, {735, 9.2e-6}, {1334, 1e-6}, {824, 0.26}});
  table.add("angiogram", {{101, 2e-5}, {202, 9.9e-6}, {328, 1.6e-4}, {}, {}, {}});
  table.add("jitter", {{39, 1.6e-4}, {74, 6.1e-5}, {64, 4.7e-5}, {}, {163, 3.6e-8}, {620, 5e-6}});
  table.add("blkheavi", {{3789, 0.15}, {41037, 1.9e-5}, {10161, 3.3e-5}, {}, {2054, 3.7}, {}});
}

void thesis_table_7_2(const Settings& settings) {
  const ThesisTable table(settings, {"spgl1", "spg-tight", "pqn", "homotopy", "bregman"});
  table.add("coherent-0",
            {{307, 2.4e-6}, {680, 9e-8}, {304, 6.8e-8}, {224, 3.6e-9}, {1267, 2.5e-6}});
  table.add("coherent-0.2",
            {{1535, 1.6e-6}, {2896, 1.4e-7}, {2408, 1.3e-7}, {229, 5.5e-9}, {1545, 7.3e-6}});
  table.add("coherent-0.4",
            {{6385, 7.8e-3}, {10529, 2.6e-7}, {11224, 8e-7}, {253, 1e-8}, {3949, 4.1e-3}});
  table.add("coherent-0.6",
            {{6810, 0.11}, {44236, 3e-8}, {20162, 2.8e-6}, {269, 2.3e-8}, {2052, 0.38}});
  table.add("coherent-0.8",
            {{1597, 1.2}, {64201, 6.9e-5}, {46065, 7.1e-5}, {333, 9.1e-8}, {2052, 2.3}});
}

void thesis_table_7_9(const Settings& settings) {
  const ThesisTable table(settings, {"spgl1", "spg-tight", "pqn", "sparsa", "fista"});
  table.add("mmv1a", {{345, 5.9e-5}, {1055, 5.2e-7}, {900, 4.8e-7}, {580, 1.2e-2}, {3221, 4e-8}});
  table.add("mmv1d", {{305, 7.6e-5}, {1185, 1.7e-7}, {995, 1.8e-7}, {950, 3.9e-3}, {3891, 7.1e-8}});
  table.add("mmv1e",
            {{530, 4.7e-4}, {2670, 3.5e-6}, {2270, 3.5e-6}, {1580, 4.1e-3}, {8372, 4.7e-8}});
  table.add("mmv1f", {{312, 7.9e-4}, {1392, 1.3e-6}, {1002, 1.3e-6}, {990, 2.7e-4}, {5515, 5e-8}});
  table.add("telescope",
            {{604, 0.24}, {16418, 2.4e-6}, {106842, 8.1e-6}, {340, 0.68}, {19740, 2.3e-5}});
}

void thesis_table_7_11(const Settings& settings) {
  const ThesisTable table(settings, {"spgl1", "spg-tight", "pqn", "fista"});
  table.add("nonnegn01", {{71, 1.2e-4}, {153, 7.1e-6}, {120, 4.5e-6}, {335, 3.8e-9}});
  table.add("nonnegn02", {{1052, 0.13}, {4158, 0.1}, {1350, 0.11}, {20011, 1.4e-3}});
  table.add("nonnegn03", {{190, 2.6e-5}, {246, 2.1e-5}, {190, 2.9e-4}, {2283, 3.4e-9}});
  table.add("nonnegn04", {{1273, 9.7e-3}, {2287, 7.9e-3}, {900, 1.2e-2}, {20011, 1.2e-5}});
  table.add("nonnegn05", {{51, 1.2e-4}, {101, 5.1e-4}, {470, 4e-5}, {1789, 1.3e-9}});
  table.add("nonnegn06", {{241, 8.4e-3}, {624, 6e-4}, {676, 2.5e-3}, {10963, 1.8e-6}});
  table.add("massspec", {{2172, 3.8e-2}, {30070, 1.2e-5}, {30975, 2.4e-3}, {20023, 4.2e-5}});
}

void thesis_table_7_13(const Settings& settings) {
  const ThesisTable table(settings, {"spgl1", "spg-tight", "pqn", "fista"});
  table.add("nucnorm02", {{540, 0.35}, {524, 0.32}, {2554, 0.33}, {}});
  table.add("nucnorm04", {{1074, 18}, {2778, 2.8}, {20033, 7.9}, {}});
  table.add("nucnorm05", {{1259, 19}, {2106, 5.5}, {13132, 8.8}, {}});
  table.add("nucnormn02", {{110, 0.3}, {519, 5.5e-3}, {2058, 1.1e-2}, {538, 8.9e-6}});
  table.add("nucnormn04", {{138, 3.8}, {679, 6.1e-2}, {5490, 0.32}, {1319, 1.8e-4}});
  table.add("nucnormn06", {{51, 1.3}, {134, 4.7e-3}, {833, 6.1e-2}, {235, 1.9e-3}});
}

void large_completion(const Settings& settings) {
  print_heading({"Solver", "Status", "Relative error", "Iterations", "Partial SVDs", "Full SVDs",
                 "Last iteration with a full SVD", "Seconds"});
  Instance instance = sparco::load_any("nucnorm05", {{{"n", 1000}, {"rank", 10}}, settings.seed});
  for (const char* solver : {"auto", "spgl1"}) {
    if (!settings.wants(solver)) continue;
    const NuclearNorm gauge(1000, 1000);
    instance.gauge = gauge;
    Index full_svds = 0;
    Index last_full = 0;
    const auto watch = [&](const Progress& now) {
      if (std::exchange(full_svds, gauge.work().full_svds) != gauge.work().full_svds)
        last_full = now.iteration;
      return true;
    };
    const Solved solved = solve_instance(instance, {.monitor = {watch}, .solver = solver});
    const Vector<Complex> truth = x0_of(instance).vector<Complex>();
    print_row({solver, std::string(to_string(solved.status)),
               fmt::format("{:.1e}", (solved.x - truth).norm() / truth.norm()),
               std::to_string(solved.iterations), std::to_string(gauge.work().partial_svds),
               std::to_string(full_svds), std::to_string(last_full),
               fmt::format("{:.1f}", solved.seconds)});
  }
}

}  // namespace sparsop::bench
