// Gauges of the form sum_g w[g] |x_g|, over groups g that partition the entries. Every
// function costs O(n). A weight of 0 leaves its group unpenalised.
#pragma once

#include <string>
#include <vector>

#include <sparsop/base/array.hpp>
#include <sparsop/solvers/objective/gauges/gauge.hpp>

namespace sparsop {
namespace detail {

class SumOfNorms {
 public:
  const std::string& name() const { return name_; }
  /// A weight for each group, or none if all weights are 1.
  const Vector<double>& weights() const { return weights_; }
  /// The columns of the matrix whose rows are the groups, or 0 if labels give the groups.
  Index columns() const { return columns_; }
  /// The entries of each group, in a vector of this size.
  std::vector<std::vector<Index>> members(Index size) const;

  template <class T>
  double value(const Space& space, In<T> x) const;
  template <class T>
  double polar(const Space& space, In<T> x) const;
  template <class T>
  void project(const Space& space, Out<T> x, double radius) const;
  template <class T>
  void prox(const Space& space, Out<T> x, double step) const;
  template <class T>
  void clip(const Space& space, Out<T> x, double radius) const;

 protected:
  /// The groups are the rows of a matrix with this many columns.
  SumOfNorms(std::string name, Index columns, const Array& weights, bool needs_weights = false);
  /// Entries with equal labels form a group.
  SumOfNorms(std::string name, const std::vector<Index>& labels, const Array& weights);

  GaugeBlocks blocks() const;

 private:
  class Levels;

  /// It also checks that the gauge fits a vector of this size.
  Index group_count(Index size) const;
  /// Calls visit(entry, group).
  template <class Visitor>
  void for_each_entry(Index size, const Visitor& visit) const;

  std::string name_;
  Vector<double> weights_;
  Index columns_ = 0;
  /// If set, empty weights mean that this rank holds no entries, not that all weights are 1.
  bool needs_weights_ = false;
  /// Where there are no columns, the group of each entry.
  std::vector<Index> groups_;
  Index labelled_groups_ = 0;
};

}  // namespace detail

/// sum w[i] |x[i]|
struct WeightedOneNorm : detail::SumOfNorms {
  explicit WeightedOneNorm(const Array& weights) : SumOfNorms("weighted l1", 1, weights, true) {}
  GaugeStructure structure() const {
    return {.blocks = GaugeBlocks{.weights = weights()}, .tested = true, .listed_as = "weights"};
  }
};

/// The sum of the Euclidean norms of groups. `labels` has any whole number for each entry, and
/// `weights` a value for each distinct label, in rising order of label.
struct GroupNorm : detail::SumOfNorms {
  explicit GroupNorm(const std::vector<Index>& labels, const Array& weights = {})
      : SumOfNorms("group", labels, weights) {}
  GaugeStructure structure() const {
    return {.blocks = blocks(), .needs_whole_vector = true, .tested = true, .listed_as = "group"};
  }
};

/// The sum of the Euclidean norms of the rows, where x holds this many columns end to end: one for
/// each measurement vector. `weights` has a value for each row.
struct JointNorm : detail::SumOfNorms {
  explicit JointNorm(Index columns, const Array& weights = {})
      : SumOfNorms("joint", columns, weights) {}
  GaugeStructure structure() const {
    return {.blocks = blocks(), .tested = true, .listed_as = "joint"};
  }
};

}  // namespace sparsop
