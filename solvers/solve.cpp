#include <algorithm>

#include <sparsop/operators/base/text.hpp>
#include <sparsop/solvers/core/formulation.hpp>
#include <sparsop/solvers/solve.hpp>
#include <sparsop/solvers/sparse/spgl1.hpp>

namespace sparsop {
namespace {

using detail::ParameterReader;

template <Scalar T>
struct NamedSolver : SolverInfo {
  Result<T> (*run)(const Operator&, const Vector<T>&, const SolveOptions&, const ParameterReader&);
};

/// A solver's own options, with the members that all solvers have taken from the general ones.
template <class Options>
Options with_common(const SolveOptions& options) {
  return {.sigma = options.sigma,
          .tau = options.tau,
          .gauge = options.gauge,
          .x0 = options.x0,
          .stop = options.stop,
          .monitor = options.monitor};
}

template <Scalar T>
NamedSolver<T> automatic() {
  return {{.name = "auto",
           .summary = "the default choice, which is spgl1",
           .formulations = {"sigma", "tau"},
           .norms = {"l1"},
           .parameters = {}},
          [](const Operator& A, const Vector<T>& b, const SolveOptions& options,
             const ParameterReader& /*parameters*/) {
            return detail::run_spgl1(A, b, with_common<Spgl1Options>(options));
          }};
}

template <Scalar T>
NamedSolver<T> named_spgl1() {
  const Spgl1Options defaults;
  return {
      {.name = "spgl1",
       .summary = "Pareto root finding over spectral projected gradients",
       .formulations = {"sigma", "tau"},
       .norms = {"l1"},
       .parameters = {{"newton_accuracy", defaults.newton_accuracy,
                       "how well a Newton step must be known"},
                      {"memory", defaults.memory, "objective values that the line search keeps"},
                      {"line_search", "backtracking", "backtracking or curvilinear"}}},
      [](const Operator& A, const Vector<T>& b, const SolveOptions& options,
         const ParameterReader& parameters) {
        auto own = with_common<Spgl1Options>(options);
        own.newton_accuracy = parameters.number("newton_accuracy", 0);
        own.memory = parameters.integer("memory", 1);
        own.line_search = static_cast<LineSearch>(
            parameters.choice("line_search", {"backtracking", "curvilinear"}));
        return detail::run_spgl1(A, b, own);
      }};
}

template <Scalar T>
const std::vector<NamedSolver<T>>& named_solvers() {
  static const std::vector<NamedSolver<T>> solvers{automatic<T>(), named_spgl1<T>()};
  return solvers;
}

void require_formulation(const SolverInfo& solver, std::string_view formulation) {
  const auto takes_it = [&](const SolverInfo& candidate) {
    return std::ranges::count(candidate.formulations, formulation) > 0;
  };
  if (takes_it(solver)) return;
  std::vector<SolverInfo> able = list_solvers();
  std::erase_if(able, std::not_fn(takes_it));
  detail::fail("{} takes {}, not {}; {}", solver.name, detail::joined(solver.formulations, " or "),
               formulation,
               able.empty() ? "no solver takes that formulation"
                            : "use " + detail::joined(detail::names_of(able)));
}

}  // namespace

std::vector<SolverInfo> list_solvers() {
  return {named_solvers<double>().begin(), named_solvers<double>().end()};
}

template <Scalar T>
Result<T> detail::run_named_solver(const Operator& A, const Vector<T>& b,
                                   const SolveOptions& options) {
  const auto& solvers = named_solvers<T>();
  const auto solver = std::ranges::find(solvers, options.solver, &SolverInfo::name);
  if (solver == solvers.end()) fail_unknown("solver", options.solver, names_of(solvers));
  require_formulation(*solver,
                      Formulation::choose(options.sigma, options.tau, options.lambda).name());
  return solver->run(A, b, options,
                     ParameterReader(solver->name, solver->parameters, options.parameters));
}

#define SPARSOP_INSTANTIATE(T)                                                      \
  template Result<T> detail::run_named_solver<T>(const Operator&, const Vector<T>&, \
                                                 const SolveOptions&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop
