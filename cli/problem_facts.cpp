#include "problem_facts.hpp"

#include <sparsop/base/text.hpp>

#include "target.hpp"

namespace sparsop::cli {
namespace {

Json value_json(const ParameterValue& value) {
  if (value.text().empty()) return nullptr;
  const std::optional<double> number = detail::parse_number(value.text());
  return number ? json_number(*number) : Json(value.text());
}

std::string origin_text(const sparco::AnyProblem& problem) {
  std::string origin(to_string(problem.origin));
  if (problem.origin != sparco::Origin::stand_in || problem.info.data_files.empty()) return origin;
  return fmt::format("{}; --data-dir reads {}", origin, detail::joined(problem.info.data_files));
}

Json term_names(const std::optional<terms::Sum>& sum) {
  if (!sum) return nullptr;
  Json names = Json::array();
  for (std::size_t i = 0; i < sum->size(); ++i) names.push_back((*sum)[i].name());
  return names;
}

}  // namespace

Json to_json(const std::vector<ParameterInfo>& parameters) {
  Json list = Json::array();
  for (const auto& [name, default_value, meaning] : parameters) {
    list.push_back({{"name", name}, {"default", value_json(default_value)}, {"meaning", meaning}});
  }
  return list;
}

Json to_json(const std::optional<double>& value) { return value ? Json(*value) : Json(nullptr); }

Json problem_json(const sparco::AnyProblem& problem) {
  const sparco::ProblemInfo& info = problem.info;
  const sparco::Layout& layout = problem.layout;
  Json parameters = Json::object();
  for (const auto& [name, value] : problem.parameters) parameters[name] = value_json(value);
  return {{"name", info.name},
          {"id", info.id},
          {"set", info.set},
          {"title", info.title},
          {"description", info.description},
          {"citations", info.citations},
          {"data", to_string(problem.origin)},
          {"data_files", info.data_files},
          {"norm_b", norm_of(problem.b)},
          {"vectors", problem.vectors},
          {"norm", problem.gauge.name()},
          {"sigma", problem.sigma},
          {"lambda", to_json(problem.lambda)},
          {"terms", term_names(problem.sum)},
          {"optimal_one_norm", to_json(problem.optimal_one_norm)},
          {"label", problem.label ? Json(*problem.label) : Json(nullptr)},
          {"layout",
           {{"rows", layout.rows},
            {"cols", layout.cols},
            {"parts", layout.parts},
            {"sample_rate", layout.sample_rate}}},
          {"parameters", parameters}};
}

Table problem_table(const sparco::AnyProblem& problem) {
  Table facts{
      {"data", origin_text(problem)},
      {"|b|", fmt::format("{:.10g}", norm_of(problem.b))},
      {problem.sum ? "one gauge" : "by default",
       problem.lambda ? fmt::format("{}, lambda = {:.6g}", problem.gauge.name(), *problem.lambda)
                      : fmt::format("{}, sigma = {:.6g}", problem.gauge.name(), problem.sigma)}};
  if (problem.sum) facts.insert(facts.end() - 1, {"terms", problem.sum->name()});
  if (problem.optimal_one_norm) {
    facts.push_back(
        {"optimum", fmt::format("|x|_1 = {:.10g} with Ax = b", *problem.optimal_one_norm)});
  }
  if (problem.label) facts.push_back({"class", std::to_string(*problem.label)});
  for (const ParameterInfo& parameter : problem.info.parameters) {
    const auto value = problem.parameters.find(parameter.name);
    const std::string text = value == problem.parameters.end() ? "unset" : value->second.text();
    facts.push_back({parameter.name, fmt::format("{} ({})", text, parameter.meaning)});
  }
  return facts;
}

}  // namespace sparsop::cli
