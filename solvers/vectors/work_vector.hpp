// The vectors of the sparse solvers. Their scalar is chosen at run time, so a method is written and
// compiled once, and a line such as `x = y + step * g` is one pass that allocates nothing.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <variant>

#include <sparsop/base/array.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

class WorkVector;

struct Term {
  double factor = 0;
  const WorkVector* vector = nullptr;
};

/// A sum of real multiples of vectors, to be assigned in the statement that forms it.
template <std::size_t Count>
using Terms = std::array<Term, Count>;

class WorkVector {
 public:
  WorkVector();
  template <Scalar T>
  WorkVector(Vector<T> entries, Space space)
      : entries_(std::move(entries)), space_(std::move(space)) {}
  WorkVector(const WorkVector& other);
  WorkVector(WorkVector&& other) noexcept;
  WorkVector& operator=(const WorkVector& other);
  WorkVector& operator=(WorkVector&& other) noexcept;
  ~WorkVector();

  /// The terms share this vector's size and scalar, and may include it.
  template <std::size_t Count>
  WorkVector& operator=(const Terms<Count>& terms) {
    assign(terms);
    return *this;
  }
  /// The same for one or more terms, counted at run time.
  void assign(std::span<const Term> terms);

  /// A zero vector with the same scalar.
  WorkVector zeros_in(const Space& space) const;
  WorkVector zeros() const { return zeros_in(space_); }
  WorkVector in_double() const;
  Array to_array() const;
  /// Copies the entries and keeps this vector's precision.
  void convert_from(const WorkVector& other);
  /// Normal entries that depend on nothing but the space and the seed.
  void set_random(Index seed = 0);
  void set_zero();
  /// A real vector takes the real part.
  void fill(Complex value);
  /// Multiplies entry by entry.
  void scale_by(const Vector<double>& factors);

  const Space& space() const { return space_; }
  Index size() const { return space_.size(); }
  bool is_complex() const;
  bool is_single() const;
  double epsilon() const;
  double entry_bytes() const { return (is_single() ? 4 : 8) * (is_complex() ? 2 : 1); }

  double squared_norm() const;
  double norm() const { return std::sqrt(squared_norm()); }
  double max_norm() const;
  Index nonzeros() const;

  /// The entries, for a method that knows their scalar.
  template <Scalar T>
  Vector<T>& as() {
    return std::get<Vector<T>>(entries_);
  }
  template <Scalar T>
  const Vector<T>& as() const {
    return std::get<Vector<T>>(entries_);
  }
  /// Calls work(entries).
  template <class Work>
  auto visit(const Work& work) {
    return std::visit(work, entries_);
  }
  template <class Work>
  auto visit(const Work& work) const {
    return std::visit(work, entries_);
  }

 private:
  std::variant<Vector<double>, Vector<Complex>, Vector<float>, Vector<std::complex<float>>>
      entries_;
  Space space_;
};

/// Re <x, y>
double dot(const WorkVector& x, const WorkVector& y);

Vector<double> moduli_of(const WorkVector& x);

/// y = A x or y = A' x, where both hold this many vectors end to end.
void multiply(const Operator& A, const WorkVector& x, WorkVector& y, Index vectors = 1);
void multiply_adjoint(const Operator& A, const WorkVector& x, WorkVector& y, Index vectors = 1);

inline Terms<1> operator*(double factor, const WorkVector& x) { return {Term{factor, &x}}; }

inline Terms<1> terms_of(const WorkVector& x) { return 1 * x; }
template <std::size_t Count>
Terms<Count> terms_of(Terms<Count> terms) {
  return terms;
}

template <class X>
concept Combinable = requires(const X& x) { terms_of(x); };

template <std::size_t Left, std::size_t Right>
Terms<Left + Right> join_terms(const Terms<Left>& left, double sign, const Terms<Right>& right) {
  Terms<Left + Right> all;
  std::copy_n(left.begin(), Left, all.begin());
  for (std::size_t i = 0; i < Right; ++i) all[Left + i] = {sign * right[i].factor, right[i].vector};
  return all;
}

template <Combinable X, Combinable Y>
auto operator+(const X& x, const Y& y) {
  return join_terms(terms_of(x), 1, terms_of(y));
}
template <Combinable X, Combinable Y>
auto operator-(const X& x, const Y& y) {
  return join_terms(terms_of(x), -1, terms_of(y));
}
template <Combinable Y>
void operator+=(WorkVector& x, const Y& y) {
  x = x + y;
}
template <Combinable Y>
void operator-=(WorkVector& x, const Y& y) {
  x = x - y;
}
inline void operator*=(WorkVector& x, double factor) { x = factor * x; }

}  // namespace sparsop::detail
