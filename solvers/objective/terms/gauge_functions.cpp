// A gauge k as a term, and the constraint k(z) <= radius. Each is the conjugate of the other, with
// the polar in the place of k.
#include <sparsop/solvers/objective/terms/functions.hpp>

namespace sparsop::detail {
namespace {

/// What the two have in common: u must be 0 on the blocks that k does not penalise.
class OfGauge : public TermFunction {
 public:
  explicit OfGauge(WorkGauge k) : k_(std::move(k)), penalised_(k_.penalised_entries()) {}

  Vector<double> mobility(const WorkVector& u, double /*c*/) const override {
    const Index parts = u.is_complex() ? 2 : 1;
    if (!penalised_) return Vector<double>::Ones(parts * u.size());
    return penalised_->transpose().replicate(parts, 1).reshaped();
  }

 protected:
  const WorkGauge& k() const { return k_; }
  void drop_unpenalised(WorkVector& u) const {
    if (penalised_) u.scale_by(*penalised_);
  }
  /// k at the nearest point of its cone.
  double gauge_value(const WorkVector& z) const {
    if (!k_.has_cone()) return k_.value(z);
    WorkVector inside = z;
    k_.project_on_cone(inside);
    return k_.value(inside);
  }
  /// The polar of the penalised part of u.
  double polar(const WorkVector& u) const {
    if (!penalised_) return k_.polar(u);
    WorkVector part = u;
    drop_unpenalised(part);
    return k_.polar(part);
  }

 private:
  WorkGauge k_;
  std::optional<Vector<double>> penalised_;
};

class Penalty final : public OfGauge {
 public:
  using OfGauge::OfGauge;

  TermTraits traits() const override {
    return {.has_domain = k().has_cone(),
            .is_real = k().structure().has_signs(),
            .sparsifies = true,
            .takes_uneven_steps = k().has_slopes()};
  }
  double value(const WorkVector& z) const override { return gauge_value(z); }
  void prox(WorkVector& z, double step) const override { k().prox(z, step); }
  void project_on_domain(WorkVector& z) const override { k().project_on_cone(z); }
  void project_on_minimisers(WorkVector& z) const override { k().project(z, 0); }
  FunctionPointer domain() const override {
    if (!k().structure().has_signs()) return TermFunction::domain();
    const auto [lower, upper] = bounds_of_signs(k().structure());
    return box_function(lower, upper);
  }

  double conjugate(const WorkVector& /*u*/, double /*c*/) const override { return 0; }
  void prox_conjugate(WorkVector& u, double /*step*/, double c) const override { confine(u, c); }
  void confine(WorkVector& u, double c) const override { k().clip(u, c); }
  bool admits(const WorkVector& u, double c) const override {
    return k().polar(u) <= c * (1 + (domain_rounding * u.epsilon()));
  }
  double reach(const WorkVector& u, double c) const override { return c / polar(u); }
};

class Ball final : public OfGauge {
 public:
  Ball(WorkGauge k, double radius) : OfGauge(std::move(k)), radius_(radius) {}

  TermTraits traits() const override {
    return {.has_domain = true, .is_constraint = true, .sparsifies = true};
  }
  double value(const WorkVector& /*z*/) const override { return 0; }
  void prox(WorkVector& z, double /*step*/) const override { project_on_domain(z); }
  void project_on_domain(WorkVector& z) const override { k().project(z, radius_); }
  void project_on_minimisers(WorkVector& z) const override { project_on_domain(z); }
  Violation violation(const WorkVector& z) const override {
    const double size = k().value(z);
    if (size <= radius_) return {};
    return {TermFunction::violation(z).distance, (size / radius_) - 1};
  }
  FunctionPointer domain() const override { return std::make_shared<const Ball>(*this); }

  double conjugate(const WorkVector& u, double /*c*/) const override {
    return radius_ > 0 ? radius_ * polar(u) : 0;
  }
  void prox_conjugate(WorkVector& u, double step, double /*c*/) const override {
    if (radius_ == 0) return drop_unpenalised(u);
    WorkVector inside = u;
    k().project(inside, step * radius_);
    u -= inside;
  }
  void confine(WorkVector& u, double /*c*/) const override { drop_unpenalised(u); }
  double reach(const WorkVector& /*u*/, double /*c*/) const override { return unlimited; }
  const WorkGauge* gauge_of_conjugate() const override {
    return radius_ > 0 && !k().structure().is_two_norm ? &k() : nullptr;
  }

 private:
  double radius_;
};

}  // namespace

FunctionPointer gauge_function(WorkGauge k, std::optional<double> radius) {
  if (radius) return std::make_shared<const Ball>(std::move(k), *radius);
  return std::make_shared<const Penalty>(std::move(k));
}

std::pair<PerEntry, PerEntry> bounds_of_signs(const GaugeStructure& stated) {
  const auto bound = [&](double sign) -> PerEntry {
    const auto at = [&](Index i) { return allows_sign(stated, i, sign) ? sign * unlimited : 0.0; };
    if (!stated.signs) return at(0);
    return Vector<double>::NullaryExpr(std::ssize(*stated.signs), at);
  };
  return {bound(-1), bound(1)};
}

}  // namespace sparsop::detail
