// What every run takes and gives: its options for stopping, its monitor, and its outcome.
#include <chrono>

#include "callback.hpp"
#include "results.hpp"

namespace sparsop::python {
namespace {

auto figures_of(const Progress& now) {
  return std::tuple(now.iteration, now.products, now.seconds, now.objective, now.residual_norm,
                    now.gauge_value, now.gap, now.tau, now.multiplier);
}

/// Gives the current x while a callback runs. Python may keep it for longer, and then gets None.
class Peek {
 public:
  explicit Peek(std::function<Array()> x)
      : x_(std::make_shared<std::function<Array()>>(std::move(x))) {}
  void close() const { *x_ = nullptr; }
  nb::object x() const { return *x_ ? to_shaped_numpy((*x_)()) : nb::none(); }

 private:
  std::shared_ptr<std::function<Array()>> x_;
};

/// Calls watch(progress, peek) after each iteration, if watch is given. Asks is_interrupted() at
/// most once in `interval` seconds: taking the GIL from a busy thread costs milliseconds.
void make_monitor(Monitor* place, std::optional<nb::callable> watch, nb::callable is_interrupted,
                  double interval, bool keep_history) {
  using Clock = std::chrono::steady_clock;
  Monitor monitor{.keep_history = keep_history};
  if (watch) {
    monitor.callback = [report = Callback(std::move(*watch))](const Progress& now) {
      const Peek peek(now.x);
      const auto close = [](const Peek* open) { open->close(); };
      const std::unique_ptr<const Peek, decltype(close)> closes_at_the_end(&peek, close);
      return report.call<bool>(figures_of(now), peek);
    };
  }
  // The runs within a run get copies of this function, and share its clock.
  monitor.is_interrupted = [ask = Callback(std::move(is_interrupted)), interval,
                            last = std::make_shared<Clock::time_point>(Clock::now())] {
    if (std::chrono::duration<double>(Clock::now() - *last).count() < interval) return false;
    *last = Clock::now();
    return ask.call<bool>();
  };
  new (place) Monitor(std::move(monitor));
}

}  // namespace

nb::dict fields_of(const Outcome& outcome) {
  nb::list history;
  for (const Progress& now : outcome.history) history.append(figures_of(now));
  nb::dict fields;
  fields["status"] = std::string(to_string(outcome.status));
  fields["message"] = outcome.message;
  fields["solver"] = outcome.solver;
  fields["residual_norm"] = outcome.residual_norm;
  fields["products"] = outcome.products;
  fields["iterations"] = outcome.iterations;
  fields["seconds"] = outcome.seconds;
  fields["history"] = history;
  return fields;
}

nb::list phases_of(const Outcome& outcome) {
  nb::list phases;
  for (const PhaseWork& phase : outcome.phases)
    phases.append(nb::make_tuple(phase.name, phase.products, phase.iterations, phase.seconds));
  return phases;
}

nb::list listed(const std::vector<SolverInfo>& solvers) {
  nb::list all;
  for (const SolverInfo& info : solvers) {
    all.append(nb::make_tuple(info.name, info.summary, info.formulations, info.norms, info.features,
                              listed(info.parameters)));
  }
  return all;
}

void bind_runs(nb::module_& module) {
  using Number = std::optional<double>;
  nb::class_<Stopping>(module, "Stopping")
      .def(nb::init<Number, std::optional<Index>, std::optional<Index>, Number, bool>(), "tol"_a,
           "max_iterations"_a, "max_products"_a, "max_time"_a, "proof"_a = true);
  nb::class_<Start>(module, "Start").def(nb::init<Array, std::vector<Array>>(), "x"_a, "duals"_a);
  nb::class_<Peek>(module, "Peek").def("x", &Peek::x);
  nb::class_<Monitor>(module, "Monitor")
      .def("__init__", &make_monitor, "watch"_a.none(), "is_interrupted"_a, "interval"_a,
           "history"_a);
}

}  // namespace sparsop::python
