// The type erasure behind Gauge.
#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <typeinfo>
#include <utility>
#include <variant>

#include <sparsop/base/scratch.hpp>
#include <sparsop/solvers/objective/gauges/gauge_members.hpp>

namespace sparsop::detail {

using AnyIn = std::variant<In<float>, In<double>, In<std::complex<float>>, In<Complex>>;
using AnyOut = std::variant<Out<float>, Out<double>, Out<std::complex<float>>, Out<Complex>>;

/// The members of a gauge, with defaults for the optional ones.
class GaugeInterface {
 public:
  virtual ~GaugeInterface() = default;
  virtual std::string name() const = 0;
  virtual GaugeStructure structure() const = 0;
  /// Null if the gauge takes no watch.
  virtual std::shared_ptr<const GaugeInterface> watched_by(const GaugeWatch& watch) const = 0;
  /// The gauge itself, or null if it has another type.
  virtual const void* object_if(const std::type_info& type) const = 0;

  virtual double value(const Space& space, const AnyIn& x) const = 0;
  virtual double polar(const Space& space, const AnyIn& x) const = 0;
  virtual void project(const Space& space, const AnyOut& x, double radius) const = 0;
  virtual void prox(const Space& space, const AnyOut& x, double step) const = 0;
  virtual void clip(const Space& space, const AnyOut& x, double radius) const = 0;
};

template <class G>
class GaugeModel final : public GaugeInterface {
 public:
  explicit GaugeModel(G gauge) : gauge_(std::move(gauge)) {}

  std::string name() const override { return gauge_.name(); }
  GaugeStructure structure() const override {
    if constexpr (StatesStructure<G>) return gauge_.structure();
    return {};
  }
  std::shared_ptr<const GaugeInterface> watched_by(const GaugeWatch& watch) const override {
    if constexpr (TakesWatch<G>) return std::make_shared<GaugeModel>(gauge_.watched_by(watch));
    return nullptr;
  }
  const void* object_if(const std::type_info& type) const override {
    return type == typeid(G) ? std::addressof(gauge_) : nullptr;
  }

  double value(const Space& space, const AnyIn& x) const override {
    return std::visit([&](auto entries) -> double { return gauge_.value(space, entries); }, x);
  }
  double polar(const Space& space, const AnyIn& x) const override {
    return std::visit([&](auto entries) -> double { return gauge_.polar(space, entries); }, x);
  }
  void project(const Space& space, const AnyOut& x, double radius) const override {
    std::visit([&](auto entries) { gauge_.project(space, entries, radius); }, x);
  }
  void prox(const Space& space, const AnyOut& x, double step) const override {
    std::visit([&](auto entries) { gauge_.prox(space, entries, step); }, x);
  }
  void clip(const Space& space, const AnyOut& x, double radius) const override {
    std::visit([&](auto entries) { this->clip_entries(space, entries, radius); }, x);
  }

 private:
  template <class T>
  void clip_entries(const Space& space, Out<T> x, double radius) const {
    if constexpr (requires { gauge_.clip(space, x, radius); }) {
      gauge_.clip(space, x, radius);
    } else {  // Moreau's identity, which loses digits where x is far larger than the radius.
      const Scratch<T> shrunk(x.size());
      std::copy_n(x.data(), x.size(), shrunk.data());
      gauge_.prox(space, shrunk.vector(), radius);
      for (Index i = 0; i < x.size(); ++i) x[i] -= shrunk.data()[i];
    }
  }

  G gauge_;
};

template <class G>
std::shared_ptr<const GaugeInterface> model_of_gauge(G gauge) {
  using Members = GaugeMembers<G, float, double, std::complex<float>, Complex>;
  require_gauge_members<Members>();
  // The model of a faulty gauge would bury that error under others.
  if constexpr (Members::are_sound) return std::make_shared<GaugeModel<G>>(std::move(gauge));
  return nullptr;
}

}  // namespace sparsop::detail
