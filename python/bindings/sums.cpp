#include <sparsop/solvers/minimize.hpp>

#include "callback.hpp"
#include "results.hpp"

namespace sparsop::python {
namespace {

using terms::Sum;

nb::dict minimized(const Sum& problem, const std::optional<Array>& x0,
                   const std::optional<Start>& start, const Stopping& stop, const Monitor& monitor,
                   const std::string& solver, const Settings& own) {
  const MinimizeOptions options{x0, start, stop, monitor, solver, parameters_of(own)};
  SumResult result = without_gil([&] { return minimize(problem, options); });
  nb::list duals;
  for (Array& u : result.duals) duals.append(to_shaped_numpy(std::move(u)));
  nb::dict fields = fields_of(result);
  fields["x"] = to_shaped_numpy(std::move(result.x));
  fields["duals"] = duals;
  fields["terms"] = result.terms;
  fields["values"] = result.values;
  fields["objective"] = result.objective;
  fields["dual_objective"] = result.dual_objective;
  fields["gap"] = result.gap;
  fields["infeasibility"] = result.infeasibility;
  fields["phases"] = phases_of(result);
  return fields;
}

auto certified_sum(const Sum& problem, const Array& x, const std::vector<Array>& duals,
                   double tolerance) {
  const SumCertificate found = certify(problem, x, duals, tolerance);
  return std::tuple(found.objective, found.dual_objective, found.gap, found.values,
                    found.infeasibility, found.mismatch, found.feasible, found.optimal,
                    found.infeasible, found.converged);
}

/// The Python functions take and give flat vectors.
Sum term_of_functions(const std::optional<nb::callable>& value, const nb::callable& prox,
                      const std::optional<nb::callable>& conjugate, const terms::Map& K) {
  const auto measure = [](const std::optional<nb::callable>& given) {
    if (!given) return std::function<double(const Array&)>();
    return std::function([function = Callback(*given)](const Array& z) {
      return z.visit_stored([&]<class T>(const Matrix<T>& entries) {
        return function.measure(In<T>(entries.data(), entries.size()));
      });
    });
  };
  const auto map = [function = Callback(prox)](const Array& z, double step) {
    return z.visit_stored([&]<class T>(const Matrix<T>& entries) {
      Matrix<T> result(entries.size(), 1);
      function.map(In<T>(entries.data(), entries.size()), Out<T>(result.data(), result.size()),
                   step);
      return Array::owning(std::move(result), true);
    });
  };
  return terms::from_functions({measure(value), map, measure(conjugate)}, K);
}

template <Array (Sum::*Map)(const Array&, double) const>
nb::object mapped_by(const Sum& term, const Array& v, double step) {
  return to_shaped_numpy(without_gil([&] { return (term.*Map)(v, step); }));
}

}  // namespace

void bind_sums(nb::module_& module) {
  nb::class_<Sum>(module, "SumHandle")
      .def("name", &Sum::name)
      .def("size", &Sum::size)
      .def("shape", &Sum::shape)
      .def("term", &Sum::operator[])
      .def("operator", [](const Sum& sum) { return sum.summands().front().K; })
      .def("plus", [](const Sum& left, const Sum& right) { return left + right; })
      .def("scaled", [](const Sum& sum, double factor) { return factor * sum; })
      .def("bounded", [](const Sum& norm, double radius) { return norm <= radius; })
      .def("value", &Sum::value, WithoutGil())
      .def("conjugate", &Sum::conjugate, WithoutGil())
      .def("prox", &mapped_by<&Sum::prox>)
      .def("prox_conjugate", &mapped_by<&Sum::prox_conjugate>);
  module.def("term_from_functions", &term_of_functions, "value"_a.none(), "prox"_a,
             "conjugate"_a.none(), "K"_a.none());
  module.def("minimize", &minimized, "problem"_a, "x0"_a, "start"_a, "stop"_a, "monitor"_a,
             "solver"_a, "options"_a);
  module.def("certify_sum", &certified_sum, "problem"_a, "x"_a, "duals"_a, "tol"_a, WithoutGil());
  module.def("list_sum_solvers", [] { return listed(list_sum_solvers()); });
}

}  // namespace sparsop::python
