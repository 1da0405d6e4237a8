// The function k(x) whose small values make x simple: the one-norm, or one of the user's.
#pragma once

#include <concepts>
#include <memory>
#include <string>
#include <utility>

#include <sparsop/operators/interface/space.hpp>

namespace sparsop {

/// A convex, nonnegative, positively homogeneous function. Its members are templates on the scalar
/// and make their reductions through the Space. OneNorm shows them all.
template <class G>
concept GaugeType = requires(const G& gauge, const Space& space, In<double> x, Out<double> out) {
  { gauge.name() } -> std::convertible_to<std::string>;
  { gauge.value(space, x) } -> std::convertible_to<double>;
  { gauge.polar(space, x) } -> std::convertible_to<double>;
  gauge.project(space, out, 1.0);
  gauge.prox(space, out, 1.0);
};

namespace detail {

template <Scalar T>
class GaugeKernels {
 public:
  virtual ~GaugeKernels() = default;
  virtual double value(const Space& space, In<T> x) const = 0;
  virtual double polar(const Space& space, In<T> x) const = 0;
  virtual void project(const Space& space, Out<T> x, double radius) const = 0;
  virtual void prox(const Space& space, Out<T> x, double step) const = 0;
};

template <class G, Scalar T>
class GaugeModel final : public GaugeKernels<T> {
 public:
  explicit GaugeModel(std::shared_ptr<const G> gauge) : gauge_(std::move(gauge)) {}
  double value(const Space& space, In<T> x) const override { return gauge_->value(space, x); }
  double polar(const Space& space, In<T> x) const override { return gauge_->polar(space, x); }
  void project(const Space& space, Out<T> x, double radius) const override {
    gauge_->project(space, x, radius);
  }
  void prox(const Space& space, Out<T> x, double step) const override {
    gauge_->prox(space, x, step);
  }

 private:
  std::shared_ptr<const G> gauge_;
};

template <class... T>
class GaugeTable {
 public:
  template <class G>
  explicit GaugeTable(const std::shared_ptr<const G>& gauge)
      : kernels_(std::make_shared<const GaugeModel<G, T>>(gauge)...) {}

  template <Scalar Chosen>
  const GaugeKernels<Chosen>& on() const {
    return *std::get<std::shared_ptr<const GaugeKernels<Chosen>>>(kernels_);
  }

 private:
  std::tuple<std::shared_ptr<const GaugeKernels<T>>...> kernels_;
};

}  // namespace detail

/// Any gauge, as an immutable, shared value. The default is the one-norm.
class Gauge {
 public:
  Gauge();
  template <class G>
    requires(!std::same_as<G, Gauge> && GaugeType<G>)
  Gauge(G gauge) : name_(gauge.name()), table_(std::make_shared<const G>(std::move(gauge))) {}

  const std::string& name() const { return name_; }

  template <Scalar T>
  double value(const Space& space, In<T> x) const {
    return table_.on<T>().value(space, x);
  }
  template <Scalar T>
  double polar(const Space& space, In<T> x) const {
    return table_.on<T>().polar(space, x);
  }
  template <Scalar T>
  void project(const Space& space, Out<T> x, double radius) const {
    table_.on<T>().project(space, x, radius);
  }
  template <Scalar T>
  void prox(const Space& space, Out<T> x, double step) const {
    table_.on<T>().prox(space, x, step);
  }

 private:
  std::string name_;
  detail::GaugeTable<float, double, std::complex<float>, Complex> table_;
};

}  // namespace sparsop
