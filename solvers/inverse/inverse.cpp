#include <algorithm>
#include <cmath>

#include <sparsop/solvers/inverse/inverse.hpp>
#include <sparsop/solvers/krylov/least_squares.hpp>

namespace sparsop::detail {
namespace {

class IterativeInverse : public Leaf<IterativeInverse> {
 public:
  /// An `exact` one must solve its systems, not merely fit them.
  IterativeInverse(const Operator& A, bool exact, const InverseOptions& options)
      : A_(A),
        adjoint_(scaled_adjoint(short_name(A) + "'", A, 1)),
        exact_(exact),
        options_(options) {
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
    solve_columns<T>(A_, b, x);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> b, OutBlock<T> x) const {
    solve_columns<T>(adjoint_, b, x);
  }

 private:
  template <class T>
  void solve_columns(const Operator& A, InBlock<T> b, OutBlock<T> x) const {
    using Wide = InPrecision<T, double>;
    run_converted<Wide, T>(b, x, [&](InBlock<Wide> in, OutBlock<Wide> out) {
      for (Index j = 0; j < in.cols; ++j) out.col(j) = solution<Wide>(A, in.col(j));
    });
  }

  template <class T>
  Vector<T> solution(const Operator& A, const Vector<T>& b) const {
    const double acceptable = std::max(options_.tolerance, 1e-6);
    LinearResult<T> result = solve_least_squares<T>(
        LeastSquaresMethod::lsqr, A, b,
        {.stop = {.tolerance = options_.tolerance, .max_iterations = options_.max_iterations}});
    if (result.status == Status::limit || result.backward_error > acceptable) {
      fail("{}: too ill-conditioned to solve; after {} iterations the backward error is {:.1e}",
           name(), result.iterations, result.backward_error);
    }
    if (exact_ && result.residual_norm > acceptable * A.range().norm(b)) {
      fail("{}: the operator is singular to working precision; use pinv", name());
    }
    return std::move(result.x);
  }

  Operator A_;
  Operator adjoint_;
  bool exact_;
  InverseOptions options_;
};

}  // namespace

Operator inverse_of(const Operator& A, const InverseOptions& options) {
  const Index rows = A.range().total();
  if (const Index cols = A.domain().total(); rows != cols)
    fail("inv: {} is {} x {}, not square; use pinv", short_name(A), rows, cols);
  IterativeInverse iterative(A, true, options);
  const std::optional<PseudoInverse> direct = direct_pseudo_inverse(A);
  if (!direct) return iterative;
  if (!direct->is_inverse()) fail("inv: {} is singular; use pinv", short_name(A));
  return direct->op;
}

Operator pseudo_inverse_of(const Operator& A, const InverseOptions& options) {
  const IterativeInverse iterative(A, false, options);
  const std::optional<PseudoInverse> direct = direct_pseudo_inverse(A);
  return direct ? direct->op : iterative;
}

}  // namespace sparsop::detail
