#include <sparsop/solvers/linear/krylov/common.hpp>

namespace sparsop::detail {

template <Scalar T>
void combine(Coefficient<T> a, const Vector<T>& x, Coefficient<T> b, Vector<T>& y) {
  using Real = RealOf<T>;
  if constexpr (ComplexScalar<T>) {
    if (a.imag() != 0 || b.imag() != 0) {
      // Spelled out, because std::complex tests every product for NaN.
      const auto times = [](T c, T v) {
        return T((c.real() * v.real()) - (c.imag() * v.imag()),
                 (c.real() * v.imag()) + (c.imag() * v.real()));
      };
      for (Index i = 0; i < y.size(); ++i) y[i] = times(T(a), x[i]) + times(T(b), y[i]);
      return;
    }
  }
  const Index size = y.size() * reals_per_entry<T>;
  Out<Real> reals(real_data(y.data()), size);
  reals = (static_cast<Real>(std::real(a)) * In<Real>(real_data(x.data()), size)) +
          (static_cast<Real>(std::real(b)) * reals);
}

template <Scalar T>
Preconditioner<T>::Preconditioner(const Run& run, std::optional<Operator> op) : op_(std::move(op)) {
  if (!op_) return;
  const Index n = run.domain().size();
  if (op_->rows() != n || op_->cols() != n) {
    fail("{}: the preconditioner {} is {} x {}, but there are {} unknowns", run.solver(),
         short_name(*op_), op_->rows(), op_->cols(), n);
  }
  if (RealScalar<T> && op_->is_complex()) fail_real_output(Access::describe(*op_));
}

template <Scalar T>
const Vector<T>& Preconditioner<T>::apply(const Vector<T>& x, Vector<T>& storage) const {
  if (op_) {
    storage.resize(x.size());
    op_->apply(x, storage);
  }
  return op_ ? storage : x;
}

template <Scalar T>
const Vector<T>& Preconditioner<T>::apply_adjoint(const Vector<T>& x, Vector<T>& storage) const {
  if (op_) {
    storage.resize(x.size());
    op_->apply_adjoint(x, storage);
  }
  return op_ ? storage : x;
}

#define SPARSOP_INSTANTIATE(T)                                                            \
  template void combine<T>(Coefficient<T>, const Vector<T>&, Coefficient<T>, Vector<T>&); \
  template class Preconditioner<T>;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
