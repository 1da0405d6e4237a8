#include <sparsop/solvers/linear/dense/blas.hpp>
#include <sparsop/solvers/methods/active_set/column_basis.hpp>

namespace sparsop::detail {

template <Scalar T>
ColumnBasis<T>::ColumnBasis(Run& run, Index rows, Index cols)
    : run_(run),
      unit_(Vector<T>(Vector<T>::Zero(cols)), Space(cols)),
      column_(Vector<T>(rows), Space(rows)) {
  require(RealScalar<T> || !run.A.structure().real_linear,
          "{}: {} is linear only over the reals, so it has no columns", run.solver(),
          short_name(run.A.op()));
}

template <Scalar T>
bool ColumnBasis<T>::add(Index j) {
  unit_.as<T>()[j] = 1;
  run_.A.apply(unit_, column_);
  unit_.as<T>()[j] = 0;
  const double length = run_.A.finite(column_.norm());
  const Vector<T> parts = split(column_.as<T>());
  const double novelty = column_.norm();
  if (novelty <= 1e-11 * length) return false;

  column_ *= 1 / novelty;
  q_.insert(q_.end(), column_.as<T>().data(), column_.as<T>().data() + column_.size());
  r_.emplace_back(parts.data(), parts.data() + parts.size()).push_back(novelty);
  chosen_.push_back(j);
  return true;
}

// The later columns of R each have an entry below the diagonal now, which a rotation removes.
template <Scalar T>
void ColumnBasis<T>::remove(Index position) {
  using Eigen::numext::conj;
  chosen_.erase(chosen_.begin() + position);
  r_.erase(r_.begin() + position);
  const Index rows = column_.size();
  for (Index i = position; i < size(); ++i) {
    const double length = std::hypot(std::abs(r_[i][i]), std::abs(r_[i][i + 1]));
    const T cosine = r_[i][i] / length;
    const T sine = r_[i][i + 1] / length;
    const auto rotate = [](T c, T s, T& upper, T& lower) {
      upper = (c * upper) + (s * std::exchange(lower, (conj(c) * lower) - (conj(s) * upper)));
    };
    for (Index j = i; j < size(); ++j) rotate(conj(cosine), conj(sine), r_[j][i], r_[j][i + 1]);
    for (Index k = i * rows; k < (i + 1) * rows; ++k) rotate(cosine, sine, q_[k], q_[k + rows]);
    r_[i].pop_back();
  }
  q_.resize(size() * rows);
}

template <Scalar T>
Vector<T> ColumnBasis<T>::split(Vector<T>& v) const {
  Vector<T> parts = Vector<T>::Zero(size());
  orthogonalize<T>(basis(), writable_block(v), writable_block(parts));
  return parts;
}

template <Scalar T>
void ColumnBasis<T>::expand(const Vector<T>& z, Vector<T>& v) const {
  dense_product<T>(1, basis(), Use::plain, block_of(z), Use::plain, 0, writable_block(v));
}

template <Scalar T>
Vector<T> ColumnBasis<T>::solve(Vector<T> z) const {
  for (Index j = size() - 1; j >= 0; --j) {
    z[j] /= r_[j][j];
    for (Index i = 0; i < j; ++i) z[i] -= r_[j][i] * z[j];
  }
  return z;
}

template <Scalar T>
Vector<T> ColumnBasis<T>::solve_adjoint(Vector<T> z) const {
  for (Index j = 0; j < size(); ++j) {
    for (Index i = 0; i < j; ++i) z[j] -= Eigen::numext::conj(r_[j][i]) * z[i];
    z[j] /= Eigen::numext::conj(r_[j][j]);
  }
  return z;
}

template <Scalar T>
void ColumnBasis<T>::scatter(const Vector<T>& coefficients, Out<T> x) const {
  x.setZero();
  for (Index i = 0; i < size(); ++i) x[chosen_[i]] = coefficients[i];
}

template class ColumnBasis<double>;
template class ColumnBasis<Complex>;

}  // namespace sparsop::detail
