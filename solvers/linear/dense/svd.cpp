#include <algorithm>
#include <lapacke.h>

#include <sparsop/base/array.hpp>
#include <sparsop/base/lapack_limits.hpp>
#include <sparsop/base/random.hpp>
#include <sparsop/solvers/linear/dense/blas.hpp>
#include <sparsop/solvers/linear/dense/svd.hpp>

namespace sparsop::detail {
namespace {

/// Below this a full SVD takes about a millisecond.
constexpr Index smallest_side_for_lanczos = 128;

/// Block Golub-Kahan bidiagonalization of C from a fixed random start, with full
/// reorthogonalization: C V = U B, where the SVD of the small B estimates the leading triplets of
/// C.
template <Scalar T>
class BlockLanczos {
 public:
  BlockLanczos(const Matrix<T>& entries, Index width)
      : c_(block_of(entries)),
        width_(width),
        capacity_(std::min(entries.rows(), entries.cols()) / 3),
        u_(entries.rows(), capacity_),
        v_(entries.cols(), capacity_ + width),
        b_(Matrix<T>::Zero(capacity_, capacity_)),
        coupling_(capacity_ + width, width) {
    for (Index j = 0; j < width; ++j) fill_at_random(writable_block(v_), j);
    coupling_.setZero();
    orthonormalize(writable_block(v_), 0, writable_block(coupling_));
  }

  Index capacity() const { return capacity_; }
  const Vector<double>& values() const { return small_.values; }

  /// Enlarges the bases by a third, and updates the estimates. Returns false if there is no room.
  bool grow() {
    if (size_ + width_ > capacity_) return false;
    const Index goal = std::max(size_ + (size_ / 3), 2 * width_);
    do {
      add_block();
    } while (size_ < goal && size_ + width_ <= capacity_);
    small_ = full_svd<T>(b_.topLeftCorner(size_, size_), true);
    return true;
  }

  /// |C'u - value v| for estimate i. C has a singular value within that distance of the estimate.
  double residual(Index i) const {
    Vector<T> leak(width_);
    dense_product<T>(1, block_of(coupling_).middle_rows(size_, width_), Use::plain,
                     block_of(small_.left).middle_cols(i, 1).middle_rows(size_ - width_, width_),
                     Use::plain, 0, writable_block(leak));
    return dense_norm(leak.data(), width_);
  }

  Svd<T> triplets(Index count) const {
    Svd<T> svd{Matrix<T>(u_.rows(), count), small_.values.head(count), Matrix<T>(count, v_.rows())};
    dense_product<T>(1, block_of(u_).middle_cols(0, size_), Use::plain,
                     block_of(small_.left).middle_cols(0, count), Use::plain, 0,
                     writable_block(svd.left));
    dense_product<T>(1, block_of(small_.right_adjoint).middle_rows(0, count), Use::plain,
                     block_of(v_).middle_cols(0, size_), Use::adjoint, 0,
                     writable_block(svd.right_adjoint));
    return svd;
  }

 private:
  void add_block() {
    const OutBlock<T> u = writable_block(u_);
    const OutBlock<T> v = writable_block(v_);
    dense_product<T>(1, c_, Use::plain, v.middle_cols(size_, width_), Use::plain, 0,
                     u.middle_cols(size_, width_));
    orthonormalize(u, size_, writable_block(b_).middle_cols(size_, width_));
    dense_product<T>(1, c_, Use::adjoint, u.middle_cols(size_, width_), Use::plain, 0,
                     v.middle_cols(size_ + width_, width_));
    size_ += width_;
    coupling_.setZero();
    orthonormalize(v, size_, writable_block(coupling_));
  }

  void fill_at_random(OutBlock<T> basis, Index j) {
    basis.col(j) = random_.normal_vector<T>(basis.rows);
  }

  /// Gram-Schmidt on the block that starts at `first`, with its coefficients added to `parts`.
  void orthonormalize(OutBlock<T> basis, Index first, OutBlock<T> parts) {
    orthogonalize<T>(basis.middle_cols(0, first), basis.middle_cols(first, width_),
                     parts.middle_rows(0, first));
    for (Index j = 0; j < width_; ++j) {
      const OutBlock<T> column = basis.middle_cols(first + j, 1);
      const OutBlock<T> own = parts.middle_cols(j, 1);
      const auto length = [&] { return dense_norm(column.data, column.rows); };
      orthogonalize<T>(basis.middle_cols(first, j), column, own.middle_rows(first, j));
      // After heavy cancellation, what is left may lie in the earlier blocks again.
      const double removed = dense_norm(own.data, first + j);
      if (length() < 1e-2 * removed) {
        orthogonalize<T>(basis.middle_cols(0, first + j), column, own.middle_rows(0, first + j));
      }
      if (length() > 1e-20 * removed) {
        own.data[first + j] = length();
      } else {  // The rank is used up, so any new direction will do.
        fill_at_random(basis, first + j);
        Vector<T> unused = Vector<T>::Zero(first + j);
        orthogonalize<T>(basis.middle_cols(0, first + j), column, writable_block(unused));
      }
      column.col(0) *= 1 / length();
    }
  }

  InBlock<T> c_;
  Index width_;
  Index capacity_;
  Index size_ = 0;
  Random random_{0};
  Matrix<T> u_;
  /// It runs one block ahead of U.
  Matrix<T> v_;
  Matrix<T> b_;
  /// The coefficients of C' times U's last block, in V.
  Matrix<T> coupling_;
  Svd<T> small_;
};

/// A block sees no more copies of a repeated value than it has columns.
bool may_hide_copies(const Vector<double>& values, Index count, Index width) {
  for (Index i = 0; i + width <= count; ++i) {
    if (values[i + width - 1] > (1 - 1e-6) * values[i]) return true;
  }
  return false;
}

}  // namespace

template <Scalar T>
Svd<T> full_svd(Matrix<T> entries, bool with_vectors) {
  require_svd_fits_lapack(entries.rows(), entries.cols(), ComplexScalar<T>, with_vectors);
  const auto rows = static_cast<lapack_int>(entries.rows());
  const auto cols = static_cast<lapack_int>(entries.cols());
  const lapack_int rank = std::min(rows, cols);
  Svd<T> svd{Matrix<T>(rows, with_vectors ? rank : 0), Vector<double>(rank),
             Matrix<T>(rank, with_vectors ? cols : 0)};
  const auto decompose = [&](auto gesdd) {
    return gesdd(LAPACK_COL_MAJOR, with_vectors ? 'S' : 'N', rows, cols, entries.data(), rows,
                 svd.values.data(), svd.left.data(), rows, svd.right_adjoint.data(), rank);
  };
  if constexpr (RealScalar<T>) {
    require(decompose(LAPACKE_dgesdd) == 0, "the SVD of a {} x {} matrix failed", rows, cols);
  } else {
    require(decompose(LAPACKE_zgesdd) == 0, "the SVD of a {} x {} matrix failed", rows, cols);
  }
  return svd;
}

template <Scalar T>
void compose(Svd<T> svd, Matrix<T>& entries) {
  Index rank = 0;
  for (; rank < svd.values.size() && svd.values[rank] > 0; ++rank) {
    writable_block(svd.left).col(rank) *= svd.values[rank];
  }
  dense_product<T>(1, block_of(svd.left).middle_cols(0, rank), Use::plain,
                   block_of(svd.right_adjoint).middle_rows(0, rank), Use::plain, 0,
                   writable_block(entries));
}

template <Scalar T>
std::optional<Svd<T>> leading_svd(const Matrix<T>& entries, const Cut& cut) {
  if (std::min(entries.rows(), entries.cols()) < smallest_side_for_lanczos) return std::nullopt;
  constexpr Index width = 8;
  BlockLanczos<T> lanczos(entries, width);
  while (lanczos.grow()) {
    const Vector<double>& values = lanczos.values();
    const double level = cut(values);
    const Index count = std::ranges::count_if(values, [&](double value) { return value > level; });
    if (2 * count > lanczos.capacity() || may_hide_copies(values, count, width)) break;
    if (count + width > values.size()) continue;

    // The first estimate below the cut must stay below it. The error of one above the cut
    // matters only for the share of its value that thresholding keeps.
    const double accuracy = 1e-14 * values[0];
    bool is_settled = lanczos.residual(count) <= std::max((level - values[count]) / 2, accuracy);
    for (Index i = 0; i < count && is_settled; ++i) {
      is_settled = lanczos.residual(i) * (1 - (level / values[i])) <= accuracy;
    }
    if (is_settled) return lanczos.triplets(count);
  }
  return std::nullopt;
}

template <Scalar T>
std::optional<double> largest_singular_value(const Matrix<T>& entries) {
  if (std::min(entries.rows(), entries.cols()) < smallest_side_for_lanczos) return std::nullopt;
  BlockLanczos<T> lanczos(entries, 1);
  while (lanczos.grow()) {
    const double error_bound = lanczos.residual(0);
    if (error_bound <= 1e-10 * lanczos.values()[0]) return lanczos.values()[0] + error_bound;
  }
  return std::nullopt;
}

#define SPARSOP_INSTANTIATE(T)                                                 \
  template Svd<T> full_svd<T>(Matrix<T>, bool);                                \
  template void compose<T>(Svd<T>, Matrix<T>&);                                \
  template std::optional<Svd<T>> leading_svd<T>(const Matrix<T>&, const Cut&); \
  template std::optional<double> largest_singular_value<T>(const Matrix<T>&);
SPARSOP_INSTANTIATE(double)
SPARSOP_INSTANTIATE(Complex)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
