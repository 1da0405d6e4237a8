#include "bench_rows.hpp"

#include <algorithm>
#include <cmath>

#include <sparsop/base/text.hpp>

namespace sparsop::cli {
namespace {

Json row_json(const BenchedProblem& problem, const sparco::BenchmarkRow& row, double tolerance) {
  Json json{{"problem", problem.name},
            {"data", problem.origin ? Json(to_string(*problem.origin)) : Json(nullptr)},
            {"solver", row.solver},
            {"status", row.status},
            {"formulation", row.formulation.empty() ? Json(nullptr) : Json(row.formulation)}};
  const auto add = [&](bool is_known, const Json& fields) {
    for (const auto& [name, value] : fields.items()) json[name] = is_known ? value : Json(nullptr);
  };
  const SparseOutcome outcome = row.outcome.value_or(SparseOutcome());
  add(row.outcome.has_value(), {{"products", json_number(outcome.products)},
                                {"iterations", outcome.iterations},
                                {"seconds", outcome.seconds},
                                {"objective", row.certificate.objective},
                                {"residual_norm", row.certificate.residual_norm},
                                {"gap", row.certificate.gap},
                                {"feasible", row.certificate.feasible},
                                {"distance", row.distance},
                                {"nonzeros", outcome.nonzeros}});
  const sparco::Reference reference = problem.comparison.reference.value_or(sparco::Reference());
  add(problem.comparison.reference.has_value(), {{"sigma", reference.sigma},
                                                 {"tau", reference.tau},
                                                 {"lambda", reference.lambda},
                                                 {"reference_accurate", reference.is_accurate}});
  if (problem.comparison.is_of_sum) {
    for (const char* name : {"residual_norm", "sigma", "tau", "lambda"}) json[name] = nullptr;
  }
  json["tol"] = tolerance;
  json["message"] = row.message;
  return json;
}

std::string csv_cell(const Json& value) {
  if (value.is_null() || (value.is_number() && !std::isfinite(value.get<double>()))) return "";
  if (!value.is_string()) return value.dump();
  std::string text = value.get<std::string>();
  // A spreadsheet would run such a text as a formula.
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

bool is_solved_by_all(const BenchedProblem& problem) {
  return !problem.comparison.is_interrupted &&
         std::ranges::all_of(problem.comparison.rows, &sparco::BenchmarkRow::is_solved);
}

std::string note_on(const BenchedProblem& problem, const sparco::BenchmarkRow& row) {
  if (row.is_solved()) return "";
  if (!row.outcome) return row.message;
  std::vector<std::string> notes;
  if (row.status == "converged") notes.emplace_back("fails the shared test");
  if (!row.certificate.feasible)
    notes.emplace_back(problem.comparison.is_of_sum ? "breaks a constraint" : "|r| above sigma");
  const auto& reference = problem.comparison.reference;
  if (reference && !reference->is_accurate) notes.emplace_back("rough reference");
  return detail::joined(notes);
}

}  // namespace

std::string BenchedProblem::label() const {
  return origin == sparco::Origin::stand_in ? name + " (stand-in)" : name;
}

bool BenchResults::has_sums() const {
  return std::ranges::any_of(problems, [](const auto& each) { return each.comparison.is_of_sum; });
}

Json bench_json(const BenchResults& results) {
  Json rows = Json::array();
  for (const BenchedProblem& problem : results.problems) {
    for (const sparco::BenchmarkRow& row : problem.comparison.rows)
      rows.push_back(row_json(problem, row, results.tolerance()));
  }
  return rows;
}

std::string bench_csv(const BenchResults& results) {
  std::vector<std::string> cells;
  const Json blank = row_json({}, {}, 0);
  for (const auto& field : blank.items()) cells.push_back(field.key());
  std::string text = detail::joined(cells, ",") + '\n';
  for (const Json& row : bench_json(results)) {
    std::ranges::transform(row, cells.begin(), csv_cell);
    text += detail::joined(cells, ",") + '\n';
  }
  return text;
}

Table bench_table(const BenchResults& results) {
  Table table{{"problem", "solver", "form", "status", "products", "seconds",
               results.has_sums() ? "objective" : "k(x)", "|r|", "sigma", "gap", "note"}};
  for (const BenchedProblem& problem : results.problems) {
    for (const sparco::BenchmarkRow& row : problem.comparison.rows) {
      std::vector<std::string> cells{problem.label(), row.solver, row.formulation, row.status};
      if (const auto& reference = problem.comparison.reference; reference && row.outcome) {
        const Certificate& verdict = row.certificate;
        const auto of_misfit = [&](double value) {
          return problem.comparison.is_of_sum ? "" : fmt::format("{:.5g}", value);
        };
        cells.insert(cells.end(),
                     {fmt::format("{:.0f}", row.outcome->products),
                      fmt::format("{:.3f}", row.outcome->seconds),
                      fmt::format("{:.7g}", verdict.objective), of_misfit(verdict.residual_norm),
                      of_misfit(reference->sigma), fmt::format("{:.1e}", verdict.gap)});
      }
      cells.resize(table[0].size() - 1);
      cells.push_back(note_on(problem, row));
      table.push_back(std::move(cells));
    }
  }
  return table;
}

Table bench_summary(const BenchResults& results) {
  const std::size_t count = results.solvers.size();
  std::vector<int> solved(count);
  std::vector<double> log_products(count);
  std::vector<double> log_seconds(count);
  const auto shared =
      static_cast<double>(std::ranges::count_if(results.problems, is_solved_by_all));
  for (const BenchedProblem& problem : results.problems) {
    const auto& rows = problem.comparison.rows;
    const bool is_shared = is_solved_by_all(problem);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const std::optional<SparseOutcome>& outcome = rows[i].outcome;
      solved[i] += rows[i].is_solved() ? 1 : 0;
      if (!is_shared || !outcome) continue;
      log_products[i] += std::log(std::max(outcome->products, 1.0));
      log_seconds[i] += std::log(outcome->seconds);
    }
  }
  Table table{{"solver", "optimal", "products", "seconds"}};
  for (std::size_t i = 0; i < count; ++i) {
    table.push_back({results.solvers[i],
                     fmt::format("{} of {}", solved[i], results.problems.size()),
                     shared > 0 ? fmt::format("{:.0f}", std::exp(log_products[i] / shared)) : "",
                     shared > 0 ? fmt::format("{:.3g}", std::exp(log_seconds[i] / shared)) : ""});
  }
  return table;
}

std::vector<std::string> bench_remarks(const BenchResults& results) {
  std::vector<std::string> remarks;
  if (const auto shared = std::ranges::count_if(results.problems, is_solved_by_all); shared > 0) {
    remarks.push_back(
        fmt::format("The costs are geometric means over the {} that every solver solved.", shared));
  }
  const auto is_relaxed = [](const BenchedProblem& problem) {
    return problem.comparison.reference.value_or(sparco::Reference()).is_relaxed;
  };
  if (std::ranges::any_of(results.problems, is_relaxed)) {
    remarks.push_back(
        fmt::format("A solver needs tau or lambda, so problems without noise were solved with "
                    "sigma near {:g} |b|.",
                    sparco::converted_misfit));
  }
  if (results.has_sums())
    remarks.emplace_back("On a sum, the products are those with the first term's operator.");
  return remarks;
}

}  // namespace sparsop::cli
