// Operators that pick entries: restriction, permutation and mask.
#pragma once

#include <memory>
#include <string>

#include <sparsop/base/index_list.hpp>
#include <sparsop/base/threads.hpp>
#include <sparsop/operators/interface/leaf.hpp>
#include <sparsop/operators/leaves/diagonal.hpp>

namespace sparsop {

/// y[k] = x[kept[k]]. The adjoint scatters into zeros, and adds where an index repeats.
class Restriction : public detail::TestedLeaf<Restriction> {
 public:
  Restriction(Index n, IndexList kept) : Restriction(Space(n), std::move(kept)) {}
  Restriction(Space domain, IndexList kept);

  Index rows() const { return kept_->size(); }
  Index cols() const { return domain_.size(); }
  Space domain() const { return domain_; }
  std::string name() const { return fmt::format("restriction({} of {})", rows(), cols()); }
  Structure structure() const { return structure_; }
  static detail::Capabilities capabilities() { return {.takes_threads = true}; }
  std::optional<PseudoInverse> pseudo_inverse() const;

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    const Index* kept = kept_->indices().data();
    detail::for_each_range(y.size(), 8, [&](Index first, Index end) {
      for (Index k = first; k < end; ++k) y[k] = x[kept[k]];
    });
  }
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    detail::for_each_range(
        x.size(), 1, [&](Index first, Index end) { x.segment(first, end - first).setZero(); });
    multiply_adjoint_add(y, x);
  }
  template <class T>
  void multiply_add(In<T> x, Out<T> y) const {
    const Index* kept = kept_->indices().data();
    for (Index k = 0; k < y.size(); ++k) y[k] += x[kept[k]];
  }
  template <class T>
  void multiply_adjoint_add(In<T> y, Out<T> x) const {
    const Index* kept = kept_->indices().data();
    const Index weight = structure_.row_gram ? 8 : 0;  // Repeated indices stay on one thread.
    detail::for_each_range(y.size(), weight, [&](Index first, Index end) {
      for (Index k = first; k < end; ++k) x[kept[k]] += y[k];
    });
  }

 private:
  Space domain_;
  std::shared_ptr<const IndexList> kept_;
  Structure structure_;
};

namespace detail {

/// Refuses a matrix of booleans that is not one array of the space, such as a transposed one.
template <class Kept>
IndexList positions_in(std::string_view who, const Space& space, const Kept& kept) {
  if constexpr (EigenDense<Kept>) {
    if (std::same_as<typename Kept::Scalar, bool> && kept.cols() > 1 &&
        !space.is_one_array(kept.rows(), kept.cols())) {
      fail("{}: a {} x {} mask does not fit an array of {}", who, kept.rows(), kept.cols(),
           shape_text(space.shape()));
    }
  }
  return kept;
}

Diagonal<double> mask_of(const Space& space, const IndexList& kept);

}  // namespace detail

/// Keeps the listed entries of a vector of length n, in that order.
inline Restriction restriction(Index n, IndexList kept) { return {n, std::move(kept)}; }

/// Keeps entries of an array, by their positions in its vector or by a matrix of booleans. A mask
/// gives them column by column.
template <class Kept = IndexList>
Restriction restriction(const Shape& shape, const Kept& kept) {
  const Space domain = Space::shaped(shape);
  return {domain, detail::positions_in("restriction", domain, kept)};
}

/// y[k] = x[order[k]], where `order` holds each of 0, ..., n - 1 once.
Restriction permutation(IndexList order);

/// Keeps the listed entries of a vector of length n in place, and zeroes the others.
Diagonal<double> mask(Index n, const IndexList& kept);

/// The same for an array.
template <class Kept = IndexList>
Diagonal<double> mask(const Shape& shape, const Kept& kept) {
  const Space space = Space::shaped(shape);
  return detail::mask_of(space, detail::positions_in("mask", space, kept));
}

namespace detail {
/// The pseudo-inverse of an operator whose rows each copy one entry or none, so that A'A is
/// diagonal.
PseudoInverse copying_pseudo_inverse(const Operator& A);
}  // namespace detail

SPARSOP_COMPILED_MODEL(Restriction);

}  // namespace sparsop
