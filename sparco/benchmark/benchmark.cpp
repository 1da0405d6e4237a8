#include <algorithm>
#include <cmath>

#include <sparsop/solvers/engine/catalogue.hpp>
#include <sparsop/sparco/benchmark/benchmark.hpp>
#include <sparsop/sparco/benchmark/referee.hpp>

namespace sparsop::sparco {
namespace {

using sparsop::detail::find_method;

/// The first of sigma, tau and lambda that a solver takes, or why it takes none.
struct Entry {
  std::string formulation;
  std::string objection;
};

Entry entry_of(const Contestant& contestant, const detail::Referee& referee) {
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
  // Under tau or lambda, the solver's own gap is not the shared test, so it must not end the run
  // first.
  options.stop.tolerance = referee.tolerance() / (options.sigma ? 1 : 1e4);
  options.monitor.is_good_enough = [&](double residual_norm, double gauge_value) {
    return referee.passes(residual_norm, gauge_value);
  };
  options.monitor.callback = [&](const Progress& now) {
    const double error = referee.error_of(now.residual_norm, now.gauge_value);
    const bool is_news = row.milestones.empty() || error < 0.9 * row.milestones.back().error ||
                         error <= referee.tolerance();
    if (is_news && std::isfinite(error)) row.milestones.push_back({now.products, error});
    return true;
  };

  const detail::Solved solved = referee.solve(row.solver, std::move(options));
  row.outcome = solved.outcome;
  row.certificate = referee.judge(solved);
  row.distance = referee.distance_to(solved.x);
  if (!row.milestones.empty() && row.milestones.back().products < solved.outcome.products) {
    row.milestones.push_back({solved.outcome.products, row.milestones.back().error});
  }
  row.status = to_string(solved.outcome.status);
  row.message = solved.outcome.message;
  if (row.certificate.optimal) {
    row.status = "optimal";
    row.message = "feasible, and the gap is within the tolerance";
  } else if (solved.outcome.converged()) {
    row.status = "converged";
    row.message =
        fmt::format("it ended by its own rule under {}, but x fails the shared test", formulation);
  }
  return row;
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
    const sparsop::detail::Method& method = find_method(contestant.solver);
    require(method.settle || contestant.parameters.empty(), "{} has no parameters",
            contestant.solver);
    if (method.settle) method.settle(contestant.parameters);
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
    Entry& entry = entries[i];
    if (entry.formulation == "lambda" && comparison.reference && comparison.reference->sigma == 0) {
      entry.objection = "takes lambda, and none goes with sigma = 0";
    }
    BenchmarkRow& row = comparison.rows.emplace_back(
        BenchmarkRow{.solver = contestants[i].label(), .status = "error"});
    if (!entry.objection.empty()) {
      row.status = "unsupported";
      row.message = fmt::format("{} {}", contestants[i].solver, entry.objection);
    } else if (no_reference) {
      row.message = "the reference solve failed: " + *no_reference;
    } else if (const auto failure = failure_of(
                   [&] { row = run_contestant(contestants[i], entry.formulation, referee); })) {
      row.message = *failure;
    }
  }
  comparison.is_interrupted = referee.is_interrupted();
  return comparison;
}

}  // namespace sparsop::sparco
