// The formulas of the terms that are sums over the entries. entrywise.hpp says what each gives.
#include <sparsop/solvers/objective/terms/entrywise.hpp>
#include <sparsop/solvers/objective/terms/functions.hpp>

namespace sparsop::detail {
namespace {

/// w z^2 / 2
struct Square {
  static constexpr bool is_real = false;
  PerEntry w;
  double largest_weight = 0;

  TermTraits traits() const { return {.curvature = largest_weight}; }
  static Range domain(Index /*i*/) { return {}; }
  Range minimisers(Index i) const { return w[i] > 0 ? Range{0, 0} : Range(); }
  Range dual_domain(Index i) const { return w[i] > 0 ? Range() : Range{0, 0}; }

  double value(Index i, double z) const { return w[i] * z * z / 2; }
  double slope(Index i, double z) const { return w[i] * z; }
  double prox(Index i, double z, double step) const { return z / (1 + (step * w[i])); }
  double conjugate(Index i, double u) const { return u == 0 ? 0 : u * u / (2 * w[i]); }
  double prox_conjugate(Index i, double u, double step) const { return u * w[i] / (w[i] + step); }
  double mobility(Index i, double /*u*/) const { return w[i] > 0 ? w[i] / largest_weight : 0; }
};

struct Huber {
  static constexpr bool is_real = false;
  double delta = 1;

  static TermTraits traits() { return {.curvature = 1}; }
  static Range domain(Index /*i*/) { return {}; }
  static Range minimisers(Index /*i*/) { return {0, 0}; }
  Range dual_domain(Index /*i*/) const { return {-delta, delta}; }

  double value(Index i, double z) const { return slope(i, z) * (z - (slope(i, z) / 2)); }
  double slope(Index i, double z) const { return dual_domain(i).nearest(z); }
  double prox(Index i, double z, double step) const {
    const double inside = z / (1 + step);
    return std::abs(inside) <= delta ? inside : z - (step * slope(i, z));
  }
  static double conjugate(Index /*i*/, double u) { return u * u / 2; }
  double prox_conjugate(Index i, double u, double step) const { return slope(i, u / (1 + step)); }
  static double mobility(Index /*i*/, double /*u*/) { return 1; }
};

/// The root q >= 0 of q^2 - a q - b, for b >= 0, without cancellation.
double positive_root(double a, double b) {
  const double root = std::sqrt((a * a) + (4 * b));
  return a >= 0 ? (a + root) / 2 : 2 * b / (root - a);
}

/// Near an edge of its domain that is not through 0, an entry of u keeps this much mobility, so
/// that every entry that adds to K'u can also take its part back.
constexpr double least_mobility = 1e-6;

/// m - c + c log(c / m), for m = z + background. Its conjugate is -c log(1 - u) - background u.
struct Poisson {
  static constexpr bool is_real = true;
  PerEntry c;
  PerEntry background;

  static TermTraits traits() { return {.has_domain = true, .is_real = true}; }
  Range domain(Index i) const { return {.low = -background[i]}; }
  Range minimisers(Index i) const { return {c[i] - background[i], c[i] - background[i]}; }
  static Range dual_domain(Index /*i*/) { return {.high = 1}; }
  FunctionPointer domain_function() const {
    if (background.shape().empty()) return box_function(-background[0], unlimited);
    const auto lower = [&](Index i) { return -background[i]; };
    return box_function(Vector<double>::NullaryExpr(background.count(), lower), unlimited);
  }

  double value(Index i, double z) const {
    const double m = z + background[i];
    if (c[i] == 0) return m;
    const double excess = (m - c[i]) / c[i];
    return c[i] * (excess - (excess > -0.5 ? std::log1p(excess) : std::log(m / c[i])));
  }
  double slope(Index i, double z) const { return 1 - (c[i] / (z + background[i])); }
  double prox(Index i, double z, double step) const {
    return positive_root(z + background[i] - step, step * c[i]) - background[i];
  }
  double conjugate(Index i, double u) const {
    return (c[i] > 0 ? -c[i] * std::log1p(-u) : 0) - (background[i] * u);
  }
  double prox_conjugate(Index i, double u, double step) const {
    return 1 - positive_root(1 - u - (step * background[i]), step * c[i]);
  }
  static double mobility(Index /*i*/, double u) {
    return Range{least_mobility, 1}.nearest((1 - u) * (1 - u));
  }
};

/// 1 / (1 + exp(margin)), the chance of the other label.
double chance_of_error(double margin) { return 1 / (1 + std::exp(margin)); }

/// The w with w - v = step / (1 + exp(w)).
double logistic_root(double v, double step) {
  // The equation keeps its form under w -> -w, v -> -v - step, so the root may be taken as
  // positive.
  if (v + (step / 2) < 0) return -logistic_root(-v - step, step);
  // There w - v - step / (1 + exp(w)) is concave, and Newton's method rises to the root from any
  // point below it. Since w - v >= step exp(-w) / 2, a bound from above gives such a point.
  const double above = std::max(1.0, std::log(step) - v);
  double w = std::max({0.0, v, std::log(step / (2 * above))});
  constexpr double settled = 1e-9;  // The next change would be about its square.
  for (double change = 1; change > settled; w += change) {
    const double p = chance_of_error(w);
    change = ((step * p) - (w - v)) / (1 + (step * p * (1 - p)));
    if (w + change == w) break;
  }
  return w;
}

/// log(1 + exp(-label z)). Its conjugate is p log p + (1 - p) log(1 - p), for p = -label u.
struct Logistic {
  static constexpr bool is_real = true;
  PerEntry label;

  static TermTraits traits() {
    return {.has_domain = true, .is_real = true, .curvature = 0.25, .has_minimiser = false};
  }
  static Range domain(Index /*i*/) { return {}; }
  /// A margin of 1 stands in for them.
  Range minimisers(Index i) const { return label[i] > 0 ? Range{.low = 1} : Range{.high = -1}; }
  Range dual_domain(Index i) const { return label[i] > 0 ? Range{-1, 0} : Range{0, 1}; }
  static FunctionPointer domain_function() { return box_function(-unlimited, unlimited); }

  double value(Index i, double z) const {
    return std::max(-label[i] * z, 0.0) + std::log1p(std::exp(-std::abs(z)));
  }
  double slope(Index i, double z) const { return -label[i] * chance_of_error(label[i] * z); }
  double prox(Index i, double z, double step) const {
    return label[i] * logistic_root(label[i] * z, step);
  }
  static double conjugate(Index /*i*/, double u) {
    const double p = std::abs(u);
    return p > 0 && p < 1 ? (p * std::log(p)) + ((1 - p) * std::log1p(-p)) : 0;
  }
  double prox_conjugate(Index i, double u, double step) const {
    return slope(i, prox(i, u / step, 1 / step));
  }
  static double mobility(Index /*i*/, double u) {
    const double p = std::abs(u);
    return 4 * p * std::max(1 - p, least_mobility);
  }
};

/// 0 between the bounds. Its conjugate is u times the bound on the side of u.
struct Between {
  static constexpr bool is_real = true;
  PerEntry lower;
  PerEntry upper;

  static TermTraits traits() {
    return {.has_domain = true, .is_constraint = true, .is_real = true, .takes_uneven_steps = true};
  }
  Range domain(Index i) const { return {lower[i], upper[i]}; }
  Range minimisers(Index i) const { return domain(i); }
  Range dual_domain(Index i) const {
    return {std::isinf(lower[i]) ? 0 : -unlimited, std::isinf(upper[i]) ? 0 : unlimited};
  }
  FunctionPointer domain_function() const { return box_function(lower, upper); }

  static double value(Index /*i*/, double /*z*/) { return 0; }
  static double slope(Index /*i*/, double /*z*/) { return 0; }
  double prox(Index i, double z, double /*step*/) const { return domain(i).nearest(z); }
  double conjugate(Index i, double u) const {
    if (u == 0) return 0;
    return u * (u > 0 ? upper[i] : lower[i]);
  }
  double prox_conjugate(Index i, double u, double step) const {
    return u - Range{step * lower[i], step * upper[i]}.nearest(u);
  }
  /// A multiplier of 0 can change only at a cost of first order, or in one direction.
  double mobility(Index i, double u) const {
    constexpr double costly = 0.01;
    if (u != 0 || lower[i] == upper[i]) return 1;
    return std::isinf(upper[i] - lower[i]) ? 0 : costly;
  }
};

}  // namespace

FunctionPointer square_function(const PerEntry& weights) {
  Square square{weights};
  for (Index i = 0; i < weights.count(); ++i)
    square.largest_weight = std::max(square.largest_weight, weights[i]);
  return entrywise(std::move(square));
}

FunctionPointer huber_function(double delta) { return entrywise(Huber{delta}); }

FunctionPointer poisson_function(const PerEntry& counts, const PerEntry& background) {
  return entrywise(Poisson{counts, background});
}

FunctionPointer logistic_function(const PerEntry& labels) { return entrywise(Logistic{labels}); }

FunctionPointer box_function(const PerEntry& lower, const PerEntry& upper) {
  return entrywise(Between{lower, upper});
}

}  // namespace sparsop::detail
