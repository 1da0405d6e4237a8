#include <sparsop/base/memory.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/automatic/automatic.hpp>
#include <sparsop/solvers/engine/catalogue.hpp>
#include <sparsop/solvers/minimize.hpp>
#include <sparsop/solvers/sum_catalogue.hpp>

namespace sparsop {
namespace detail {
namespace {

const std::vector<SumMethod>& sum_methods() {
  static const std::vector<SumMethod> all{automatic_sum_method(), chambolle_pock_method(),
                                          condat_vu_method(), admm_method(),
                                          proximal_gradient_method()};
  return all;
}

/// What the ranks of split vectors must have in common, or each would take its own path.
std::string common_ground(const terms::Sum& problem, const SumLayout& layout,
                          const MinimizeOptions& options) {
  std::string text =
      fmt::format("{} {} {} {} {}", options.solver, layout.is_complex, layout.is_single,
                  options.x0.has_value(), options.start.has_value());
  for (const Summand& term : problem.summands()) {
    text += fmt::format("{} {} {} {} {} {}", term.name, term.factor, term.radius.value_or(-1),
                        term.K.has_value(), term.b ? 1 + int{term.b->is_complex()} : 0,
                        term.is_plain_square);
  }
  for (const auto& [name, value] : options.parameters) text += name + value.text();
  return text;
}

void require_memory_for(const terms::Sum& problem, const SumLayout& layout) {
  // A run holds at least so many vectors like x and like each Kx.
  constexpr double fewest_vectors = 8;
  auto entries = static_cast<double>(layout.domain.size());
  for (const Summand& term : problem.summands())
    entries += static_cast<double>(term.K ? term.K->rows() : layout.domain.size());
  require_memory("the problem", fewest_vectors * entries * (layout.is_single ? 4 : 8));
}

SumResult minimize_on_ranks(const terms::Sum& problem, const MinimizeOptions& options) {
  require(!options.x0 || !options.start, "give x0 or start, not both");
  require(!options.monitor.is_good_enough,
          "minimize: is_good_enough is for `solve`; stop the run from the callback");
  const Array* given = options.start ? &options.start->x : nullptr;
  if (options.x0) given = &*options.x0;
  const SumLayout layout = layout_of(problem, given);
  require(
      !layout.domain.reducer() || layout.domain.agrees_on(common_ground(problem, layout, options)),
      "the ranks were given different terms, factors, options or kinds of data");
  std::optional<SumAnswer> answer = minimize_as_gauge(problem, layout, options);
  if (!answer) answer = run_sum_method(problem, layout, options);

  SumResult result;
  static_cast<Outcome&>(result) = std::move(static_cast<Outcome&>(*answer));
  result.x = array_of(answer->x).reshaped(layout.domain.shape());
  for (WorkVector& u : answer->duals) result.duals.push_back(array_of(std::exchange(u, {})));
  SumCertificate& figures = answer->certificate;
  for (std::size_t i = 0; i < problem.size(); ++i) result.terms.push_back(problem[i].name());
  result.values = std::move(figures.values);
  result.objective = figures.objective;
  result.dual_objective = figures.dual_objective;
  result.gap = figures.gap;
  result.infeasibility = figures.infeasibility;
  return result;
}

}  // namespace

const SumMethod* find_sum_method(std::string_view name) {
  for (const SumMethod& method : sum_methods()) {
    if (method.info.name == name) return &method;
  }
  return nullptr;
}

SumAnswer run_sum_method(const terms::Sum& problem, const SumLayout& layout,
                         const MinimizeOptions& options) {
  const SumMethod* method = find_sum_method(options.solver);
  if (method == nullptr) {
    const std::vector<std::string> names = names_of(list_sum_solvers());
    if (!has_method(options.solver)) fail_unknown("solver", options.solver, names);
    fail("{} takes only one gauge with a two-norm misfit; for this sum use {}", options.solver,
         joined(names));
  }
  const std::any settled = method->settle(options.parameters);
  require_memory_for(problem, layout);
  SumSearch search(options.solver, problem, layout, options);
  try {
    if (options.solver == "auto") search.begin_phase("start");
    search.start(options);
    try {
      if (!search.run.ended()) method->run(search, settled);
    } catch (const NotFinite&) {
      search.run.A.fail_on_overflow();
    }
  } catch (const RunEnded&) {  // The run has its status, and the incumbent the best point.
    return search.take_answer();
  }
  return search.take_answer();
}

}  // namespace detail

SumResult minimize(const terms::Sum& problem, const MinimizeOptions& options) {
  return detail::together(detail::ranks_of(problem),
                          [&] { return detail::minimize_on_ranks(problem, options); });
}

std::vector<SolverInfo> list_sum_solvers() {
  std::vector<SolverInfo> solvers;
  for (const detail::SumMethod& method : detail::sum_methods()) solvers.push_back(method.info);
  return solvers;
}

}  // namespace sparsop
