// The DFT of a real signal, whose negative frequencies repeat the positive ones. Both forms take
// the unitary DFT's c[0], ..., c[n/2], and scale by sqrt(2) those that stand for a pair, so that
// norms are kept. O(n log n) for every n.
#pragma once

#include <memory>
#include <string>

#include <sparsop/base/shape.hpp>
#include <sparsop/operators/interface/facade.hpp>

namespace sparsop {

namespace detail {
template <RealScalar Real>
class RealFft;
template <template <class> class Plan>
class Plans;
}  // namespace detail

/// The real orthogonal n x n matrix that gives c[0], Re c[1], Im c[1], Re c[2], ... It combines
/// with everything, so prefer it where the layout does not matter.
class PackedDft : public detail::TestedLeaf<PackedDft> {
 public:
  static constexpr bool real_kernels = true;

  explicit PackedDft(Index n);

  Index rows() const { return n_; }
  Index cols() const { return n_; }
  std::string name() const { return fmt::format("packed_dft({})", n_); }
  static Structure structure() { return Structure::unitary(); }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const;
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const;

 private:
  Index n_;
  std::shared_ptr<const detail::Plans<detail::RealFft>> plans_;
};

/// The n/2 + 1 complex values, from the real part of x. It is linear only over the reals. Its
/// adjoint returns a vector with no imaginary part, and undoes it on real signals.
class RealDft : public detail::TestedLeaf<RealDft> {
 public:
  static constexpr bool complex_valued = true;

  explicit RealDft(Index n) : packed_(n) {}

  Index rows() const { return (cols() / 2) + 1; }
  Index cols() const { return packed_.cols(); }
  std::string name() const { return fmt::format("real_dft({})", cols()); }
  static Structure structure() { return {.norm_bound = 1, .real_linear = true}; }
  std::optional<PseudoInverse> pseudo_inverse() const;

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const;
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const;

 private:
  PackedDft packed_;
};

inline PackedDft packed_dft(Index n) { return PackedDft(n); }
inline RealDft real_dft(Index n) { return RealDft(n); }

struct RealDftOptions {
  Axes axes{};
};

/// real_dft along the first of the chosen axes, which goes from n to n / 2 + 1 entries, and then
/// dft along the other chosen ones. By default all are chosen.
detail::Named<true> real_dftn(const Shape& shape, const RealDftOptions& options = {});

SPARSOP_COMPILED_MODEL(PackedDft);
SPARSOP_COMPILED_MODEL(RealDft);

}  // namespace sparsop
