#include <algorithm>
#include <cmath>

#include <sparsop/base/memory.hpp>
#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/interface/analysis.hpp>
#include <sparsop/operators/leaves/restriction.hpp>

namespace sparsop {

Restriction::Restriction(Space domain, IndexList kept)
    : domain_(std::move(domain)), kept_(std::make_shared<const IndexList>(std::move(kept))) {
  const Index n = cols();
  kept_->require_within("restriction", n);

  // A'A is diagonal, and holds the number of times that each entry is kept.
  std::vector<Index> sorted = kept_->indices();
  std::ranges::sort(sorted);
  Index most = 0;
  Index run = 0;
  for (std::size_t k = 0; k < sorted.size(); ++k) {
    run = k > 0 && sorted[k] == sorted[k - 1] ? run + 1 : 1;
    most = std::max(most, run);
  }
  structure_.norm_bound = std::sqrt(static_cast<double>(most));
  if (most <= 1) structure_.row_gram = 1;
  if (n > 0 && rows() % n == 0 && rows() / n == most) {
    structure_.column_gram = static_cast<double>(most);
  }
}

std::optional<PseudoInverse> Restriction::pseudo_inverse() const {
  return detail::copying_pseudo_inverse(*this);
}

Restriction permutation(IndexList order) {
  const Index n = order.size();
  require(detail::complement("permutation", order, n).size() == 0,
          "permutation: an index repeats, so the {} indices are no permutation", n);
  return {n, std::move(order)};
}

Diagonal<double> mask(Index n, const IndexList& kept) { return detail::mask_of(Space(n), kept); }

Diagonal<double> detail::mask_of(const Space& space, const IndexList& kept) {
  const Index n = space.size();
  kept.require_within("mask", n);
  require_room_for_table("the mask", static_cast<double>(n));
  Vector<double> entries = Vector<double>::Zero(n);
  for (const Index index : kept.indices()) entries[index] = 1;
  return Diagonal<double>(std::move(entries), fmt::format("mask({})", n), space.shape());
}

// Each entry is the mean of its copies.
PseudoInverse detail::copying_pseudo_inverse(const Operator& A) {
  const Eigen::ArrayXd copies = column_sums(A);
  const Operator means = Diagonal<double>(copies.max(1.0).inverse(), {}, A.input_shape());
  return {.op = product({means, adjoint(A)}),
          .independent_rows = (copies > 0).count() == A.rows(),
          .independent_columns = (copies > 0).all()};
}

}  // namespace sparsop
