#pragma once

#include <string>
#include <vector>

#include <sparsop/base/array.hpp>
#include <sparsop/solvers/objective/gauges/gauge.hpp>

namespace sparsop {

/// A norm on the real vectors whose entries have given signs, and infinite on all others. If the
/// norm depends on the signs of the entries, as the nuclear norm and total variation do, this has a
/// value but no other function, and only `auto` takes it.
class SignRestricted {
 public:
  /// 1 for an entry that may not be negative, -1 for one that may not be positive, and 0 for a
  /// free one.
  explicit SignRestricted(const Array& signs, Gauge norm = {});

  std::string name() const;
  GaugeStructure structure() const;
  const Gauge& norm() const { return norm_; }
  /// Whether this gauge was made as a NonNegative.
  bool is_nonnegative() const { return is_nonnegative_; }
  int sign(Index i) const { return is_nonnegative() ? 1 : signs_[i]; }

  template <class T>
  double value(const Space& space, In<T> x) const;
  template <class T>
  double polar(const Space& space, In<T> x) const;
  template <class T>
  void project(const Space& space, Out<T> x, double radius) const;
  template <class T>
  void prox(const Space& space, Out<T> x, double step) const;

 protected:
  struct Everywhere {};
  SignRestricted(Everywhere /*tag*/, Gauge norm);

 private:
  bool is_separate() const {
    return norm_.analysis() || norm_.structure().spectral || norm_.structure().without_signs;
  }
  void require_own_functions() const;
  /// Copies the real part of x, with zeros for the entries of the wrong sign. Returns how many
  /// entries that changed.
  template <class T>
  Index drop_wrong_signs(const T* x, Index size, T* kept) const;
  /// Calls shrink() on x without its entries of the wrong sign.
  template <class T, class Shrink>
  void restrict_and(const Space& space, Out<T> x, const Shrink& shrink) const;

  Gauge norm_;
  /// Whether the norm is known not to depend on the signs of the entries.
  bool ignores_signs_;
  bool is_nonnegative_ = true;
  std::vector<int> signs_;
};

/// By default sum x[i], on x >= 0.
struct NonNegative : SignRestricted {
  explicit NonNegative(Gauge norm = {}) : SignRestricted(Everywhere(), std::move(norm)) {}
  GaugeStructure structure() const { return SignRestricted::structure(); }
};

}  // namespace sparsop
