// Transforms behind C functions, so that one Python process can time them in turns with its own.
#include <sparsop/base/threads.hpp>
#include <sparsop/operators/multiscale/wavelet.hpp>
#include <sparsop/operators/transforms/dct.hpp>

namespace {

template <class Transform>
void run(const Transform& transform, const double* x, double* y, bool adjoint) {
  const sparsop::In<double> in(x, transform.cols());
  sparsop::Out<double> out(y, transform.rows());
  adjoint ? transform.apply_adjoint(in, out) : transform.apply(in, out);
}

}  // namespace

extern "C" void sparsop_use_one_thread() { sparsop::set_max_threads(1); }

extern "C" void sparsop_dct(const double* x, double* y, sparsop::Index n, bool adjoint) {
  run(sparsop::dct(n), x, y, adjoint);
}

/// Daubechies' 8 taps, over 5 levels of a square image.
extern "C" void sparsop_wavelet(const double* x, double* y, sparsop::Index side, bool adjoint) {
  run(sparsop::wavelet2(side, side, {.taps = 8, .levels = 5}), x, y, adjoint);
}
