#pragma once

#include <cmath>
#include <memory>
#include <span>
#include <utility>

#include <sparsop/operators/base/types.hpp>

namespace sparsop {

namespace detail {

/// Combines the partial results of all the holders of a vector that is split among them. Every
/// holder makes the same calls in the same order and gets the same values back.
class Reducer {
 public:
  virtual ~Reducer() = default;
  virtual void sum(std::span<double> partials) const = 0;
  virtual double max(double partial) const = 0;
};

}  // namespace detail

/// The domain or range of an operator. Every reduction that a solver or gauge makes goes through
/// it, so they work unchanged however the vectors are stored. The functions take contiguous
/// vectors (Vector<T>, In<T> or Out<T>) and accumulate in double precision.
class Space {
 public:
  Space() = default;
  explicit Space(Index size, std::shared_ptr<const detail::Reducer> reducer = nullptr)
      : size_(size), reducer_(std::move(reducer)) {}

  /// The number of entries that the caller holds.
  Index size() const { return size_; }

  /// Re <x, y>
  template <class X, class Y>
  double dot(const X& x, const Y& y) const {
    return dot_of(entries(x), entries(y));
  }
  /// <x, y>, which conjugates x.
  template <class X, class Y>
  auto inner(const X& x, const Y& y) const {
    if constexpr (ComplexScalar<typename X::Scalar>) {
      return Complex(dot(x, y), imaginary_dot_of(entries(x), entries(y)));
    } else {
      return dot(x, y);
    }
  }
  template <class X>
  double squared_norm(const X& x) const {
    return dot(x, x);
  }
  template <class X>
  double norm(const X& x) const {
    return std::sqrt(squared_norm(x));
  }
  /// The sum of the moduli.
  template <class X>
  double one_norm(const X& x) const {
    return one_norm_of(entries(x));
  }
  /// The largest modulus, or NaN if there is one.
  template <class X>
  double max_norm(const X& x) const {
    return max_norm_of(entries(x));
  }
  template <class X>
  Index nonzeros(const X& x) const {
    return nonzeros_of(entries(x));
  }

  /// For other reductions: turn what was computed over the caller's entries into the total.
  double sum(double partial) const;
  void sum(std::span<double> partials) const;
  double max(double partial) const;

  const std::shared_ptr<const detail::Reducer>& reducer() const { return reducer_; }

 private:
  template <class X>
  const typename X::Scalar* entries(const X& x) const {
    static_assert(X::IsVectorAtCompileTime && X::InnerStrideAtCompileTime == 1,
                  "a Space takes contiguous vectors");
    if (x.size() != size_) fail_size(x.size());
    return x.data();
  }
  [[noreturn]] void fail_size(Index given) const;

  template <class T>
  double dot_of(const T* x, const T* y) const;
  template <class T>
  double imaginary_dot_of(const T* x, const T* y) const;
  template <class T>
  double one_norm_of(const T* x) const;
  template <class T>
  double max_norm_of(const T* x) const;
  template <class T>
  Index nonzeros_of(const T* x) const;

  Index size_ = 0;
  std::shared_ptr<const detail::Reducer> reducer_;
};

}  // namespace sparsop
