// The DCT behind a C function, so that one Python process can time it in turns with SciPy's.
#include <sparsop/operators/transforms/dct.hpp>

extern "C" void sparsop_dct(const double* x, double* y, sparsop::Index n, bool adjoint) {
  const sparsop::In<double> in(x, n);
  sparsop::Out<double> out(y, n);
  adjoint ? sparsop::dct(n).apply_adjoint(in, out) : sparsop::dct(n).apply(in, out);
}
