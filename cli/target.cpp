#include "target.hpp"

#include <sparsop/io/files.hpp>
#include <sparsop/spot/parse.hpp>

namespace sparsop::cli {
namespace {

template <Scalar T>
Array multiply_as(const Operator& A, const Array& x, bool adjoint) {
  Matrix<T> y(adjoint ? A.cols() : A.rows(), x.cols());
  adjoint ? A.apply_adjoint(x.matrix<T>(), y) : A.apply(x.matrix<T>(), y);
  return x.is_flat() ? Array(y.col(0)) : Array(y);
}

}  // namespace

std::string Target::heading() const {
  return fmt::format("{}{}, {} x {} {}", problem ? problem->info.name : detail::short_name(A),
                     is_stand_in() ? " (stand-in)" : "", A.rows(), A.cols(),
                     is_complex() ? "complex" : "real");
}

Json Target::with_origin(Json fields) const {
  if (problem) fields["data"] = to_string(problem->origin);
  return fields;
}

sparco::LoadOptions load_options(const TargetArguments& arguments) {
  return {.parameters = parse_pairs("--set", arguments.settings),
          .seed = arguments.seed,
          .data_dir = arguments.data_dir};
}

Operator parse_expression(const std::string& expression, const TargetArguments& arguments) {
  spot::ParseOptions options{.seed = arguments.seed};
  for (const auto& [name, path] : parse_pairs("--let", arguments.bindings)) {
    options.names.emplace(name, read_finite(path.text()));
  }
  return spot::parse(expression, options);
}

Target load_target(const TargetArguments& arguments) {
  if (arguments.expression) {
    require(!arguments.problem, "give either a problem or --op, not both");
    require(arguments.settings.empty(), "--set applies to a problem, not to --op");
    return {.A = parse_expression(*arguments.expression, arguments)};
  }
  if (!arguments.problem) {
    detail::fail("name a problem (see 'list problems'), or give an operator with --op");
  }
  require(arguments.bindings.empty(), "--let applies to --op, not to a problem");
  sparco::AnyProblem problem = sparco::load_any(*arguments.problem, load_options(arguments));
  return {problem.A, std::move(problem)};
}

Target load_for_solver(const Arguments& arguments) {
  TargetArguments named = arguments.target;
  if (named.problem && (arguments.solve.preconditioner || arguments.gauge.analysis))
    named.bindings.clear();
  return load_target(named);
}

Parameters parse_pairs(std::string_view option, const std::vector<std::string>& pairs) {
  Parameters parsed;
  for (const std::string& pair : pairs) {
    const std::size_t equals = pair.find('=');
    require(equals != std::string::npos && equals > 0 && equals + 1 < pair.size(),
            "{} takes a name, '=' and a value, got '{}'", option, pair);
    const std::string key = pair.substr(0, equals);
    require(parsed.emplace(key, pair.substr(equals + 1)).second, "{} gives {} twice", option, key);
  }
  return parsed;
}

Array read_finite(const std::string& path) {
  Array values = io::read_array(path);
  detail::require_finite(path, values);
  return values;
}

Array read_vectors(const std::string& path, Index length, std::string_view expectation) {
  Array values = read_finite(path);
  if (values.rows() == length && values.cols() > 0) return values;
  const std::string held = values.rows() == 1 || values.cols() == 1
                               ? fmt::format("{} entries", values.size())
                               : fmt::format("a {} x {} matrix", values.rows(), values.cols());
  require(values.rows() == 1 && values.cols() == length, "{} holds {} but the operator has {} {}",
          path, held, length, expectation);
  return values.visit([](const auto& row) { return Array(row.row(0).transpose()); });
}

double norm_of(const Array& values) {
  return values.visit([](const auto& entries) { return entries.norm(); });
}

Array multiply(const Operator& A, const Array& x, bool adjoint) {
  return A.is_complex() || x.is_complex() ? multiply_as<Complex>(A, x, adjoint)
                                          : multiply_as<double>(A, x, adjoint);
}

}  // namespace sparsop::cli
