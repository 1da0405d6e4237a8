// A function of a vector that is the sum of a formula over the entries.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <sparsop/base/threads.hpp>
#include <sparsop/solvers/objective/terms/term_function.hpp>

namespace sparsop::detail {

/// A closed interval.
struct Range {
  double low = -unlimited;
  double high = unlimited;

  double nearest(double value) const { return std::min(std::max(value, low), high); }
};

/// The Formula is a function of one real number. For each entry i it gives
///
///     Range domain(i), minimisers(i), dual_domain(i)
///     double value(i, z), slope(i, z), prox(i, z, step)
///     double conjugate(i, u), prox_conjugate(i, u, step), mobility(i, u)
///
/// where `value` and `conjugate` are asked only inside their domains. An even formula takes the
/// modulus of a complex entry. Any other, which `is_real`, is infinite unless the entry is real, so
/// the imaginary part of u is free.
template <class Formula>
class Entrywise final : public TermFunction {
 public:
  explicit Entrywise(Formula formula) : f_(std::move(formula)) {}

  TermTraits traits() const override { return f_.traits(); }

  double value(const WorkVector& z) const override {
    return total(z, [&](Index i, double v) { return f_.value(i, f_.domain(i).nearest(v)); });
  }
  void prox(WorkVector& z, double step) const override {
    transform(z, Side::primal, [&](Index i, double v) { return f_.prox(i, v, step); });
  }
  void differentiate(WorkVector& z) const override {
    transform(z, Side::primal, [&](Index i, double v) { return f_.slope(i, v); });
  }
  void project_on_domain(WorkVector& z) const override {
    const bool is_single = z.is_single();
    transform(z, Side::primal, [&](Index i, double v) {
      const Range domain = f_.domain(i);
      return is_single ? nearest_single(domain, v) : domain.nearest(v);
    });
  }
  void project_on_minimisers(WorkVector& z) const override {
    transform(z, Side::primal, [&](Index i, double v) { return f_.minimisers(i).nearest(v); });
  }
  std::shared_ptr<const TermFunction> domain() const override {
    if constexpr (Formula::is_real) return f_.domain_function();
    return TermFunction::domain();
  }

  // (c g)*(u) = c g*(u / c)
  double conjugate(const WorkVector& u, double c) const override {
    return c * total(u, [&](Index i, double v) {
             return f_.conjugate(i, f_.dual_domain(i).nearest(v / c));
           });
  }
  void prox_conjugate(WorkVector& u, double step, double c) const override {
    transform(u, Side::dual, [&, inverse = 1 / c](Index i, double v) {
      return c * f_.prox_conjugate(i, v * inverse, step * inverse);
    });
  }
  void confine(WorkVector& u, double c) const override {
    transform(u, Side::dual, [&](Index i, double v) {
      const Range domain = f_.dual_domain(i);
      return Range{c * domain.low, c * domain.high}.nearest(v);
    });
  }
  double reach(const WorkVector& u, double c) const override {
    double largest_share = 0;
    u.visit([&](const auto& entries) {
      for (Index i = 0; i < entries.size(); ++i) {
        const double v = argument(entries[i]);
        const double edge = v > 0 ? f_.dual_domain(i).high : f_.dual_domain(i).low;
        if (edge != 0) largest_share = std::max(largest_share, v / edge);
      }
    });
    return c / u.space().max(largest_share);
  }
  Vector<double> mobility(const WorkVector& u, double c) const override {
    const Index parts = u.is_complex() ? 2 : 1;
    Vector<double> mobilities = Vector<double>::Ones(parts * u.size());
    u.visit([&](const auto& entries) {
      for (Index i = 0; i < entries.size(); ++i) {
        mobilities.segment(parts * i, Formula::is_real ? 1 : parts)
            .setConstant(f_.mobility(i, argument(entries[i]) / c));
      }
    });
    return mobilities;
  }

 private:
  enum class Side : char { primal, dual };
  /// The work of a formula, in doubles read.
  static constexpr Index entry_work = 8;

  template <class T>
  static double argument(T entry) {
    if constexpr (ComplexScalar<T> && !Formula::is_real) {
      return std::sqrt(std::norm(Complex(entry)));
    } else {
      return std::real(entry);
    }
  }

  /// A bound must hold for the number that is stored, so this rounds towards the inside.
  static double nearest_single(const Range& range, double value) {
    constexpr float most = std::numeric_limits<float>::max();
    auto single = static_cast<float>(range.nearest(value));
    if (single > range.high) single = std::nextafter(single, -most);
    if (single < range.low) single = std::nextafter(single, most);
    return single;
  }

  template <class Function>
  static double total(const WorkVector& v, const Function& function) {
    return v.space().sum(v.visit([&](const auto& entries) {
      return sum_over_ranges(entries.size(), entry_work, [&](Index first, Index end) {
        double sum = 0;
        for (Index i = first; i < end; ++i) sum += function(i, argument(entries[i]));
        return sum;
      });
    }));
  }

  template <class Function>
  static void transform(WorkVector& v, Side side, const Function& function) {
    v.visit([&]<class T>(Vector<T>& entries) {
      for_each_range(entries.size(), entry_work, [&](Index first, Index end) {
        for (Index i = first; i < end; ++i) {
          const double before = argument(entries[i]);
          entries[i] = with_argument(entries[i], side, before, function(i, before));
        }
      });
    });
  }

  template <class T>
  static T with_argument(T entry, Side side, double before, double after) {
    using Real = RealOf<T>;
    if constexpr (RealScalar<T>) {
      return static_cast<T>(after);
    } else if constexpr (Formula::is_real) {
      return {static_cast<Real>(after), side == Side::dual ? entry.imag() : 0};
    } else {
      return before > 0 ? entry * static_cast<Real>(after / before) : entry;
    }
  }

  Formula f_;
};

template <class Formula>
std::shared_ptr<const TermFunction> entrywise(Formula formula) {
  return std::make_shared<const Entrywise<Formula>>(std::move(formula));
}

}  // namespace sparsop::detail
