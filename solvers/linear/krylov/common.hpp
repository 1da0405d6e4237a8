// What the Krylov methods share: vector updates, the preconditioner and the default tolerance.
#pragma once

#include <limits>
#include <optional>

#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/solvers/run/run.hpp>

namespace sparsop::detail {

/// The scalars of a recurrence are kept in double precision, whatever the vectors hold.
template <Scalar T>
using Coefficient = InPrecision<T, double>;

/// y = a x + b y, where x may be y.
template <Scalar T>
void combine(Coefficient<T> a, const Vector<T>& x, Coefficient<T> b, Vector<T>& y);

/// y += a x
template <Scalar T>
void add_scaled(Coefficient<T> a, const Vector<T>& x, Vector<T>& y) {
  combine<T>(a, x, 1, y);
}

/// y *= a
template <Scalar T>
void rescale(Coefficient<T> a, Vector<T>& y) {
  combine<T>(a, y, 0, y);
}

/// x /= length. A length too small to invert counts as 0, and is returned as that.
template <Scalar T>
double normalize_by(double length, Vector<T>& x) {
  if (length < std::numeric_limits<RealOf<T>>::min()) return 0;
  rescale<T>(1 / length, x);
  return length;
}

template <Scalar T>
double linear_tolerance(const Stopping& stop) {
  return stop.tolerance.value_or(is_single<T> ? 1e-5 : 1e-8);
}

/// An operator on the unknowns, or nothing.
template <Scalar T>
class Preconditioner {
 public:
  Preconditioner(const Run& run, std::optional<Operator> op);
  explicit operator bool() const { return op_.has_value(); }

  /// M x, in `storage`. Without an operator it is x itself, which must then outlive the result.
  const Vector<T>& apply(const Vector<T>& x, Vector<T>& storage) const;
  const Vector<T>& apply_adjoint(const Vector<T>& x, Vector<T>& storage) const;

 private:
  std::optional<Operator> op_;
};

}  // namespace sparsop::detail

/// Instantiates the cycle of a method that works on a System<T>.
#define SPARSOP_INSTANTIATE_CYCLE(cycle, System)     \
  template void cycle(System<float>&);               \
  template void cycle(System<double>&);              \
  template void cycle(System<std::complex<float>>&); \
  template void cycle(System<Complex>&);
