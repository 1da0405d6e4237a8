#include <sparsop/operators/derived/entrywise.hpp>

namespace sparsop::detail {

Signature ConjugateRule::prepare(Parts parts) {
  Signature signature = parts[0].signature;
  is_real_ = !signature.is_complex && !signature.structure.real_linear;
  return signature;
}

std::optional<PseudoInverse> ConjugateRule::pseudo_inverse(const OperatorList& children) {
  std::optional<PseudoInverse> inverse = direct_pseudo_inverse(children[0]);
  if (inverse) inverse->op = conj(inverse->op);
  return inverse;
}

Signature ComponentRule::prepare(Parts parts) {
  const Signature& whole = parts[0].signature;
  if (whole.structure.real_linear) {
    fail("{}: {} is linear only over the reals, so it has no entries", notation().label,
         parts[0].name());
  }
  is_real_ = !whole.is_complex;
  // Either part is half the sum or difference of A and conj(A), which have the same norm.
  Structure claims{.norm_bound = whole.structure.norm_bound};
  if (is_real_) claims = imaginary_ ? Zeros::structure() : whole.structure;
  return {.range = whole.range, .domain = whole.domain, .structure = claims};
}

Notation ComponentRule::notation() const {
  const std::string label = imaginary_ ? "imag" : "real";
  return {.label = label, .open = label + "(", .close = ")"};
}

template <class T>
void ComponentRule::take_component(
    const std::function<void(InBlock<ComplexOf<T>>, OutBlock<ComplexOf<T>>)>& whole, Action action,
    InBlock<T> x, OutBlock<T> y) const {
  using Real = RealOf<T>;
  using Entry = ComplexOf<T>;
  if (is_real_) {
    if (!action.add) y.matrix().setZero();
    return;
  }
  const auto on_reals = [&](InBlock<Real> in, OutBlock<Real> out) {
    const Scratch<Entry> promoted(in.rows, in.cols);
    const Scratch<Entry> Ax(out.rows, out.cols);
    promoted.block().matrix() = in.matrix().template cast<Entry>();
    whole(promoted.block(), Ax.block());
    if (imaginary_) {  // Im(A)' = -Im(A')
      out.matrix() = Real(action.adjoint ? -1 : 1) * Ax.block().matrix().imag();
    } else {
      out.matrix() = Ax.block().matrix().real();
    }
  };
  write_or_add<T>(action.add, y, [&](OutBlock<T> out) { run_on_real_parts<T>(x, out, on_reals); });
}

#define SPARSOP_INSTANTIATE(T)                                                           \
  template void ComponentRule::take_component<T>(                                        \
      const std::function<void(InBlock<ComplexOf<T>>, OutBlock<ComplexOf<T>>)>&, Action, \
      InBlock<T>, OutBlock<T>) const;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
