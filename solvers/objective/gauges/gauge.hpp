// The function k(x) whose small values make x simple: the one-norm, or one of the user's.
#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <string>
#include <typeinfo>
#include <utility>

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop {

/// A convex, nonnegative, positively homogeneous function. Its members are templates on the scalar
/// and make their reductions through the Space. OneNorm shows them all; `clip` is optional.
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
  virtual void clip(const Space& space, Out<T> x, double radius) const = 0;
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
  void clip(const Space& space, Out<T> x, double radius) const override {
    if constexpr (requires { gauge_->clip(space, x, radius); }) {
      gauge_->clip(space, x, radius);
    } else {  // Moreau's identity, which loses digits where x is far larger than the radius.
      const Scratch<T> shrunk(x.size());
      std::copy_n(x.data(), x.size(), shrunk.data());
      gauge_->prox(space, shrunk.vector(), radius);
      for (Index i = 0; i < x.size(); ++i) x[i] -= shrunk.data()[i];
    }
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
  Gauge(G gauge) : Gauge(std::make_shared<const G>(std::move(gauge))) {}
  /// k(Wx). The members below are still those of k, and so take Wx rather than x.
  Gauge(Gauge k, Operator W, std::string name);

  const std::string& name() const { return name_; }
  /// W, if there is one.
  const std::optional<Operator>& analysis() const { return analysis_; }
  /// The object that it was made from, or null if that is no G.
  template <class G>
  const G* get_if() const {
    return *type_ == typeid(G) ? static_cast<const G*>(object_) : nullptr;
  }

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
  template <Scalar T>
  void clip(const Space& space, Out<T> x, double radius) const {
    table_.on<T>().clip(space, x, radius);
  }

 private:
  template <class G>
  explicit Gauge(const std::shared_ptr<const G>& gauge)
      : name_(gauge->name()), type_(&typeid(G)), object_(gauge.get()), table_(gauge) {}

  std::string name_;
  std::optional<Operator> analysis_;
  const std::type_info* type_;
  /// Owned by the table.
  const void* object_;
  detail::GaugeTable<float, double, std::complex<float>, Complex> table_;
};

/// The analysis form k(Wx), by default |Wx|_1.
Gauge analysis_norm(const Operator& W, const Gauge& k = {});

/// The sum over the pixels of the length of the gradient, given as `gradient({rows, cols})`.
Gauge total_variation(const Operator& gradient);

}  // namespace sparsop

// For a gauge whose functions are defined in a source file: instantiates them for the scalar T.
#define SPARSOP_INSTANTIATE_GAUGE(Class, T)                            \
  template double Class::value<T>(const Space&, In<T>) const;          \
  template double Class::polar<T>(const Space&, In<T>) const;          \
  template void Class::project<T>(const Space&, Out<T>, double) const; \
  template void Class::prox<T>(const Space&, Out<T>, double) const;
