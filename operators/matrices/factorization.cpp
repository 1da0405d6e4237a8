#include <array>
#include <cmath>

#include <sparsop/base/random.hpp>
#include <sparsop/operators/matrices/factors.hpp>

namespace sparsop::detail {
namespace {

template <Scalar S>
class Solving : public TestedLeaf<Solving<S>> {
 public:
  static constexpr bool complex_valued = ComplexScalar<S>;

  Solving(std::string name, FactorsPointer<S> factors, Operator M,
          const FactorizationOptions& options)
      : name_(std::move(name)), factors_(std::move(factors)), M_(std::move(M)), options_(options) {
    if (rows() != cols()) options_.max_refinements = 0;
  }

  Index rows() const { return M_.cols(); }
  Index cols() const { return M_.rows(); }
  std::string name() const { return name_; }
  std::optional<PseudoInverse> pseudo_inverse() const {
    return PseudoInverse{M_, rows() <= cols(), cols() <= rows()};
  }

  template <class T>
  void multiply_block(InBlock<T> b, OutBlock<T> x) const {
    run_converted<S, T>(b, x, [&](InBlock<S> in, OutBlock<S> out) { solve(false, in, out); });
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> b, OutBlock<T> x) const {
    run_converted<S, T>(b, x, [&](InBlock<S> in, OutBlock<S> out) { solve(true, in, out); });
  }

 private:
  void solve(bool adjoint, InBlock<S> b, OutBlock<S> x) const {
    factors_->solve(adjoint, b, x);
    const Space& space = M_.range();
    for (Index round = 0; round < options_.max_refinements; ++round) {
      const Scratch<S> residual(b.rows, b.cols);
      const Scratch<S> correction(x.rows, x.cols);
      Access::run<S>(M_, {.adjoint = adjoint}, x, residual.block());
      bool is_accurate = true;
      for (Index j = 0; j < b.cols; ++j) {
        Out<S> r = residual.block().col(j);
        r = b.col(j) - r;
        const double size = space.max_norm(r);
        if (size > 0 && size >= options_.tolerance * space.max_norm(b.col(j))) is_accurate = false;
      }
      if (is_accurate) return;
      factors_->solve(adjoint, residual.block(), correction.block());
      add_block<S>(correction.block(), x);
    }
  }

  std::string name_;
  FactorsPointer<S> factors_;
  Operator M_;
  FactorizationOptions options_;
};

class ProductOfTwo : public TestedLeaf<ProductOfTwo> {
 public:
  ProductOfTwo(Operator left, Operator right) : left_(std::move(left)), right_(std::move(right)) {}

  Index rows() const { return left_.rows(); }
  Index cols() const { return right_.cols(); }
  bool is_complex() const { return left_.is_complex() || right_.is_complex(); }
  std::string name() const { return fmt::format("({} * {})", left_, right_); }
  Structure structure() const {
    return {.norm_bound = left_.structure().norm_bound * right_.structure().norm_bound};
  }
  std::optional<PseudoInverse> pseudo_inverse() const {
    const auto left = direct_pseudo_inverse(left_);
    const auto right = direct_pseudo_inverse(right_);
    if (!left || !right || !left->is_inverse() || !right->is_inverse()) return std::nullopt;
    return PseudoInverse::inverse(ProductOfTwo(right->op, left->op));
  }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    const Scratch<T> middle(left_.cols(), x.cols);
    Access::run<T>(right_, {}, x, middle.block());
    Access::run<T>(left_, {}, middle.block(), y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    const Scratch<T> middle(left_.cols(), y.cols);
    Access::run<T>(left_, {.adjoint = true}, y, middle.block());
    Access::run<T>(right_, {.adjoint = true}, middle.block(), x);
  }

 private:
  Operator left_;
  Operator right_;
};

/// Whether `inverse` undoes M on a random vector. It does not if M is rank deficient to working
/// precision.
bool undoes(const Operator& inverse, const Operator& M) {
  constexpr double largest_error = 1e-3;
  const bool is_tall = M.rows() >= M.cols();
  const Space& space = is_tall ? M.domain() : M.range();
  const Vector<Complex> probe = Random(0).normal_vector<Complex>(space.size());
  const Vector<Complex> error = (is_tall ? inverse * (M * probe) : M * (inverse * probe)) - probe;
  return space.max_norm(error) <= largest_error;
}

template <class Entries>
void require_hermitian_shape(std::string_view who, const Entries& entries) {
  require(entries.rows() == entries.cols(), "{}: the matrix must be square, but it is {} x {}", who,
          entries.rows(), entries.cols());
  for (Index i = 0; i < entries.rows(); ++i) {
    require(std::imag(entries.coeff(i, i)) == 0,
            "{}: the diagonal must be real, but entry {} (counting from 0) is not", who, i);
  }
}

template <class Entries, class S = typename Entries::Scalar>
FactorsPointer<S> factors_by(FactorKind method, const Entries& entries) {
  if (method == FactorKind::lu) return lu_factors(entries);
  if (method == FactorKind::cholesky) return cholesky_factors(entries);
  if (method == FactorKind::qr) return qr_factors(entries);
  if constexpr (RealScalar<S>) {
    return ldl_factors(entries);
  } else {
    fail("ldl: the matrix must be real; use cholesky or lu");
  }
}

}  // namespace

Operator product_of_two(Operator left, Operator right) {
  return ProductOfTwo(std::move(left), std::move(right));
}

template <Scalar S>
Operator solving_operator(std::string name, FactorsPointer<S> factors, Operator M,
                          const FactorizationOptions& options) {
  return Solving<S>(std::move(name), std::move(factors), std::move(M), options);
}

template <class S>
Matrix<S> from_lower_triangle(std::string_view who, const Matrix<S>& entries) {
  require_hermitian_shape(who, entries);
  return entries.template selfadjointView<Eigen::Lower>();
}

template <class S>
Sparse<S> from_lower_triangle(std::string_view who, const Sparse<S>& entries) {
  require_hermitian_shape(who, entries);
  return entries.template selfadjointView<Eigen::Lower>();
}

template <template <class> class Container, class S>
Operator factored(FactorKind method, Container<S> entries, const FactorizationOptions& options) {
  constexpr std::array names{"lu", "qr", "cholesky", "ldl"};
  constexpr std::array faults{"is singular", "does not have full rank", "is not positive definite",
                              "is singular"};
  const char* who = names.at(static_cast<std::size_t>(method));
  require(options.max_refinements >= 0 && options.tolerance >= 0,
          "{}: the number of refinements and their tolerance must be at least 0", who);
  require(entries.size() > 0, "{}: the matrix is empty", who);
  require(method == FactorKind::qr || entries.rows() == entries.cols(),
          "{}: the matrix must be square, but it is {} x {}", who, entries.rows(), entries.cols());
  if (method == FactorKind::cholesky || method == FactorKind::ldl)
    entries = from_lower_triangle(who, entries);

  const ExplicitMatrix<Container, S> M(std::move(entries));
  if (const FactorsPointer<S> factors = factors_by(method, M.entries())) {
    Operator inverse =
        Solving<S>(fmt::format("{}({}, {})", who, M.rows(), M.cols()), factors, M, options);
    if (undoes(inverse, M)) return inverse;
  }
  fail("{}: the matrix {} to working precision", who, faults.at(static_cast<std::size_t>(method)));
}

template <template <class> class Container, Scalar S>
std::optional<PseudoInverse> ExplicitMatrix<Container, S>::pseudo_inverse() const {
  using Wide = InPrecision<S, double>;
  const Container<Wide>& wide = entries_->template in_precision_of<double>();
  const std::string label = fmt::format("pinv({})", name());
  // A sparse QR factorisation fills in, while iterating with a sparse matrix is cheap.
  constexpr bool is_dense = !is_sparse<Container<S>>;
  if (rows() != cols() && !is_dense) return std::nullopt;
  if (const auto factors = factors_by(rows() == cols() ? FactorKind::lu : FactorKind::qr, wide)) {
    const Operator inverse = Solving<Wide>(label, factors, *this, {});
    if (undoes(inverse, *this)) return PseudoInverse{inverse, rows() <= cols(), cols() <= rows()};
  }
  if constexpr (is_dense) {
    return svd_pseudo_inverse(wide);
  } else {
    return std::nullopt;
  }
}

#define SPARSOP_INSTANTIATE(S)                                                               \
  template Operator solving_operator<S>(std::string, FactorsPointer<S>, Operator,            \
                                        const FactorizationOptions&);                        \
  template Matrix<S> from_lower_triangle<S>(std::string_view, const Matrix<S>&);             \
  template Sparse<S> from_lower_triangle<S>(std::string_view, const Sparse<S>&);             \
  template Operator factored<Matrix, S>(FactorKind, Matrix<S>, const FactorizationOptions&); \
  template Operator factored<Sparse, S>(FactorKind, Sparse<S>, const FactorizationOptions&);
SPARSOP_INSTANTIATE(double)
SPARSOP_INSTANTIATE(Complex)
#undef SPARSOP_INSTANTIATE

#define SPARSOP_INSTANTIATE(S)                                                             \
  template std::optional<PseudoInverse> ExplicitMatrix<Matrix, S>::pseudo_inverse() const; \
  template std::optional<PseudoInverse> ExplicitMatrix<Sparse, S>::pseudo_inverse() const;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
