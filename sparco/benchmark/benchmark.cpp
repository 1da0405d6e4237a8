#include <algorithm>

#include <sparsop/base/text.hpp>
#include <sparsop/solvers/engine/catalogue.hpp>
#include <sparsop/solvers/sum_catalogue.hpp>
#include <sparsop/sparco/benchmark/benchmark.hpp>
#include <sparsop/sparco/benchmark/referee.hpp>
#include <sparsop/sparco/benchmark/sum_referee.hpp>

namespace sparsop::sparco {
namespace {

using sparsop::detail::find_method, sparsop::detail::find_sum_method, sparsop::detail::has_method;

/// The first of sigma, tau and lambda that a solver takes, or why it takes none.
struct Entry {
  std::string formulation;
  std::string objection;
};

Entry entry_of(const Contestant& contestant, const detail::Referee& referee) {
  // A solver for sums takes any gauge, under sigma.
  if (!has_method(contestant.solver)) return {.formulation = "sigma", .objection = ""};
  const SolverInfo& info = find_method(contestant.solver).info;
  const auto takes = [&](const char* name) {
    return std::ranges::count(info.formulations, name) > 0;
  };
  SparseOptions posed{.gauge = referee.problem().gauge};
  Entry entry{.formulation = "sigma", .objection = ""};
  if (!takes("sigma")) {
    entry.formulation = takes("tau") ? "tau" : "lambda";
    (takes("tau") ? posed.tau : posed.lambda) = 1;
  }
  entry.objection = sparsop::detail::objection_to(info, posed, referee.is_complex());
  return entry;
}

BenchmarkRow run_contestant(const Contestant& contestant, const std::string& formulation,
                            detail::Referee& referee) {
  const Reference& reference = referee.reference();
  BenchmarkRow row{.solver = contestant.label(), .formulation = formulation};
  SolveOptions options{.solver = contestant.solver, .parameters = contestant.parameters};
  if (formulation == "sigma") options.sigma = reference.sigma;
  if (formulation == "tau") options.tau = reference.tau;
  if (formulation == "lambda") options.lambda = reference.lambda;
  detail::Spotter spotter(reference, referee.tolerance(),
                          [&](const Array& x) { return referee.sight(x); });
  const bool is_for_sums = !has_method(contestant.solver);
  if (is_for_sums) {
    spotter.attach(options.stop, options.monitor);
  } else {
    // Under tau or lambda, the solver's own gap is not the shared test, so it must not end the run
    // first.
    options.stop.tolerance = referee.tolerance() / (options.sigma ? 1 : 1e4);
    options.monitor.is_good_enough = [&](double residual_norm, double gauge_value) {
      return referee.passes(residual_norm, gauge_value);
    };
    options.monitor.callback = [&](const Progress& now) {
      const double error = referee.error_of(now.residual_norm, now.gauge_value);
      if (detail::is_milestone(row.milestones, error, referee.tolerance()))
        row.milestones.push_back({now.products, error});
      return true;
    };
  }

  detail::Solved solved = referee.solve(row.solver, std::move(options));
  if (is_for_sums) row.milestones = spotter.settle(solved.outcome, solved.x);
  row.outcome = solved.outcome;
  row.certificate = referee.judge(solved);
  row.distance = referee.distance_to(solved.x);
  return row;
}

/// Gives the row of a run its status, and takes its milestones to the end of the run.
void conclude(BenchmarkRow& row) {
  if (!row.outcome) return;
  const Outcome& outcome = *row.outcome;
  if (!row.milestones.empty() && row.milestones.back().products < outcome.products)
    row.milestones.push_back({outcome.products, row.milestones.back().error});
  row.status = to_string(outcome.status);
  row.message = outcome.message;
  if (row.certificate.optimal) {
    row.status = "optimal";
    row.message = "feasible, and the gap is within the tolerance";
  } else if (outcome.converged()) {
    row.status = "converged";
    row.message = fmt::format("it ended by its own rule under {}, but x fails the shared test",
                              row.formulation == "sum" ? "the sum" : row.formulation);
  }
}

/// The message of the exception that the work throws, if any.
std::optional<std::string> failure_of(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const std::bad_alloc&) {
    return "out of memory";
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "an exception of unknown type";
  }
}

/// The row that `run` makes, or else that of its failure or the reference's.
BenchmarkRow row_of(const Contestant& contestant, const std::optional<std::string>& no_reference,
                    const std::function<BenchmarkRow()>& run) {
  BenchmarkRow row{.solver = contestant.label(), .status = "error"};
  if (no_reference) {
    row.message = "the reference solve failed: " + *no_reference;
  } else if (const auto failure = failure_of([&] { row = run(); })) {
    row.message = *failure;
  }
  conclude(row);
  return row;
}

Comparison compare_on_gauge(const AnyProblem& problem, const std::vector<Contestant>& contestants,
                            const BenchmarkOptions& options) {
  detail::Referee referee(problem, options);
  std::vector<Entry> entries;
  bool must_convert = false;
  bool has_runner = false;
  for (const Contestant& contestant : contestants) {
    const Entry& entry = entries.emplace_back(entry_of(contestant, referee));
    has_runner = has_runner || entry.objection.empty();
    must_convert = must_convert || (entry.objection.empty() && entry.formulation != "sigma");
  }

  Comparison comparison;
  std::optional<std::string> no_reference;
  if (has_runner)
    no_reference = failure_of([&] { comparison.reference = referee.find_reference(must_convert); });
  for (std::size_t i = 0; i < contestants.size() && !referee.is_interrupted(); ++i) {
    const Contestant& contestant = contestants[i];
    Entry& entry = entries[i];
    if (entry.formulation == "lambda" && comparison.reference && comparison.reference->sigma == 0) {
      entry.objection = "takes lambda, and none goes with sigma = 0";
    }
    if (entry.objection.empty()) {
      comparison.rows.push_back(row_of(contestant, no_reference, [&] {
        return run_contestant(contestant, entry.formulation, referee);
      }));
    } else {
      comparison.rows.push_back({.solver = contestant.label(),
                                 .status = "unsupported",
                                 .message = contestant.solver + ' ' + entry.objection});
    }
  }
  comparison.is_interrupted = referee.is_interrupted();
  return comparison;
}

Comparison compare_on_sum(const terms::Sum& sum, const std::vector<Contestant>& contestants,
                          const BenchmarkOptions& options) {
  detail::SumReferee referee(sum, options);
  Comparison comparison{.is_of_sum = true};
  const auto no_reference = failure_of([&] { comparison.reference = referee.find_reference(); });
  for (const Contestant& contestant : contestants) {
    if (referee.is_interrupted()) break;
    comparison.rows.push_back(
        row_of(contestant, no_reference, [&] { return referee.run(contestant); }));
  }
  comparison.is_interrupted = referee.is_interrupted();
  return comparison;
}

/// A name may be that of a sparse solver and of one for sums. The parameters must then fit either.
void check_contestant(const Contestant& contestant) {
  const auto* for_sums = find_sum_method(contestant.solver);
  if (!has_method(contestant.solver)) {
    if (for_sums == nullptr) {
      std::vector<std::string> names = sparsop::detail::names_of(list_solvers());
      for (const SolverInfo& info : list_sum_solvers()) {
        if (!has_method(info.name)) names.push_back(info.name);
      }
      sparsop::detail::fail_unknown("solver", contestant.solver, names);
    }
    for_sums->settle(contestant.parameters);
    return;
  }
  if (for_sums != nullptr && !failure_of([&] { for_sums->settle(contestant.parameters); })) return;
  const sparsop::detail::Method& method = find_method(contestant.solver);
  require(method.settle || contestant.parameters.empty(), "{} has no parameters",
          contestant.solver);
  if (method.settle) method.settle(contestant.parameters);
}

}  // namespace

std::string Contestant::label() const {
  std::string text = solver;
  for (const auto& [name, value] : parameters) text += fmt::format(":{}={}", name, value.text());
  return text;
}

Stopping BenchmarkOptions::budgeted() const {
  Stopping each = stop;
  if (!stop.max_iterations && !stop.max_products && !stop.max_time) each.max_time = 10;
  return each;
}

void check_benchmark(const std::vector<Contestant>& contestants, const BenchmarkOptions& options) {
  require(!contestants.empty(), "a benchmark needs a solver");
  for (const Contestant& contestant : contestants) {
    check_contestant(contestant);
    require(std::ranges::count(contestants, contestant.label(), &Contestant::label) == 1,
            "{} is named twice", contestant.label());
  }
  sparsop::detail::Formulation::choose(options.sigma, options.tau, options.lambda);
  require(!options.misfit || !(options.sigma || options.tau || options.lambda),
          "give only one of sigma, tau, lambda and misfit");
  const double misfit = options.misfit.value_or(0);
  require(misfit >= 0 && misfit < 1, "the misfit must be at least 0 and below 1, got {}", misfit);
  sparsop::detail::check_stopping(options.stop);
}

Comparison benchmark(const AnyProblem& problem, const std::vector<Contestant>& contestants,
                     const BenchmarkOptions& options) {
  check_benchmark(contestants, options);
  const bool is_reposed = options.sigma || options.tau || options.lambda || options.misfit;
  if (problem.sum && !is_reposed) return compare_on_sum(*problem.sum, contestants, options);
  return compare_on_gauge(problem, contestants, options);
}

}  // namespace sparsop::sparco
