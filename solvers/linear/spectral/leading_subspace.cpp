#include <Spectra/GenEigsSolver.h>
#include <Spectra/SymEigsSolver.h>
#include <algorithm>

#include <sparsop/operators/interface/eigen_adapter.hpp>
#include <sparsop/solvers/linear/spectral/leading_subspace.hpp>

namespace sparsop::detail {
namespace {

template <class Solver>
KrylovAnswer run_spectra(const Operator& A, const Vector<double>& start,
                         const KrylovRequest& request, Spectra::SortRule rule) {
  constexpr Index fewest_vectors = 30;
  EigenOperator<double> adapted(A);
  Solver solver(adapted, request.count,
                std::min(A.rows(), std::max((2 * request.count) + 1, fewest_vectors)));
  solver.init(start.data());
  try {
    solver.compute(rule, request.max_restarts, request.tolerance);
  } catch (const std::runtime_error&) {  // Its small eigenproblem failed, which leaves no vector.
    return {.vectors = Matrix<double>(A.rows(), 0)};
  }
  const auto vectors = solver.eigenvectors();
  KrylovAnswer answer{Matrix<double>(A.rows(), 2 * vectors.cols()), solver.num_iterations(),
                      solver.info() == Spectra::CompInfo::Successful};
  for (Index j = 0; j < vectors.cols(); ++j) {
    answer.vectors.col(2 * j) = vectors.col(j).real();
    answer.vectors.col((2 * j) + 1) = vectors.col(j).imag();
  }
  return answer;
}

}  // namespace

KrylovAnswer leading_subspace(const Operator& A, const Vector<double>& start,
                              const KrylovRequest& request) {
  using Spectra::SortRule;
  if (request.is_symmetric) {
    return run_spectra<Spectra::SymEigsSolver<EigenOperator<double>>>(
        A, start, request, request.by_magnitude ? SortRule::LargestMagn : SortRule::LargestAlge);
  }
  return run_spectra<Spectra::GenEigsSolver<EigenOperator<double>>>(
      A, start, request, request.by_magnitude ? SortRule::LargestMagn : SortRule::LargestReal);
}

}  // namespace sparsop::detail
