#include <sparsop/solvers/core/certify.hpp>
#include <sparsop/solvers/core/incumbent.hpp>

namespace sparsop {
namespace {

template <Scalar T>
Certificate certify_as(const Operator& A, const Array& b, const Array& x, const Array& y,
                       const CertifyOptions& options) {
  const auto formulation = detail::Formulation::choose(options.sigma, options.tau, options.lambda);
  detail::Run run("certify", A, {.tolerance = options.tolerance}, {});
  const Vector<T> data = b.vector<T>();
  run.check_data(data);
  const auto [primal, dual] =
      detail::measure(run, options.gauge, data, x.vector<T>(), y.vector<T>());
  return formulation.judge(primal, formulation.dual_value(dual), A.range().norm(data),
                           options.tolerance);
}

}  // namespace

Certificate certify(const Operator& A, const Array& b, const Array& x, const Array& y,
                    const CertifyOptions& options) {
  require(x.size() == A.cols() && y.size() == A.rows(),
          "certify: the operator is {} x {} but x has {} entries and y has {}", A.rows(), A.cols(),
          x.size(), y.size());
  detail::require_finite("certify: x", x);
  detail::require_finite("certify: y", y);
  return A.is_complex() || b.is_complex() || x.is_complex() || y.is_complex()
             ? certify_as<Complex>(A, b, x, y, options)
             : certify_as<double>(A, b, x, y, options);
}

}  // namespace sparsop
