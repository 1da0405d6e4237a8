#include <algorithm>
#include <cmath>
#include <memory>

#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/solvers/linear/inverse/inverse.hpp>
#include <sparsop/solvers/linear/inverse/stored_inverse.hpp>
#include <sparsop/solvers/linear/krylov/least_squares.hpp>

namespace sparsop::detail {
namespace {

class IterativeInverse : public Leaf<IterativeInverse> {
 public:
  /// An `exact` one must solve its systems, not merely fit them.
  IterativeInverse(const Operator& A, bool exact, const InverseOptions& options)
      : A_(A),
        adjoint_(scaled_adjoint(short_name(A) + "'", A, 1)),
        exact_(exact),
        options_(options),
        stored_(std::make_shared<const StoredInverse>(A)) {
    require(options.tolerance >= 0 && options.tolerance < 1 && options.max_iterations >= 1,
            "{}: the tolerance must be from 0 to below 1, and the iterations at least 1", name());
  }

  Index rows() const { return A_.cols(); }
  Index cols() const { return A_.rows(); }
  Space range() const { return A_.domain(); }
  Space domain() const { return A_.range(); }
  bool is_complex() const { return A_.is_complex(); }
  std::string name() const {
    return fmt::format("{}({})", exact_ ? "inv" : "pinv", short_name(A_));
  }
  Structure structure() const { return {.real_linear = A_.structure().real_linear}; }
  Signature hidden_signature() const { return Access::signature(A_); }
  std::optional<PseudoInverse> pseudo_inverse() const {
    // Without `exact` the rank is unknown, and false would say that it is short.
    return exact_ ? std::optional(PseudoInverse::inverse(A_)) : std::nullopt;
  }

  template <class T>
  void multiply_block(InBlock<T> b, OutBlock<T> x) const {
    solve_columns<T>(false, b, x);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> b, OutBlock<T> x) const {
    solve_columns<T>(true, b, x);
  }

 private:
  template <class T>
  void solve_columns(bool adjoint, InBlock<T> b, OutBlock<T> x) const {
    using Wide = InPrecision<T, double>;
    run_converted<Wide, T>(b, x, [&](InBlock<Wide> in, OutBlock<Wide> out) {
      for (Index j = 0; j < in.cols; ++j) out.col(j) = solution<Wide>(adjoint, in.col(j));
    });
  }

  template <class T>
  Vector<T> solution(bool adjoint, const Vector<T>& b) const {
    const Operator& A = adjoint ? adjoint_ : A_;
    if (!stored_->is_in_use()) {
      LinearResult<T> result = solve_least_squares<T>(
          LeastSquaresMethod::lsqr, A, b,
          {.stop = {.tolerance = options_.tolerance, .max_iterations = options_.max_iterations}});
      // Where rounding stopped the run, nothing better is to be had. At the limit it may well be.
      const double aim = result.status == Status::limit ? 1e-10 : acceptable();
      if (result.converged() || result.backward_error <= aim) {
        require_solved(result.residual_norm, A.range().norm(b));
        return std::move(result.x);
      }
      if (!stored_->is_worthwhile_after(result.iterations)) {
        throw NoInverse(fmt::format(
            "{}: too ill-conditioned to solve; after {} iterations the backward error is {:.1e}. "
            "Use lstsq, with damping or a larger tolerance",
            name(), result.iterations, result.backward_error));
      }
    }
    require_finite<T>(name() + ": b", block_of(b));
    Vector<T> x = stored_->solve(adjoint, b);
    if (exact_)
      require_solved(safe_norm(A.range(), Vector<T>(b - (A * x))), safe_norm(A.range(), b));
    return x;
  }

  double acceptable() const { return std::max(options_.tolerance, 1e-6); }

  void require_solved(double residual_norm, double norm_b) const {
    if (!exact_ || residual_norm <= acceptable() * norm_b) return;
    throw NoInverse(
        fmt::format("{}: the operator is singular to working precision; use pinv", name()));
  }

  Operator A_;
  Operator adjoint_;
  bool exact_;
  InverseOptions options_;
  std::shared_ptr<const StoredInverse> stored_;
};

}  // namespace

Operator inverse_of(const Operator& A, const InverseOptions& options) {
  const Index rows = A.range().total();
  if (const Index cols = A.domain().total(); rows != cols)
    fail("inv: {} is {} x {}, not square; use pinv", short_name(A), rows, cols);
  IterativeInverse iterative(A, true, options);
  const std::optional<PseudoInverse> direct = direct_pseudo_inverse(A);
  if (!direct) return iterative;
  if (!direct->is_inverse())
    throw NoInverse(fmt::format("inv: {} is singular; use pinv", short_name(A)));
  return direct->op;
}

Operator pseudo_inverse_of(const Operator& A, const InverseOptions& options) {
  const IterativeInverse iterative(A, false, options);
  const std::optional<PseudoInverse> direct = direct_pseudo_inverse(A);
  return direct ? direct->op : iterative;
}

}  // namespace sparsop::detail
