#include <limits>

#include <sparsop/solvers/linear/dense/svd.hpp>
#include <sparsop/solvers/objective/gauges/nuclear_norm.hpp>

namespace sparsop {
namespace {

/// The t >= 0 with sum max(value - t, 0) = radius, for values in descending order, or 0 if
/// their sum is below the radius.
double threshold_for_radius(const Vector<double>& values, double radius) {
  double sum = 0;
  double threshold = 0;
  for (Index k = 0; k < values.size(); ++k) {
    sum += values[k];
    threshold = std::max(threshold, (sum - radius) / static_cast<double>(k + 1));
  }
  return threshold;
}

}  // namespace

/// A vector as a matrix in double precision.
template <Scalar T>
class NuclearNorm::Argument {
 public:
  using Wide = detail::InPrecision<T, double>;

  Argument(const NuclearNorm& gauge, const Space& space, const T* x, Index size)
      : tally_(*gauge.tally_), watch_(gauge.watch_), norm_(space.norm(In<T>(x, size))) {
    require(!space.reducer(), "nuclear: the matrix must not be split among several ranks");
    require(size == gauge.rows_ * gauge.cols_, "nuclear: a {} x {} matrix has {} entries, not {}",
            gauge.rows_, gauge.cols_, gauge.rows_ * gauge.cols_, size);
    require(std::isfinite(norm_), "nuclear: the matrix holds NaN or is too large");
    entries_.resize(gauge.rows_, gauge.cols_);
    std::copy_n(x, size, entries_.data());
  }

  bool is_zero() const { return norm_ == 0; }
  /// Singular values up to this size come from the rounding of the entries.
  double rounding_error() const {
    return norm_ * std::max<double>(std::numeric_limits<RealOf<T>>::epsilon(),
                                    16 * std::numeric_limits<double>::epsilon());
  }

  /// The singular values above the cut, and perhaps more.
  detail::Svd<Wide> decompose(const detail::Cut& cut, bool with_vectors) const {
    std::optional<detail::Svd<Wide>> leading =
        detail::leading_svd(entries_, [&](const Vector<double>& values) {
          if (watch_) watch_(0);
          return cut(values);
        });
    if (!leading) return decompose_fully(with_vectors);
    ++tally_.partial_svds;
    return std::move(*leading);
  }

  double spectral_norm() const {
    const std::optional<double> largest = detail::largest_singular_value(entries_);
    if (!largest) return decompose_fully(false).values[0];
    ++tally_.partial_svds;
    return *largest;
  }

  /// Lowers each singular value by the threshold that the rule gives, to no less than zero.
  void shrink(const detail::Cut& rule, T* x) {
    if (is_zero()) return;
    ++tally_.thresholdings;
    detail::Svd<Wide> svd = decompose(
        [&](const Vector<double>& values) { return std::max(rule(values), rounding_error()); },
        true);
    const double threshold = rule(svd.values);
    if (threshold == 0) return;
    for (double& value : svd.values) value = std::max(value - threshold, 0.0);
    detail::compose(std::move(svd), entries_);
    std::transform(entries_.data(), entries_.data() + entries_.size(), x,
                   [](Wide entry) { return static_cast<T>(entry); });
  }

 private:
  detail::Svd<Wide> decompose_fully(bool with_vectors) const {
    const auto side = static_cast<double>(std::min(entries_.rows(), entries_.cols()));
    // Complex entries take about three times as long.
    if (watch_) watch_(side * static_cast<double>(entries_.size()) * (ComplexScalar<T> ? 3 : 1));
    ++tally_.full_svds;
    return detail::full_svd(entries_, with_vectors);
  }

  Tally& tally_;
  const GaugeWatch& watch_;
  double norm_;
  Matrix<Wide> entries_;
};

NuclearNorm::NuclearNorm(Index rows, Index cols) : rows_(rows), cols_(cols) {
  require(rows >= 1 && cols >= 1, "nuclear: the matrix must be at least 1 x 1, got {} x {}", rows,
          cols);
  detail::checked_product("nuclear", rows, cols);
}

GaugeStructure NuclearNorm::structure() const {
  return {.finite = true,
          .spectral = true,
          .needs_whole_vector = true,
          .tested = true,
          .listed_as = "nuclear"};
}

NuclearNorm NuclearNorm::watched_by(GaugeWatch watch) const {
  NuclearNorm copy = *this;
  copy.watch_ = std::move(watch);
  return copy;
}

template <class T>
double NuclearNorm::value(const Space& space, In<T> x) const {
  const Argument<T> matrix(*this, space, x.data(), x.size());
  if (matrix.is_zero()) return 0;
  return matrix.decompose([&](const Vector<double>&) { return matrix.rounding_error(); }, false)
      .values.sum();
}

template <class T>
double NuclearNorm::polar(const Space& space, In<T> x) const {
  const Argument<T> matrix(*this, space, x.data(), x.size());
  return matrix.is_zero() ? 0 : matrix.spectral_norm();
}

template <class T>
void NuclearNorm::project(const Space& space, Out<T> x, double radius) const {
  require(radius >= 0, "nuclear: the radius must be at least 0, got {}", radius);
  Argument<T>(*this, space, x.data(), x.size())
      .shrink([&](const Vector<double>& values) { return threshold_for_radius(values, radius); },
              x.data());
}

template <class T>
void NuclearNorm::prox(const Space& space, Out<T> x, double step) const {
  require(step >= 0, "nuclear: the threshold must be at least 0, got {}", step);
  Argument<T> matrix(*this, space, x.data(), x.size());
  if (step > 0) matrix.shrink([&](const Vector<double>&) { return step; }, x.data());
}

#define SPARSOP_INSTANTIATE(T) SPARSOP_INSTANTIATE_GAUGE(NuclearNorm, T)
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop
