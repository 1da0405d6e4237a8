#include <sparsop/sparco/sparco.hpp>

#include "arrays.hpp"

namespace sparsop::python {
namespace {

nb::tuple facts_of(const sparco::ProblemInfo& info) {
  return nb::make_tuple(info.id, info.name, info.title, info.description, info.set, info.is_complex,
                        info.citations, info.data_files, listed(info.parameters));
}

nb::dict loaded(const std::string& name, const Settings& parameters, std::uint64_t seed,
                const std::optional<nb::bytes>& data_dir) {
  sparco::LoadOptions options{parameters_of(parameters), seed};
  if (data_dir) options.data_dir = std::string(data_dir->c_str(), data_dir->size());
  const sparco::AnyProblem problem = without_gil([&] { return sparco::load_any(name, options); });
  const sparco::Layout& layout = problem.layout;
  nb::dict fields;
  fields["info"] = facts_of(problem.info);
  fields["A"] = problem.A;
  fields["M"] = problem.M;
  fields["B"] = problem.B;
  fields["b"] = to_numpy(problem.b);
  fields["r"] = to_numpy(problem.r);
  fields["signal"] = to_numpy(problem.signal);
  fields["x0"] = problem.x0 ? to_numpy(*problem.x0) : nb::none();
  fields["vectors"] = problem.vectors;
  fields["gauge"] = problem.gauge;
  fields["terms"] = problem.sum;
  fields["sigma"] = problem.sigma;
  fields["lam"] = problem.lambda;
  fields["optimal_one_norm"] = problem.optimal_one_norm;
  fields["label"] = problem.label;
  fields["origin"] = std::string(to_string(problem.origin));
  fields["layout"] = nb::make_tuple(layout.rows, layout.cols, layout.parts, layout.sample_rate);
  return fields;
}

}  // namespace

void bind_sparco(nb::module_& module) {
  module.def("load_problem", &loaded, "name"_a, "parameters"_a, "seed"_a, "data_dir"_a);
  module.def("list_problems", [] {
    nb::list all;
    for (const sparco::ProblemInfo& info : sparco::list_problems()) all.append(facts_of(info));
    return all;
  });
}

}  // namespace sparsop::python
