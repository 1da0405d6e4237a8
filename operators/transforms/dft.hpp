#pragma once

#include <memory>
#include <string>

#include <sparsop/operators/algebra/kron.hpp>
#include <sparsop/operators/interface/facade.hpp>

namespace sparsop {

namespace detail {
template <RealScalar Real>
class ComplexFft;
template <template <class> class Plan>
class Plans;
}  // namespace detail

struct DftOptions {
  /// Reorder the output so that frequency zero is in row floor(n/2).
  bool centered = false;
  /// Take sample floor(n/2) of the input for its origin. With both, the transform is that of MRI:
  /// fftshift(fft(ifftshift(x))).
  bool centered_input = false;
  /// For `dftn`.
  Axes axes{};
};

/// The unitary DFT: y[k] = sum_j x[j] exp(-2 pi i jk / n) / sqrt(n). O(n log n) for every n.
class Dft : public detail::TestedLeaf<Dft> {
 public:
  static constexpr bool complex_valued = true;

  explicit Dft(Index n, const DftOptions& options = {});

  Index rows() const { return n_; }
  Index cols() const { return n_; }
  std::string name() const;
  static Structure structure() { return Structure::unitary(); }
  static detail::Capabilities capabilities() { return {.takes_threads = true}; }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const;
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const;

 private:
  Index n_;
  /// The row of frequency zero.
  Index shift_;
  /// The sample at time zero.
  Index origin_;
  std::shared_ptr<const detail::Plans<detail::ComplexFft>> plans_;
};

inline Dft dft(Index n, const DftOptions& options = {}) { return Dft(n, options); }

/// The DFT along both axes of a rows x cols image, stored column by column.
inline auto dft2(Index rows, Index cols, const DftOptions& options = {}) {
  return kron(dft(cols, options), dft(rows, options));
}

/// The DFT along the chosen axes of an array, by default all.
detail::Named<true> dftn(const Shape& shape, const DftOptions& options = {});

SPARSOP_COMPILED_MODEL(Dft);

}  // namespace sparsop
