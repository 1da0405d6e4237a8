// The passes around an FFT, in the widest instruction set that the processor has.
#pragma once

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

template <RealScalar Real>
struct TransformKernels {
  using Entry = std::complex<Real>;

  /// out[i] = in[i] a[i] b[i], or in[i] conj(a[i] b[i]).
  void (*twiddle)(const Entry* in, const Entry* a, const Entry* b, bool conjugate, Index n,
                  Entry* out);

  /// v = (x[0], x[2], x[4], ..., x[5], x[3], x[1]), and back.
  void (*fold)(const Real* x, Index n, Real* v);
  void (*unfold)(const Real* v, Index n, Real* x);

  /// For even n: the DCT of x from the FFT z of the folded x seen as n/2 complex numbers, and back.
  /// The way back includes the 2/n of the inverse FFT. `phases` is as in CosineTransform.
  void (*cosines_from_spectrum)(const Entry* z, const Entry* phases, Index n, Real* y);
  void (*spectrum_from_cosines)(const Real* y, const Entry* phases, Index n, Entry* z);
};

template <RealScalar Real>
const TransformKernels<Real>& transform_kernels();

}  // namespace sparsop::detail
