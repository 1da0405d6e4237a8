#include <algorithm>

#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/base/text.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/sparco/definition.hpp>

namespace sparsop::sparco {

namespace detail {
#define SPARSOP_PROBLEM(name) Definition name();
#include "problem_list.inc"
#undef SPARSOP_PROBLEM
}  // namespace detail

namespace {

using detail::Definition;

const std::vector<Definition>& definitions() {
  static const std::vector<Definition> all = [] {
    std::vector<Definition> table{
#define SPARSOP_PROBLEM(name) detail::name(),
#include "problem_list.inc"
#undef SPARSOP_PROBLEM
    };
    std::ranges::sort(table, {}, [](const Definition& definition) { return definition.info.id; });
    return table;
  }();
  return all;
}

const Definition& find_definition(std::string_view key) {
  const std::optional<double> number = sparsop::detail::parse_number(key);
  std::vector<std::string> known;
  for (const Definition& definition : definitions()) {
    const ProblemInfo& info = definition.info;
    if (key == info.name || number == info.id) return definition;
    known.push_back(number ? fmt::format("{} ({})", info.id, info.name) : info.name);
  }
  sparsop::detail::fail_unknown("problem", key, known);
}

/// Works in double precision, so that a single-precision instance is the same one, rounded.
template <Scalar T>
Problem<T> assemble(const detail::Instance& instance) {
  using Wide = sparsop::detail::InPrecision<T, double>;
  const Vector<Wide> x0 = instance.x0.vector<Wide>();
  const Operator B = instance.B ? *instance.B : eye(x0.size());
  const Operator M = instance.M ? *instance.M : eye(B.rows());
  const Operator& only_factor = instance.M ? M : B;
  const Vector<Wide> signal = instance.signal ? instance.signal->vector<Wide>() : B * x0;
  return {.M = M,
          .B = B,
          .A = instance.M && instance.B ? product({M, B}) : only_factor,
          .b = (M * signal).template cast<T>(),
          .r = Vector<T>::Zero(M.rows()),
          .x0 = x0.template cast<T>(),
          .signal = signal.template cast<T>(),
          .info = {},
          .parameters = {}};
}

}  // namespace

std::vector<ProblemInfo> list_problems() {
  std::vector<ProblemInfo> infos(definitions().size());
  std::ranges::transform(definitions(), infos.begin(), &Definition::info);
  return infos;
}

ProblemInfo problem_info(std::string_view name_or_number) {
  return find_definition(name_or_number).info;
}

template <Scalar T>
Problem<T> load(std::string_view name_or_number, const LoadOptions& options) {
  const Definition& definition = find_definition(name_or_number);
  const ProblemInfo& info = definition.info;
  require(ComplexScalar<T> || !info.is_complex,
          "{} is a complex problem; use sparco::load<std::complex<double>>", info.name);
  const detail::ParameterReader parameters(info.name, info.parameters, options.parameters);
  Random random(options.seed, info.id);
  Problem<T> problem = assemble<T>(definition.build(parameters, random));
  problem.info = info;
  problem.parameters = parameters.values();
  return problem;
}

#define SPARSOP_INSTANTIATE(T) template Problem<T> load<T>(std::string_view, const LoadOptions&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::sparco
