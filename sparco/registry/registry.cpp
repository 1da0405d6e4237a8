#include <algorithm>

#include <sparsop/base/registry.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/sparco/parts/built_in.hpp>
#include <sparsop/sparco/parts/citations.hpp>

namespace sparsop::sparco {

namespace {

std::vector<Definition> built_in_problems() {
  std::vector<Definition> all;
  const auto add = [&](const char* set, std::vector<Definition> members) {
    for (Definition& member : members) {
      member.info.set = set;
      all.push_back(std::move(member));
    }
  };
  const auto add_sparco = [&](Definition definition) {
    definition.info.citations.insert(definition.info.citations.begin(), detail::cite::sparco);
    add("sparco", {std::move(definition)});
  };
#define SPARSOP_PROBLEM(name) add_sparco(detail::name());
#define SPARSOP_SET(name) add(#name, detail::name##_set());
#include "problem_list.inc"
#undef SPARSOP_PROBLEM
#undef SPARSOP_SET
  std::ranges::sort(all, {}, [](const Definition& definition) { return definition.info.id; });
  return all;
}

sparsop::detail::Registry<Definition>& definitions() {
  static sparsop::detail::Registry<Definition> all(built_in_problems());
  return all;
}

const Definition& find_definition(std::string_view key) {
  const std::optional<double> number = sparsop::detail::parse_number(key);
  std::vector<std::string> known;
  for (const Definition& definition : definitions().entries()) {
    const ProblemInfo& info = definition.info;
    if (key == info.name || (info.id != 0 && number == info.id)) return definition;
    known.push_back(number && info.id != 0 ? fmt::format("{} ({})", info.id, info.name)
                                           : info.name);
  }
  sparsop::detail::fail_unknown("problem", key, known);
}

}  // namespace

void register_problem(ProblemInfo info, std::function<Instance(Inputs&)> build) {
  require(!info.name.empty() && !sparsop::detail::parse_number(info.name),
          "register_problem: the name must not be empty or a number, got '{}'", info.name);
  require(info.id == 0 || info.id >= 10'000, "{}: the number must be 0 or from 10000 on, got {}",
          info.name, info.id);
  require(static_cast<bool>(build), "{}: the function that builds it is empty", info.name);
  definitions().add({std::move(info), std::move(build)},
                    [](const Definition& added, const Definition& old) {
                      require(added.info.name != old.info.name,
                              "there is already a problem named '{}'", old.info.name);
                      require(added.info.id == 0 || added.info.id != old.info.id,
                              "{} already has the number {}", old.info.name, old.info.id);
                    });
}

std::vector<ProblemInfo> list_problems() {
  std::vector<ProblemInfo> infos;
  for (const Definition& definition : definitions().entries()) infos.push_back(definition.info);
  return infos;
}

ProblemInfo problem_info(std::string_view name_or_number) {
  return find_definition(name_or_number).info;
}

AnyProblem load_any(std::string_view name_or_number, const LoadOptions& options) {
  return detail::build_problem(find_definition(name_or_number), options);
}

// Every instance is built in double precision, so that the single-precision one differs only by
// rounding.
template <class T>
Problem<T> load(std::string_view name_or_number, const LoadOptions& options) {
  const ProblemInfo& info = find_definition(name_or_number).info;
  require(ComplexScalar<T> || !info.is_complex,
          "{} is a complex problem; use sparco::load<std::complex<double>>", info.name);
  const AnyProblem any = load_any(name_or_number, options);
  return {any, any.b.vector<T>(), any.r.vector<T>(),
          any.x0 ? std::optional(any.x0->vector<T>()) : std::nullopt, any.signal.vector<T>()};
}

#define SPARSOP_INSTANTIATE(T) template Problem<T> load<T>(std::string_view, const LoadOptions&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::sparco
