#include <algorithm>

#include <sparsop/base/text.hpp>
#include <sparsop/solvers/linear/inverse/lstsq.hpp>
#include <sparsop/solvers/linear/spectral/eigs.hpp>
#include <sparsop/solvers/methods/pareto/curve.hpp>
#include <sparsop/solvers/objective/certificates/certify.hpp>
#include <sparsop/solvers/solve.hpp>

#include "results.hpp"

namespace sparsop::python {
namespace {

using Maybe = std::optional<double>;

nb::dict sparse_fields_of(const SparseOutcome& outcome) {
  nb::dict fields = fields_of(outcome);
  fields["objective"] = outcome.objective;
  fields["dual_objective"] = outcome.dual_objective;
  fields["gap"] = outcome.gap;
  fields["gauge_value"] = outcome.gauge_value;
  fields["multiplier"] = outcome.multiplier;
  fields["nonzeros"] = outcome.nonzeros;
  fields["phases"] = phases_of(outcome);
  return fields;
}

nb::dict solved(const Operator& A, const Columns& b, Maybe sigma, Maybe tau, Maybe lambda,
                const Gauge& gauge, const std::optional<Array>& x0, const Stopping& stop,
                const Monitor& monitor, const std::string& solver, const Settings& own,
                const std::optional<Start>& start) {
  const SolveOptions options{
      sigma, tau, lambda, gauge, x0, stop, monitor, solver, parameters_of(own), start};
  return with_scalar(b.dtype(), [&]<class T>(T /*scalar*/) {
    Result<T> result = without_gil([&] { return solve(A, mapped<T>(b), options); });
    nb::dict fields = sparse_fields_of(result);
    const bool is_real = gauge.structure().has_signs() && !gauge.analysis();
    fields["x"] =
        is_real ? to_numpy(Vector<RealOf<T>>(result.x.real())) : to_numpy(std::move(result.x));
    fields["y"] = to_numpy(std::move(result.y));
    fields["u"] =
        gauge.analysis() || result.u.size() > 0 ? to_numpy(std::move(result.u)) : nb::none();
    return fields;
  });
}

nb::dict fitted(const Operator& A, const Columns& b, double damp,
                const std::optional<Operator>& preconditioner, const std::optional<Array>& x0,
                const Stopping& stop, const Monitor& monitor, const std::string& solver) {
  const LstsqOptions options{damp, preconditioner, x0, stop, monitor, solver};
  return with_scalar(b.dtype(), [&]<class T>(T /*scalar*/) {
    LinearResult<T> result = without_gil([&] { return lstsq(A, mapped<T>(b), options); });
    nb::dict fields = fields_of(result);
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
  nb::dict fields = fields_of(curve);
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
    nb::dict fields = fields_of(result);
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
    nb::dict fields = fields_of(result);
    fields["values"] = to_numpy(std::move(result.values));
    fields["U"] = to_numpy(Array::owning(std::move(result.U)));
    fields["V"] = to_numpy(Array::owning(std::move(result.V)));
    return fields;
  };
  return A.is_complex() ? fields_in(Complex()) : fields_in(0.0);
}

}  // namespace

void bind_solvers(nb::module_& module) {
  module.def("solve", &solved, "A"_a, "b"_a, "sigma"_a, "tau"_a, "lam"_a, "gauge"_a, "x0"_a,
             "stop"_a, "monitor"_a, "solver"_a, "options"_a, "start"_a = nb::none());
  module.def("lstsq", &fitted, "A"_a, "b"_a, "damp"_a, "preconditioner"_a, "x0"_a, "stop"_a,
             "monitor"_a, "solver"_a);
  module.def("pareto", &traced, "A"_a, "b"_a, "sigma"_a, "tau"_a, "gauge"_a, "stop"_a, "monitor"_a,
             "points"_a, "solver"_a);
  module.def("certify", &certified, "A"_a, "b"_a, "x"_a, "y"_a, "sigma"_a, "tau"_a, "lam"_a,
             "gauge"_a, "tol"_a, "u"_a, WithoutGil());
  module.def("eigs", &eigenpairs, "A"_a, "k"_a, "is_hermitian"_a, "which"_a, "shift"_a, "inverse"_a,
             "tol"_a, "max_restarts"_a, "seed"_a);
  module.def("svds", &singular_triplets, "A"_a, "k"_a, "tol"_a, "max_restarts"_a, "seed"_a);
  module.def("list_solvers", [] { return listed(list_solvers()); });
}

}  // namespace sparsop::python
