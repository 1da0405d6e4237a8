#include <sparsop/operators/interface/pseudo_inverse.hpp>
#include <sparsop/operators/matrices/borrowed.hpp>

namespace sparsop::detail {
namespace {

template <Scalar S>
class BorrowedMatrix : public TestedLeaf<BorrowedMatrix<S>> {
 public:
  static constexpr bool complex_valued = ComplexScalar<S>;

  BorrowedMatrix(DenseView<S> entries, std::shared_ptr<const void> owner, MatrixOptions options)
      : entries_(entries),
        owner_(std::move(owner)),
        options_(settled(std::move(options), {rows(), cols()}, checked_norm_bound(entries))) {}

  Index rows() const { return entries_.transposed ? entries_.stored.cols : entries_.stored.rows; }
  Index cols() const { return entries_.transposed ? entries_.stored.rows : entries_.stored.cols; }
  std::string name() const { return options_.name; }
  Structure structure() const { return options_.structure; }
  Capabilities capabilities() const {
    return {.skips_zeros = true, .stored_entries = static_cast<double>(rows() * cols())};
  }
  std::optional<PseudoInverse> pseudo_inverse() const {
    Matrix<S> copy = entries_.stored.matrix();
    if (entries_.transposed) copy.transposeInPlace();
    return DenseMatrix<S>(std::move(copy), options_).pseudo_inverse();
  }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    multiply_stored(in_precision_of<T>(), false, x, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    multiply_stored(in_precision_of<T>(), true, y, x);
  }

 private:
  using Other = InOtherPrecision<S>;

  template <Scalar T>
  auto in_precision_of() const {
    if constexpr (std::same_as<RealOf<T>, RealOf<S>>) {
      return entries_;
    } else {
      const auto convert = [&] {
        return Matrix<Other>(entries_.stored.matrix().template cast<Other>());
      };
      return DenseView<Other>{block_of(converted_->get(convert)), entries_.transposed};
    }
  }

  DenseView<S> entries_;
  std::shared_ptr<const void> owner_;
  MatrixOptions options_;
  std::shared_ptr<const Lazy<Matrix<Other>>> converted_ = std::make_shared<Lazy<Matrix<Other>>>();
};

}  // namespace

template <class S>
Operator borrowed_matrix(DenseView<S> entries, std::shared_ptr<const void> owner,
                         MatrixOptions options) {
  return BorrowedMatrix<S>(entries, std::move(owner), std::move(options));
}

#define SPARSOP_INSTANTIATE(S) \
  template Operator borrowed_matrix<S>(DenseView<S>, std::shared_ptr<const void>, MatrixOptions);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
