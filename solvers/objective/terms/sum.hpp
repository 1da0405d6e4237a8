// What `minimize` minimises: a sum of terms c g(Kx - b), for convex functions g and factors c > 0.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sparsop/solvers/objective/gauges/gauge.hpp>

namespace sparsop {
namespace detail {

class TermFunction;

/// An array of a term that has an entry for each of Kx.
struct EntryList {
  std::string name;
  Shape shape;
};

/// One term, as the user wrote it.
struct Summand {
  std::string name;
  /// By default the identity, and 0.
  std::optional<Operator> K{};
  std::optional<Array> b{};
  double factor = 1;

  /// g is this function, or else the gauge, or the constraint that the gauge is at most the radius.
  std::shared_ptr<const TermFunction> function{};
  std::optional<Gauge> gauge{};
  std::optional<double> radius{};

  std::vector<EntryList> lists{};
  /// The precision of its measurements, if it has any.
  std::optional<bool> is_single{};
  /// g(z) = |z|^2 / 2, and g is the constraint z >= 0.
  bool is_plain_square = false;
  bool is_nonnegativity = false;
};

}  // namespace detail

namespace terms {

/// One term or more, as an immutable value. terms.hpp makes them.
class Sum {
 public:
  explicit Sum(detail::Summand term) : summands_{std::move(term)} {}
  explicit Sum(std::vector<detail::Summand> all) : summands_(std::move(all)) {}

  std::size_t size() const { return summands_.size(); }
  Sum operator[](std::size_t i) const;
  /// As on paper: "least_squares(A, b) + 2 * total_variation(gradient(8 x 8))".
  std::string name() const;
  /// The shape of x, if any term gives it.
  std::optional<Shape> shape() const;

  /// The sum at x. It is infinite where x breaks a constraint by more than rounding.
  double value(const Array& x) const;

  // For a single term, as the function f(v) = c g(v - b) of v = Kx.

  /// The w that minimises |w - v|^2 / 2 + step f(w).
  Array prox(const Array& v, double step) const;
  /// f*(u), the largest value of Re <u, v> - f(v), and its proximal map.
  double conjugate(const Array& u) const;
  Array prox_conjugate(const Array& u, double step) const;

  const std::vector<detail::Summand>& summands() const { return summands_; }

  friend Sum operator+(Sum left, const Sum& right);
  friend Sum operator*(double factor, Sum sum);
  /// The constraint that a norm or another gauge is at most the radius.
  friend Sum operator<=(Sum norm, double radius);

 private:
  std::vector<detail::Summand> summands_;
};

inline Sum operator*(Sum sum, double factor) { return factor * std::move(sum); }
inline Sum operator/(Sum sum, double divisor) { return (1 / divisor) * std::move(sum); }
inline Sum& operator+=(Sum& sum, const Sum& more) { return sum = sum + more; }

}  // namespace terms
}  // namespace sparsop
