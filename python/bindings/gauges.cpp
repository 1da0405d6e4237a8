#include <sparsop/solvers/objective/gauges/gauge.hpp>

#include "callback.hpp"

namespace sparsop::python {
namespace {

/// A gauge whose four functions are Python's.
struct GaugeOfFunctions {
  std::string label;
  Callback value_of;
  Callback polar_of;
  Callback projection_of;
  Callback prox_of;
  GaugeStructure stated;

  std::string name() const { return label; }
  GaugeStructure structure() const { return stated; }
  template <class T>
  double value(const Space& /*space*/, In<T> x) const {
    return value_of.measure(x);
  }
  template <class T>
  double polar(const Space& /*space*/, In<T> x) const {
    return polar_of.measure(x);
  }
  template <class T>
  void project(const Space& /*space*/, Out<T> x, double radius) const {
    projection_of.map(In<T>(x.data(), x.size()), x, radius);
  }
  template <class T>
  void prox(const Space& /*space*/, Out<T> x, double step) const {
    prox_of.map(In<T>(x.data(), x.size()), x, step);
  }
};

/// A built-in gauge's structure, as a claim of the user's that is yet to be tested.
GaugeStructure structure_like(const Gauge& model) {
  require(!model.analysis(), "like: the gauge {} has an analysis operator; use analysis_norm",
          model.name());
  GaugeStructure stated = model.structure();
  stated.tested = false;
  stated.listed_as = GaugeStructure().listed_as;
  return stated;
}

double measured(const Gauge& k, const Columns& x, bool is_polar) {
  return with_scalar(x.dtype(), [&]<class T>(T /*scalar*/) {
    const In<T> entries(mapped<T>(x).data(), static_cast<Index>(x.size()));
    const Space space(entries.size());
    return is_polar ? k.polar(space, entries) : k.value(space, entries);
  });
}

void project_in_place(const Gauge& k, const WritableColumns& x, double radius) {
  with_scalar(x.dtype(), [&]<class T>(T /*scalar*/) {
    const auto size = static_cast<Index>(x.size());
    k.project(Space(size), Out<T>(static_cast<T*>(x.data()), size), radius);
  });
}

}  // namespace

void bind_gauges(nb::module_& module) {
  nb::class_<Gauge>(module, "GaugeHandle")
      .def("name", &Gauge::name)
      .def("analysis", [](const Gauge& k) { return k.analysis(); })
      .def("without_analysis", &Gauge::without_analysis)
      .def("measure", &measured, WithoutGil())
      .def("project", &project_in_place, "x"_a.noconvert(), "radius"_a, WithoutGil());
  module.def("gauge_from_functions", [](const std::string& name, const nb::callable& value,
                                        const nb::callable& polar, const nb::callable& project,
                                        const nb::callable& prox,
                                        const std::optional<Gauge>& like) {
    return Gauge(GaugeOfFunctions{name, Callback(value), Callback(polar), Callback(project),
                                  Callback(prox), like ? structure_like(*like) : GaugeStructure()});
  });
}

}  // namespace sparsop::python
