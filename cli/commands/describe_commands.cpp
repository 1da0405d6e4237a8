// The commands that only print: list, show and check.
#include <cmath>

#include <sparsop/base/text.hpp>
#include <sparsop/operators/interface/analysis.hpp>
#include <sparsop/solvers/minimize.hpp>
#include <sparsop/solvers/solve.hpp>
#include <sparsop/spot/parse.hpp>

#include "problem_facts.hpp"
#include "target.hpp"

namespace sparsop::cli {
namespace {

using detail::joined;

struct Listing {
  Table table;
  Json json = Json::array();
};

Listing problem_listing() {
  Listing listing{{{"id", "name", "set", "field", "parameters", "title"}}};
  for (const sparco::ProblemInfo& info : sparco::list_problems()) {
    listing.table.push_back({info.id != 0 ? std::to_string(info.id) : "", info.name, info.set,
                             info.is_complex ? "complex" : "real",
                             joined(detail::names_of(info.parameters)),
                             info.title + (info.data_files.empty() ? "" : " *")});
    listing.json.push_back({{"name", info.name},
                            {"id", info.id},
                            {"set", info.set},
                            {"title", info.title},
                            {"data_files", info.data_files},
                            {"complex", info.is_complex},
                            {"parameters", to_json(info.parameters)}});
  }
  return listing;
}

Listing solver_listing() {
  Listing listing{{{"name", "formulations", "norms", "method"}}};
  for (const SolverInfo& info : list_solvers()) {
    listing.table.push_back(
        {info.name, joined(info.formulations), joined(info.norms), info.summary});
    if (!info.parameters.empty()) {
      listing.table.push_back(
          {"", "", "", "  options: " + joined(detail::names_of(info.parameters))});
    }
    listing.json.push_back({{"name", info.name},
                            {"formulations", info.formulations},
                            {"norms", info.norms},
                            {"features", info.features},
                            {"convex", info.is_convex},
                            {"summary", info.summary},
                            {"parameters", to_json(info.parameters)}});
  }
  return listing;
}

Listing sum_solver_listing() {
  Listing listing{{{"name", "method"}}};
  for (const SolverInfo& info : list_sum_solvers()) {
    listing.table.push_back({info.name, info.summary});
    if (!info.parameters.empty())
      listing.table.push_back({"", "  options: " + joined(detail::names_of(info.parameters))});
    listing.json.push_back(
        {{"name", info.name}, {"summary", info.summary}, {"parameters", to_json(info.parameters)}});
  }
  return listing;
}

Listing function_listing(const std::vector<spot::FunctionInfo>& functions) {
  Listing listing{{{"usage", "meaning"}}};
  for (const auto& [name, usage, summary] : functions) {
    listing.table.push_back({usage, summary});
    listing.json.push_back({{"name", name}, {"usage", usage}, {"summary", summary}});
  }
  return listing;
}

std::string structure_text(const Structure& structure) {
  std::vector<std::string> claims;
  if (structure.row_gram) claims.push_back(fmt::format("AA' = {:g} I", *structure.row_gram));
  if (structure.column_gram) claims.push_back(fmt::format("A'A = {:g} I", *structure.column_gram));
  if (std::isfinite(structure.norm_bound)) {
    claims.push_back(fmt::format("|A| <= {:g}", structure.norm_bound));
  }
  if (structure.real_linear) claims.emplace_back("linear over the reals only");
  return claims.empty() ? "none known" : joined(claims);
}

void show_as_json(const Target& target) {
  const Structure& structure = target.A.structure();
  Json json{{"rows", target.A.rows()},
            {"cols", target.A.cols()},
            {"input_shape", target.A.input_shape()},
            {"output_shape", target.A.output_shape()},
            {"complex", target.is_complex()},
            {"expression", target.A.name()},
            {"structure",
             {{"row_gram", to_json(structure.row_gram)},
              {"column_gram", to_json(structure.column_gram)},
              {"norm_bound", structure.norm_bound},
              {"real_linear", structure.real_linear}}}};
  if (target.problem) json.update(problem_json(*target.problem));
  print_json(json);
}

void show_as_text(const Target& target) {
  fmt::print("{}\n", target.heading());
  Table facts{{"operator", detail::short_name(target.A)},
              {"structure", structure_text(target.A.structure())}};
  if (!target.A.domain().is_flat() || !target.A.range().is_flat()) {
    facts.insert(facts.begin() + 1,
                 {{"input shape", detail::shape_text(target.A.input_shape())},
                  {"output shape", detail::shape_text(target.A.output_shape())}});
  }
  if (const auto& problem = target.problem) {
    const sparco::ProblemInfo& info = problem->info;
    if (info.id != 0) fmt::print("Problem {} of the set {}. ", info.id, info.set);
    fmt::print("{}\n", info.description);
    for (auto& row : problem_table(*problem)) facts.push_back(std::move(row));
    for (const std::string& citation : info.citations) facts.push_back({"see", citation});
  }
  print_table(facts, "  ");
  fmt::print("\n{}", expression_tree(target.A));
}

Listing listing_of(std::string_view subject) {
  if (subject == "problems") return problem_listing();
  if (subject == "solvers") return solver_listing();
  if (subject == "sum-solvers") return sum_solver_listing();
  return function_listing(subject == "terms" ? spot::list_terms() : spot::list_functions());
}

}  // namespace

ExitCode list_command(const Arguments& arguments) {
  const Listing listing = listing_of(arguments.subject);
  arguments.json ? print_json(listing.json) : print_table(listing.table);
  if (!arguments.json && arguments.subject == "problems") {
    fmt::print(
        "\n* Reads Sparco's files from --data-dir or SPARSOP_DATA, and is otherwise a stand-in.\n");
  }
  if (!arguments.json && arguments.subject == "solvers") {
    fmt::print("\nFor minimize, and for solve with --loss, --lower or --upper:\n\n");
    print_table(sum_solver_listing().table);
  }
  return success;
}

ExitCode show_command(const Arguments& arguments) {
  const Target target = load_target(arguments.target);
  arguments.json ? show_as_json(target) : show_as_text(target);
  return success;
}

ExitCode check_command(const Arguments& arguments) {
  const Target target = load_target(arguments.target);
  const DotTestOptions options{.seed = arguments.target.seed};
  const DotTest test = dot_test(target.A, options);
  if (arguments.json) {
    print_json(target.with_origin(
        {{"passed", test.passed}, {"error", test.error}, {"tolerance", options.tolerance}}));
  } else {
    fmt::print("{}\n  dot test {}: relative error {:.1e}\n", target.heading(),
               test.passed ? "passed" : "FAILED", test.error);
  }
  return test.passed ? success : not_reached;
}

}  // namespace sparsop::cli
