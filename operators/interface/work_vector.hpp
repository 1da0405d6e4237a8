// The vector of every iterative method. Its scalar is chosen at run time, so a method is written
// and compiled once, and a line such as `x = y + step * g` is one pass that allocates nothing.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <span>
#include <utility>
#include <variant>

#include <sparsop/base/array.hpp>
#include <sparsop/base/random.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

template <Scalar T>
inline constexpr double epsilon = std::numeric_limits<RealOf<T>>::epsilon();

class WorkVector;

struct Term {
  /// For a real vector, only the real part counts.
  Complex factor = 0;
  const WorkVector* vector = nullptr;
};

/// A linear combination of vectors, to be assigned in the statement that forms it.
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

  /// Zeros in double precision.
  static WorkVector zeros(const Space& space, bool is_complex);

  /// The terms share this vector's size and scalar, and may include it.
  template <std::size_t Count>
  WorkVector& operator=(const Terms<Count>& terms) {
    assign(terms);
    return *this;
  }
  /// Assigns a combination of one or more terms, counted at run time.
  void assign(std::span<const Term> terms);

  /// A zero vector with the same scalar.
  WorkVector zeros_in(const Space& space) const;
  WorkVector zeros() const { return zeros_in(space_); }
  WorkVector in_double() const;
  /// A copy in the precision of another vector.
  WorkVector in_precision_of(const WorkVector& other) const;
  Array to_array() const;
  /// Copies the entries and keeps this vector's precision.
  void convert_from(const WorkVector& other);
  /// Normal entries that depend on nothing but the space and the seed.
  void set_random(Index seed = 0);
  void set_random(Random& random);
  void set_zero();
  /// A real vector takes the real part.
  void fill(Complex value);
  /// Multiplies entry by entry.
  void scale_by(const Vector<double>& factors);
  /// Divides each entry, which works where 1 / divisor would overflow.
  void divide_by(double divisor);

  const Space& space() const { return space_; }
  Index size() const { return space_.size(); }
  bool is_complex() const;
  bool is_single() const;
  double epsilon() const;
  double entry_bytes() const { return (is_single() ? 4 : 8) * (is_complex() ? 2 : 1); }

  double squared_norm() const;
  double norm() const { return std::sqrt(squared_norm()); }
  /// The norm, even if the squares of the entries over- or underflow.
  double safe_norm() const;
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

/// A view of v in double precision. It copies only a v in single precision, which spares memory.
class InDouble {
 public:
  explicit InDouble(const WorkVector& v)
      : copy_(v.is_single() ? v.in_double() : WorkVector()), original_(v) {}
  const WorkVector& operator*() const { return original_.is_single() ? copy_ : original_; }
  const WorkVector* operator->() const { return &**this; }

 private:
  WorkVector copy_;
  const WorkVector& original_;
};

/// Sets out = M in, for some linear map M.
using LinearMap = std::function<void(const WorkVector& in, WorkVector& out)>;

/// y = A x or y = A' x, where both hold this many vectors end to end.
void multiply(const Operator& A, const WorkVector& x, WorkVector& y, Index vectors = 1);
void multiply_adjoint(const Operator& A, const WorkVector& x, WorkVector& y, Index vectors = 1);

Vector<double> moduli_of(const WorkVector& x);

/// The entries of a vector in double precision, with the two parts of a complex one side by side.
Out<double> reals_of(WorkVector& x);

/// x /= length. Returns the length, or 0, with x left as it is, if that is too small to invert.
double normalize_by(double length, WorkVector& x);

// Reductions.

/// Re <x, y>
double dot(const WorkVector& x, const WorkVector& y);
/// <x, y>, which conjugates x.
Complex inner(const WorkVector& x, const WorkVector& y);

/// A sum over the entries that one rank holds of the vectors of a space.
struct LocalSum {
  double value = 0;
  const Space* space = nullptr;
};

LocalSum local_dot(const WorkVector& x, const WorkVector& y);

/// Turns each value into its total. Neighbours that are split among the same ranks share an
/// exchange.
void reduce_in_place(std::span<LocalSum> sums);

/// Merges independent reductions, since over MPI the time of each is mostly latency:
///
///     const auto [xy, yy] = reduce(local_dot(x, y), local_dot(y, y));
template <std::same_as<LocalSum>... Sums>
std::array<double, sizeof...(Sums)> reduce(const Sums&... local) {
  std::array sums{local...};
  reduce_in_place(sums);
  std::array<double, sizeof...(Sums)> totals{};
  std::ranges::transform(sums, totals.begin(), &LocalSum::value);
  return totals;
}

// Linear combinations.

inline Terms<1> operator*(Complex factor, const WorkVector& x) { return {Term{factor, &x}}; }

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
