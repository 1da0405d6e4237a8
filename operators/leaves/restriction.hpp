#pragma once

#include <initializer_list>
#include <memory>
#include <ranges>
#include <string>
#include <vector>

#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

/// Positions counted from 0. It converts from braces, and from any container or Eigen vector of
/// integers.
class IndexList {
 public:
  IndexList() = default;
  IndexList(std::initializer_list<Index> indices) : indices_(indices) {}
  IndexList(std::vector<Index> indices) : indices_(std::move(indices)) {}
  template <class Range, class Value = typename Range::value_type>
    requires(std::integral<Value> && !std::same_as<Value, bool>)
  IndexList(const Range& indices) {
    for (const Value index : indices) indices_.push_back(static_cast<Index>(index));
  }

  const std::vector<Index>& indices() const { return indices_; }

 private:
  std::vector<Index> indices_;
};

/// y[k] = x[kept[k]]. The adjoint scatters into zeros, and adds where an index repeats.
class Restriction : public Leaf<Restriction> {
 public:
  Restriction(Index n, IndexList kept);

  Index rows() const { return std::ssize(kept_->indices()); }
  Index cols() const { return n_; }
  std::string name() const { return fmt::format("restriction({} of {})", rows(), n_); }
  Structure structure() const { return structure_; }

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    const Index* kept = kept_->indices().data();
    for (Index k = 0; k < y.size(); ++k) y[k] = x[kept[k]];
  }
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    x.setZero();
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
    for (Index k = 0; k < y.size(); ++k) x[kept[k]] += y[k];
  }

 private:
  Index n_;
  std::shared_ptr<const IndexList> kept_;
  Structure structure_;
};

/// Keeps the listed entries of a vector of length n, in that order.
inline Restriction restriction(Index n, IndexList kept) { return {n, std::move(kept)}; }

}  // namespace sparsop
