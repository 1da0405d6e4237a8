#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/linear/krylov/bidiagonalization.hpp>
#include <sparsop/solvers/run/input_checks.hpp>

namespace sparsop::detail {

LinearAnswer solve_least_squares(LeastSquaresMethod method, const Operator& A, const WorkVector& b,
                                 const LeastSquaresOptions& options) {
  return together(A.domain(), [&] {
    Run run(method == LeastSquaresMethod::lsqr ? "lsqr" : "lsmr", A, options.stop, options.monitor);
    require(std::isfinite(options.damp) && options.damp >= 0,
            "{}: damp must be finite and at least 0, got {}", run.solver(), options.damp);
    LinearVerdict verdict(run, b, options.stop, options.damp);
    Bidiagonalization process(run, verdict, options, b);
    if (b.nonzeros() > 0) run.A.check_adjoints(b.is_complex());
    verdict.start(options.x0);
    if (b.is_single() && !options.x0 && !run.ended())
      check_magnitude(run, "A'b / |b|", verdict.gradient().in_precision_of(b));
    process.iterate(method);
    // In single precision the rounding errors of long columns drown the short ones.
    if (!run.ended()) Bidiagonalization(run, verdict, options, verdict.residual()).iterate(method);
    return verdict.take_answer();
  });
}

template <class T>
LinearResult<T> solve_least_squares(LeastSquaresMethod method, const Operator& A,
                                    const Vector<T>& b, const LeastSquaresOptions& options) {
  return solve_least_squares(method, A, WorkVector(b, A.range()), options).as<T>();
}

#define SPARSOP_INSTANTIATE(T)                                                         \
  template LinearResult<T> solve_least_squares<T>(LeastSquaresMethod, const Operator&, \
                                                  const Vector<T>&, const LeastSquaresOptions&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
