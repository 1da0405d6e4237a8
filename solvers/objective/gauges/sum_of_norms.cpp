#include <algorithm>
#include <array>
#include <map>

#include <sparsop/base/scratch.hpp>
#include <sparsop/solvers/objective/gauges/sum_of_norms.hpp>

namespace sparsop {
namespace detail {
namespace {

Vector<double> checked_weights(const Array& given) {
  require(!given.is_complex(), "the weights must be real");
  require_finite("the weights", given);
  Vector<double> weights = given.vector();
  for (Index i = 0; i < weights.size(); ++i) {
    require(weights[i] == 0 || is_usable_weight(weights[i]),
            "the weights must be 0, or positive from 1e-100 to 1e100, but weight {} is {}", i,
            weights[i]);
  }
  return weights;
}

}  // namespace

SumOfNorms::SumOfNorms(std::string name, Index columns, const Array& weights, bool needs_weights)
    : name_(std::move(name)),
      weights_(checked_weights(weights)),
      columns_(columns),
      needs_weights_(needs_weights) {
  require(columns >= 1, "{}: there must be at least 1 column, got {}", name_, columns);
}

SumOfNorms::SumOfNorms(std::string name, const std::vector<Index>& labels, const Array& weights)
    : name_(std::move(name)), weights_(checked_weights(weights)) {
  std::map<Index, Index> group_of_label;
  for (const Index label : labels) group_of_label.emplace(label, 0);
  for (auto& [label, group] : group_of_label) group = labelled_groups_++;
  groups_.reserve(labels.size());
  for (const Index label : labels) groups_.push_back(group_of_label[label]);
  require(weights_.size() == 0 || weights_.size() == labelled_groups_,
          "{}: there are {} groups but {} weights", name_, labelled_groups_, weights_.size());
}

GaugeBlocks SumOfNorms::blocks() const {
  return {.groups = columns_ == 0 ? std::optional(groups_) : std::nullopt,
          .columns = columns_ > 0 ? std::optional(columns_) : std::nullopt,
          .weights = weights_.size() > 0 ? std::optional(weights_) : std::nullopt};
}

Index SumOfNorms::group_count(Index size) const {
  if (columns_ == 0) {
    require(size == std::ssize(groups_), "{}: there are {} labels but {} unknowns", name_,
            groups_.size(), size);
    return labelled_groups_;
  }
  require(size % columns_ == 0, "{}: {} unknowns do not fill {} columns", name_, size, columns_);
  require((weights_.size() == 0 && !needs_weights_) || weights_.size() == size / columns_,
          "{}: there are {} weights but {} {}", name_, weights_.size(), size / columns_,
          columns_ == 1 ? "unknowns" : "rows");
  return size / columns_;
}

template <class Visitor>
void SumOfNorms::for_each_entry(Index size, const Visitor& visit) const {
  if (columns_ == 0) {
    for (Index i = 0; i < size; ++i) visit(i, groups_[i]);
    return;
  }
  const Index rows = size / columns_;
  for (Index first = 0; first < size; first += rows) {
    for (Index row = 0; row < rows; ++row) visit(first + row, row);
  }
}

std::vector<std::vector<Index>> SumOfNorms::members(Index size) const {
  std::vector<std::vector<Index>> entries(group_count(size));
  for_each_entry(size, [&](Index i, Index group) { entries[group].push_back(i); });
  return entries;
}

/// The level |x_g| / w[g] of each group: the least threshold at which prox makes the group zero. It
/// is infinite for a nonzero group of weight 0.
class SumOfNorms::Levels {
 public:
  template <Scalar T>
  Levels(const SumOfNorms& gauge, const T* x, Index size)
      : gauge_(gauge), size_(size), storage_(gauge.group_count(size)), levels_(storage_.vector()) {
    levels_.setZero();
    gauge.for_each_entry(size, [&](Index i, Index group) {
      levels_[group] += std::norm(InPrecision<T, double>(x[i]));
    });
    levels_ = levels_.cwiseSqrt();
    if (is_weighted())
      levels_ = (levels_.array() > 0).select(levels_.cwiseQuotient(gauge.weights_), 0);
  }

  double largest() const { return levels_.size() == 0 ? 0 : levels_.maxCoeff(); }

  /// The sums of w^2 level and of w^2, over the groups above a threshold.
  std::array<double, 2> sums_above(double threshold) const {
    double sum = 0;
    double squared_weights = 0;
    for (Index group = 0; group < levels_.size(); ++group) {
      const double weight = is_weighted() ? gauge_.weights_[group] : 1;
      if (weight == 0) continue;
      const double counted = levels_[group] > threshold ? weight * weight : 0;
      sum += counted * levels_[group];
      squared_weights += counted;
    }
    return {sum, squared_weights};
  }

  /// The t at which sum w^2 max(level - t, 0) is the radius, by Newton's method from the left.
  double threshold_for(const Space& space, double radius) const {
    double threshold = 0;
    while (true) {
      std::array totals = sums_above(threshold);
      space.sum(totals);
      const auto [sum, squared_weights] = totals;
      if (squared_weights == 0 || !((sum - radius) / squared_weights > threshold)) return threshold;
      threshold = (sum - radius) / squared_weights;
    }
  }

  /// Scales each group's level to max(level - threshold, 0) if `above`, or else to
  /// min(level, threshold).
  template <Scalar T>
  void keep(bool above, double threshold, T* x) {
    require(threshold >= 0, "{}: the threshold must be at least 0, got {}", gauge_.name_,
            threshold);
    for (double& level : levels_) {
      if (std::isinf(level)) {
        level = above ? 1 : 0;
        continue;
      }
      const double kept = above ? std::max(level - threshold, 0.0) : std::min(level, threshold);
      level = level > 0 ? kept / level : 0;
    }
    gauge_.for_each_entry(
        size_, [&](Index i, Index group) { x[i] *= static_cast<RealOf<T>>(levels_[group]); });
  }

 private:
  bool is_weighted() const { return gauge_.weights_.size() > 0; }

  const SumOfNorms& gauge_;
  Index size_;
  Scratch<double> storage_;
  Out<double> levels_;
};

template <class T>
double SumOfNorms::value(const Space& space, In<T> x) const {
  return space.sum(Levels(*this, x.data(), x.size()).sums_above(0)[0]);
}

template <class T>
double SumOfNorms::polar(const Space& space, In<T> x) const {
  return space.max(Levels(*this, x.data(), x.size()).largest());
}

template <class T>
void SumOfNorms::project(const Space& space, Out<T> x, double radius) const {
  require(radius >= 0, "{}: the radius must be at least 0, got {}", name_, radius);
  Levels levels(*this, x.data(), x.size());
  // Rounding must not leave anything in a ball of radius 0.
  levels.keep(true, radius == 0 ? levels.largest() : levels.threshold_for(space, radius), x.data());
}

template <class T>
void SumOfNorms::prox(const Space& /*space*/, Out<T> x, double step) const {
  Levels(*this, x.data(), x.size()).keep(true, step, x.data());
}

template <class T>
void SumOfNorms::clip(const Space& /*space*/, Out<T> x, double radius) const {
  Levels(*this, x.data(), x.size()).keep(false, radius, x.data());
}

#define SPARSOP_INSTANTIATE(T)             \
  SPARSOP_INSTANTIATE_GAUGE(SumOfNorms, T) \
  template void SumOfNorms::clip<T>(const Space&, Out<T>, double) const;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace detail

}  // namespace sparsop
