#pragma once

#include <memory>
#include <string>

#include <sparsop/operators/algebra/kron.hpp>
#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

namespace detail {
template <RealScalar Real>
class CosineTransform;
template <template <class> class Plan>
class Plans;
}  // namespace detail

/// The orthonormal DCT-II: y[k] = w[k] sum_j x[j] cos(pi k (2j + 1) / 2n), with w[0] = sqrt(1/n)
/// and the other w[k] = sqrt(2/n). The adjoint is its inverse. O(n log n) for every n.
class Dct : public detail::TestedLeaf<Dct> {
 public:
  static constexpr bool real_kernels = true;

  explicit Dct(Index n);

  Index rows() const { return n_; }
  Index cols() const { return n_; }
  std::string name() const { return fmt::format("dct({})", n_); }
  static Structure structure() { return Structure::unitary(); }
  static detail::Capabilities capabilities() { return {.takes_threads = true}; }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const;
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const;

 private:
  Index n_;
  std::shared_ptr<const detail::Plans<detail::CosineTransform>> plans_;
};

inline Dct dct(Index n) { return Dct(n); }

/// The DCT along both axes of a rows x cols image, stored column by column.
inline auto dct2(Index rows, Index cols) { return kron(dct(cols), dct(rows)); }

struct DctOptions {
  Axes axes{};
};

/// The DCT along the chosen axes of an array, by default all.
Operator dctn(const Shape& shape, const DctOptions& options = {});

SPARSOP_COMPILED_MODEL(Dct);

}  // namespace sparsop
