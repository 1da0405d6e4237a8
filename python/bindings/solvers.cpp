// Results reach Python as dictionaries, whose keys are the fields of its classes.
#include <algorithm>
#include <chrono>

#include <sparsop/base/text.hpp>
#include <sparsop/solvers/linear/inverse/lstsq.hpp>
#include <sparsop/solvers/linear/spectral/eigs.hpp>
#include <sparsop/solvers/methods/pareto/curve.hpp>
#include <sparsop/solvers/objective/certificates/certify.hpp>
#include <sparsop/solvers/solve.hpp>

#include "callback.hpp"

namespace sparsop::python {
namespace {

using Maybe = std::optional<double>;

auto fields_of(const Progress& now) {
  return std::tuple(now.iteration, now.products, now.seconds, now.objective, now.residual_norm,
                    now.gauge_value, now.gap, now.tau, now.multiplier);
}

/// Calls watch(progress) after each iteration, if watch is given. Asks is_interrupted() at most
/// once in `interval` seconds: taking the GIL from a busy thread costs milliseconds.
void make_monitor(Monitor* place, std::optional<nb::callable> watch, nb::callable is_interrupted,
                  double interval, bool keep_history) {
  using Clock = std::chrono::steady_clock;
  Monitor monitor{.keep_history = keep_history};
  if (watch) {
    monitor.callback = [report = Callback(std::move(*watch))](const Progress& now) {
      return report.call<bool>(fields_of(now));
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

nb::dict fields_of(const Outcome& outcome) {
  nb::list history;
  for (const Progress& now : outcome.history) history.append(fields_of(now));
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

nb::dict fields_of(const SparseOutcome& outcome) {
  nb::list phases;
  for (const PhaseWork& phase : outcome.phases)
    phases.append(nb::make_tuple(phase.name, phase.products, phase.iterations, phase.seconds));
  nb::dict fields = fields_of(static_cast<const Outcome&>(outcome));
  fields["objective"] = outcome.objective;
  fields["dual_objective"] = outcome.dual_objective;
  fields["gap"] = outcome.gap;
  fields["gauge_value"] = outcome.gauge_value;
  fields["multiplier"] = outcome.multiplier;
  fields["nonzeros"] = outcome.nonzeros;
  fields["phases"] = phases;
  return fields;
}

nb::dict solved(const Operator& A, const Columns& b, Maybe sigma, Maybe tau, Maybe lambda,
                const Gauge& gauge, const std::optional<Array>& x0, const Stopping& stop,
                const Monitor& monitor, const std::string& solver, const Settings& own) {
  const SolveOptions options{
      sigma, tau, lambda, gauge, x0, stop, monitor, solver, parameters_of(own)};
  return with_scalar(b.dtype(), [&]<class T>(T /*scalar*/) {
    Result<T> result = without_gil([&] { return solve(A, mapped<T>(b), options); });
    nb::dict fields = fields_of(static_cast<const SparseOutcome&>(result));
    fields["x"] = to_numpy(std::move(result.x));
    fields["y"] = to_numpy(std::move(result.y));
    fields["u"] = gauge.analysis() ? to_numpy(std::move(result.u)) : nb::none();
    return fields;
  });
}

nb::dict fitted(const Operator& A, const Columns& b, double damp,
                const std::optional<Operator>& preconditioner, const std::optional<Array>& x0,
                const Stopping& stop, const Monitor& monitor, const std::string& solver) {
  const LstsqOptions options{damp, preconditioner, x0, stop, monitor, solver};
  return with_scalar(b.dtype(), [&]<class T>(T /*scalar*/) {
    LinearResult<T> result = without_gil([&] { return lstsq(A, mapped<T>(b), options); });
    nb::dict fields = fields_of(static_cast<const Outcome&>(result));
    fields["x"] = to_numpy(std::move(result.x));
    fields["backward_error"] = result.backward_error;
    return fields;
  });
}

nb::dict traced(const Operator& A, const Columns& b, Maybe sigma, Maybe tau, const Gauge& gauge,
                const Stopping& stop, const Monitor& monitor, Index count,
                const std::string& solver) {
  const ParetoOptions options{sigma, tau, gauge, stop, monitor, count, solver};
  const ParetoCurve curve = with_scalar(b.dtype(), [&]<class T>(T /*scalar*/) {
    return without_gil([&] { return pareto(A, mapped<T>(b), options); });
  });
  nb::list points;
  for (const ParetoPoint& at : curve.points) {
    points.append(nb::make_tuple(at.tau, at.sigma, at.lambda, at.gap,
                                 std::string(to_string(at.status)), at.nonzeros, at.products));
  }
  nb::dict fields = fields_of(static_cast<const Outcome&>(curve));
  fields["points"] = points;
  return fields;
}

auto certified(const Operator& A, const Array& b, const Array& x, const Array& y, Maybe sigma,
               Maybe tau, Maybe lambda, const Gauge& gauge, double tolerance,
               const std::optional<Array>& u) {
  const Certificate found = certify(A, b, x, y, {sigma, tau, lambda, gauge, tolerance, u});
  return std::tuple(found.objective, found.dual_objective, found.gap, found.residual_norm,
                    found.gauge_value, found.feasible, found.optimal, found.infeasible,
                    found.converged);
}

Which wanted_eigenvalues(const std::string& word) {
  const std::vector<std::string> words{"largest_magnitude", "smallest_magnitude", "largest_real",
                                       "smallest_real"};
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) detail::fail_unknown("which", word, words);
  return static_cast<Which>(found - words.begin());
}

nb::dict eigenpairs(const Operator& A, Index count, bool is_hermitian, const std::string& which,
                    std::optional<Complex> shift, const std::optional<Operator>& inverse,
                    double tolerance, Index max_restarts, std::uint64_t seed) {
  const EigenOptions options{
      wanted_eigenvalues(which), shift, inverse, tolerance, max_restarts, seed};
  const auto fields_from = [](const auto& search) {
    auto result = without_gil(search);
    nb::dict fields = fields_of(static_cast<const Outcome&>(result));
    fields["values"] = to_numpy(std::move(result.values));
    fields["vectors"] = to_numpy(Array::owning(std::move(result.vectors)));
    return fields;
  };
  if (!is_hermitian) return fields_from([&] { return eigs(A, count, options); });
  return A.is_complex() ? fields_from([&] { return eigsh<Complex>(A, count, options); })
                        : fields_from([&] { return eigsh(A, count, options); });
}

nb::dict singular_triplets(const Operator& A, Index count, double tolerance, Index max_restarts,
                           std::uint64_t seed) {
  const auto fields_in = [&]<class T>(T /*scalar*/) {
    SvdResult<T> result =
        without_gil([&] { return svds<T>(A, count, {tolerance, max_restarts, seed}); });
    nb::dict fields = fields_of(static_cast<const Outcome&>(result));
    fields["values"] = to_numpy(std::move(result.values));
    fields["U"] = to_numpy(Array::owning(std::move(result.U)));
    fields["V"] = to_numpy(Array::owning(std::move(result.V)));
    return fields;
  };
  return A.is_complex() ? fields_in(Complex()) : fields_in(0.0);
}

nb::list solver_infos() {
  nb::list all;
  for (const SolverInfo& info : list_solvers()) {
    all.append(nb::make_tuple(info.name, info.summary, info.formulations, info.norms, info.features,
                              listed(info.parameters)));
  }
  return all;
}

}  // namespace

void bind_solvers(nb::module_& module) {
  nb::class_<Stopping>(module, "Stopping")
      .def(nb::init<Maybe, std::optional<Index>, std::optional<Index>, Maybe>(), "tol"_a,
           "max_iterations"_a, "max_products"_a, "max_time"_a);
  nb::class_<Monitor>(module, "Monitor")
      .def("__init__", &make_monitor, "watch"_a.none(), "is_interrupted"_a, "interval"_a,
           "history"_a);
  module.def("solve", &solved, "A"_a, "b"_a, "sigma"_a, "tau"_a, "lam"_a, "gauge"_a, "x0"_a,
             "stop"_a, "monitor"_a, "solver"_a, "options"_a);
  module.def("lstsq", &fitted, "A"_a, "b"_a, "damp"_a, "preconditioner"_a, "x0"_a, "stop"_a,
             "monitor"_a, "solver"_a);
  module.def("pareto", &traced, "A"_a, "b"_a, "sigma"_a, "tau"_a, "gauge"_a, "stop"_a, "monitor"_a,
             "points"_a, "solver"_a);
  module.def("certify", &certified, "A"_a, "b"_a, "x"_a, "y"_a, "sigma"_a, "tau"_a, "lam"_a,
             "gauge"_a, "tol"_a, "u"_a, WithoutGil());
  module.def("eigs", &eigenpairs, "A"_a, "k"_a, "is_hermitian"_a, "which"_a, "shift"_a, "inverse"_a,
             "tol"_a, "max_restarts"_a, "seed"_a);
  module.def("svds", &singular_triplets, "A"_a, "k"_a, "tol"_a, "max_restarts"_a, "seed"_a);
  module.def("list_solvers", &solver_infos);
}

}  // namespace sparsop::python
