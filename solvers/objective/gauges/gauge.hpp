// The function k(x) whose small values make x simple: the one-norm, or one of the user's.
#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include <sparsop/operators/interface/operator.hpp>
#include <sparsop/solvers/objective/gauges/gauge_model.hpp>

namespace sparsop {

/// A convex, nonnegative, positively homogeneous function. Its members are templates on the scalar
/// and make their reductions through the Space. OneNorm shows them all; `clip` and `structure` are
/// optional.
template <class G>
concept GaugeType =
    detail::HasGaugeName<const G> && detail::HasValue<const G, In<double>> &&
    detail::HasPolar<const G, In<double>> && detail::HasProject<const G, Out<double>> &&
    detail::HasProx<const G, Out<double>>;

/// Any gauge, as an immutable, shared value. The default is the one-norm.
class Gauge {
 public:
  Gauge();
  /// For a class that is nearly a gauge, a static_assert names the faulty member.
  template <class G>
    requires(!std::same_as<G, Gauge> && (GaugeType<G> || detail::MeantAsGauge<G>))
  Gauge(G gauge) : Gauge(std::in_place, detail::model_of_gauge(std::move(gauge))) {}
  /// k(Wx). The structure and the functions below are still those of k, and so are of Wx, not x.
  Gauge(Gauge k, Operator W, std::string name, std::string listed_as = "analysis");

  const std::string& name() const { return name_; }
  /// W, if there is one.
  const std::optional<Operator>& analysis() const { return analysis_; }
  /// k alone.
  Gauge without_analysis() const;
  const GaugeStructure& structure() const { return *structure_; }
  /// A copy that reports to the watch, if the gauge takes one.
  Gauge watched_by(const GaugeWatch& watch) const;
  /// The object that this gauge was made from, or null if that object is no G.
  template <class G>
  const G* get_if() const {
    return static_cast<const G*>(model_->object_if(typeid(G)));
  }

  template <Scalar T>
  double value(const Space& space, In<T> x) const {
    return model_->value(space, x);
  }
  template <Scalar T>
  double polar(const Space& space, In<T> x) const {
    return model_->polar(space, x);
  }
  template <Scalar T>
  void project(const Space& space, Out<T> x, double radius) const {
    model_->project(space, x, radius);
  }
  template <Scalar T>
  void prox(const Space& space, Out<T> x, double step) const {
    model_->prox(space, x, step);
  }
  template <Scalar T>
  void clip(const Space& space, Out<T> x, double radius) const {
    model_->clip(space, x, radius);
  }

 private:
  Gauge(std::in_place_t /*tag*/, std::shared_ptr<const detail::GaugeInterface> model);

  std::shared_ptr<const detail::GaugeInterface> model_;
  std::string name_;
  std::shared_ptr<const GaugeStructure> structure_;
  std::optional<Operator> analysis_;
};

/// The analysis form k(Wx), by default |Wx|_1.
Gauge analysis_norm(const Operator& W, const Gauge& k = {});

struct VariationOptions {
  /// The channels of a pixel lie along this axis, and share one length. The gradient's own axes
  /// should leave it out.
  std::optional<Index> channel_axis{};
  /// A factor for each pixel.
  Array weights{};
  /// If not, the differences along each axis have a length of their own.
  bool isotropic = true;
};

/// The sum over the pixels of the length of the gradient, given as `gradient({rows, cols})`.
Gauge total_variation(const Operator& gradient, const VariationOptions& options = {});

namespace detail {
/// For a gradient whose output holds the differences along this many axes, one after another.
Gauge variation_of(const Operator& gradient, Index directions, const VariationOptions& options);
}  // namespace detail

}  // namespace sparsop

// For a gauge whose functions are defined in a source file: instantiates them for the scalar T.
#define SPARSOP_INSTANTIATE_GAUGE(Class, T)                            \
  template double Class::value<T>(const Space&, In<T>) const;          \
  template double Class::polar<T>(const Space&, In<T>) const;          \
  template void Class::project<T>(const Space&, Out<T>, double) const; \
  template void Class::prox<T>(const Space&, Out<T>, double) const;
