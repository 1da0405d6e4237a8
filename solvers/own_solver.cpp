#include <algorithm>

#include <sparsop/base/text.hpp>
#include <sparsop/solvers/engine/catalogue.hpp>
#include <sparsop/solvers/own_solver.hpp>

namespace sparsop {
namespace {

using detail::Formulation;
using detail::WorkVector;

std::optional<double> value_under(const Formulation& formulation, Formulation::Kind kind) {
  return formulation.kind == kind ? std::optional(formulation.value) : std::nullopt;
}

template <Scalar T>
WorkVector checked_vector(const detail::Run& run, std::string_view what, const Vector<T>& entries,
                          const Space& space) {
  require(entries.size() == space.size(), "{}: {} takes a vector of {} entries, got {}",
          run.solver(), what, space.size(), entries.size());
  detail::require_finite<T>(fmt::format("{}: the vector given to {}", run.solver(), what),
                            detail::block_of(entries));
  return {entries, space};
}

void require_among(const std::string& solver, std::string_view kind,
                   const std::vector<std::string>& words, const std::vector<std::string>& known) {
  for (const std::string& word : words) {
    require(std::ranges::count(known, word) > 0, "{}: unknown {} '{}'; choose from {}", solver,
            kind, word, detail::joined(known));
  }
}

template <Scalar T>
void run_body(const SolverBody<T>& body, detail::Search& search, const ParameterReader& own) {
  SolverTask<T> task(search, own);
  if (!search.run.ended()) body(task);
}

}  // namespace

template <Scalar T>
SolverTask<T>::SolverTask(detail::Search& search, const ParameterReader& parameters)
    : search_(search),
      parameters_(parameters),
      now_(std::make_unique<detail::Iterate>(search.start())) {}

template <Scalar T>
SolverTask<T>::~SolverTask() = default;

template <Scalar T>
std::optional<double> SolverTask<T>::sigma() const {
  return value_under(search_.formulation, Formulation::sigma);
}

template <Scalar T>
std::optional<double> SolverTask<T>::tau() const {
  return value_under(search_.formulation, Formulation::tau);
}

template <Scalar T>
std::optional<double> SolverTask<T>::lambda() const {
  return value_under(search_.formulation, Formulation::lambda);
}

template <Scalar T>
const Vector<T>& SolverTask<T>::b() const {
  return search_.b.as<T>();
}

template <Scalar T>
const Vector<T>& SolverTask<T>::x() const {
  return now_->x.as<T>();
}

template <Scalar T>
const Vector<T>& SolverTask<T>::residual() const {
  return now_->residual.as<T>();
}

template <Scalar T>
const Vector<T>& SolverTask<T>::negative_gradient() const {
  return now_->negative_gradient.as<T>();
}

template <Scalar T>
bool SolverTask<T>::proceeds() {
  return search_.proceeds();
}

template <Scalar T>
void SolverTask<T>::move_to(const Vector<T>& x) {
  if (!search_.run.budget.affords_iteration(2)) throw detail::RunEnded();
  now_->x = checked_vector(search_.run, "move_to", x, search_.A.domain());
  search_.evaluate(*now_);
  search_.offer(*now_);
  search_.finish_iteration();
}

template <Scalar T>
void SolverTask<T>::offer_dual(const Vector<T>& y) {
  const WorkVector dual = checked_vector(search_.run, "offer_dual", y, search_.A.range());
  WorkVector correlations = search_.zeros_like_x();
  search_.A.apply_adjoint(dual, correlations);
  search_.A.finite(correlations.norm());
  search_.best.offer_dual(dual, search_.gauge.polar(correlations));
  search_.best.end_if_optimal();
}

template <Scalar T>
Vector<T> SolverTask<T>::apply(const Vector<T>& x) {
  WorkVector y = search_.zeros_like_b();
  search_.A.apply(checked_vector(search_.run, "apply", x, search_.A.domain()), y);
  return std::move(y.as<T>());
}

template <Scalar T>
Vector<T> SolverTask<T>::apply_adjoint(const Vector<T>& y) {
  WorkVector x = search_.zeros_like_x();
  search_.A.apply_adjoint(checked_vector(search_.run, "apply_adjoint", y, search_.A.range()), x);
  return std::move(x.as<T>());
}

template <Scalar T>
double SolverTask<T>::operator_norm() {
  return search_.operator_norm();
}

template <Scalar T>
Vector<T> SolverTask<T>::prox(const Vector<T>& x, double step) const {
  require(step >= 0, "{}: the step of prox must be at least 0, got {}", search_.run.solver(), step);
  WorkVector shrunk = checked_vector(search_.run, "prox", x, search_.A.domain());
  search_.gauge.prox(shrunk, step);
  return std::move(shrunk.as<T>());
}

template <Scalar T>
Vector<T> SolverTask<T>::project(const Vector<T>& x, double radius) const {
  require(radius >= 0, "{}: the radius of project must be at least 0, got {}", search_.run.solver(),
          radius);
  WorkVector nearest = checked_vector(search_.run, "project", x, search_.A.domain());
  search_.gauge.project(nearest, radius);
  return std::move(nearest.as<T>());
}

template class SolverTask<double>;
template class SolverTask<Complex>;

void register_solver(SolverInfo info, SolverBody<double> body, SolverBody<Complex> complex_body) {
  require(!info.name.empty(), "register_solver: the solver has no name");
  require(static_cast<bool>(body), "{}: the solver has no body", info.name);
  require(!info.formulations.empty(), "{}: list the formulations that it takes", info.name);
  require_among(info.name, "formulation", info.formulations, {"sigma", "tau", "lambda"});
  require_among(info.name, "norm", info.norms, detail::listed_norms());
  require_among(info.name, "feature", info.features, detail::listed_features());
  const bool lists_complex = std::erase(info.features, "complex") > 0;
  require(complex_body || !lists_complex, "{}: complex data needs a second body", info.name);
  if (complex_body) info.features.emplace_back("complex");
  if (info.norms.empty()) info.norms = {"l1"};

  detail::Method method{.info = std::move(info), .is_entrywise = true};
  method.settle = [info = method.info](const std::any& given) {
    return std::any(
        ParameterReader(info.name, info.parameters, std::any_cast<const Parameters&>(given)));
  };
  method.run = [on_real = std::move(body), on_complex = std::move(complex_body)](
                   detail::Search& search, const std::any& settled) {
    const auto& own = std::any_cast<const ParameterReader&>(settled);
    search.b.is_complex() ? run_body(on_complex, search, own) : run_body(on_real, search, own);
    search.end_converged("the solver returned");
  };
  detail::add_method(std::move(method));
}

}  // namespace sparsop
