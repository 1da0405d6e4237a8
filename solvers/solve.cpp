#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/engine/catalogue.hpp>
#include <sparsop/solvers/solve.hpp>
#include <sparsop/solvers/sum_catalogue.hpp>

namespace sparsop {

std::vector<SolverInfo> list_solvers() {
  std::vector<SolverInfo> solvers;
  for (const detail::Method& method : detail::catalogue()) solvers.push_back(method.info);
  return solvers;
}

template <class T>
Result<T> detail::run_solver(std::string_view name, const Operator& A, const Matrix<T>& b,
                             const SparseOptions& options, const std::any& own) {
  Answer answer =
      together(A.domain(), [&] { return run_by_name(name, A, Data::from(A, b), options, own); });
  const std::shared_ptr<const Gauge>& unsigned_gauge = options.gauge.structure().without_signs;
  const std::optional<Operator>& W = (unsigned_gauge ? *unsigned_gauge : options.gauge).analysis();
  const bool takes_gauges_shape = A.domain().is_flat() && W && W->cols() == A.cols();
  answer.shape = takes_gauges_shape ? W->input_shape() : A.input_shape();
  return {std::move(static_cast<SparseOutcome&>(answer)), std::move(answer.x.as<T>()),
          std::move(answer.y.as<T>()), std::move(answer.u.as<T>())};
}

#define SPARSOP_INSTANTIATE(T)                                                                  \
  template Result<T> detail::run_solver<T>(std::string_view, const Operator&, const Matrix<T>&, \
                                           const SparseOptions&, const std::any&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop
