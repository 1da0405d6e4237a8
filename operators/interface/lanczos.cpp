#include <lapacke.h>

#include <sparsop/operators/interface/lanczos.hpp>

namespace sparsop::detail {

void orthogonalize_against(const std::vector<WorkVector>& basis, WorkVector& v) {
  for (const WorkVector& direction : basis) v -= dot(direction, v) * direction;
}

Lanczos::Lanczos(LinearMap H, WorkVector start, Keep keep)
    : H_(std::move(H)), keep_(keep), next_(std::move(start)), next_norm_(next_.norm()) {}

bool Lanczos::step() {
  next_ *= 1 / next_norm_;
  if (keep_ == Keep::whole_basis || basis_.size() < 2) {
    basis_.push_back(next_);
  } else {
    std::swap(basis_[0], basis_[1]);
    std::swap(basis_[1], next_);
  }
  const WorkVector& v = basis_.back();
  H_(v, next_);
  const double alpha = diagonal_.emplace_back(dot(v, next_));
  if (keep_ == Keep::whole_basis) {
    orthogonalize_against(basis_, next_);
    orthogonalize_against(basis_, next_);  // Once leaves the rounding error of what was removed.
  } else {
    next_ = next_ - alpha * v - (subdiagonal_.empty() ? 0 : next_norm_) * basis_.front();
  }
  next_norm_ = subdiagonal_.emplace_back(next_.norm());
  return next_norm_ > std::sqrt(v.epsilon()) * std::ranges::max(diagonal_);
}

double Lanczos::largest_ritz_value() const {
  if (!std::isfinite(diagonal_.back())) return diagonal_.back();
  std::vector<double> values = diagonal_;
  std::vector<double> subdiagonal = subdiagonal_;
  const auto size = static_cast<lapack_int>(values.size());
  require(LAPACKE_dsterf(size, values.data(), subdiagonal.data()) == 0,
          "the estimate of an operator's norm failed");
  return values.back();
}

Lanczos::RitzPairs Lanczos::ritz_pairs() const {
  const auto size = static_cast<lapack_int>(diagonal_.size());
  RitzPairs pairs{In<double>(diagonal_.data(), size), Vector<double>(size),
                  Matrix<double>(size, size)};
  std::vector<double> subdiagonal = subdiagonal_;
  require(LAPACKE_dstev(LAPACK_COL_MAJOR, 'V', size, pairs.values.data(), subdiagonal.data(),
                        pairs.coordinates.data(), size) == 0,
          "the estimate of an operator's norm failed");
  for (Index i = 0; i < size; ++i)
    pairs.errors[i] = std::abs(next_norm_ * pairs.coordinates(size - 1, i));
  return pairs;
}

WorkVector Lanczos::ritz_vector(const RitzPairs& pairs, Index i) const {
  std::vector<Term> terms;
  terms.reserve(basis_.size());
  for (const WorkVector& v : basis_) terms.push_back({pairs.coordinates(std::ssize(terms), i), &v});
  WorkVector ritz = next_;
  ritz.assign(terms);
  return ritz;
}

}  // namespace sparsop::detail
