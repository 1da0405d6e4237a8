#pragma once

#include <sparsop/base/blocks.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop {

namespace detail {

template <class L, class T>
concept HasBlockKernels =
    requires(const L& leaf, InBlock<T> x, OutBlock<T> y) { leaf.multiply_block(x, y); };

template <class L, class T>
concept HasAddingKernels = requires(const L& leaf, In<T> x, Out<T> y) { leaf.multiply_add(x, y); };

template <class L>
concept StatesCapabilities = requires(const L& leaf) {
  { leaf.capabilities() } -> std::same_as<Capabilities>;
};

}  // namespace detail

/// The base of an operator with its own arithmetic. A leaf states rows(), cols(), name() and
///
///     template <class T> void multiply(In<T> x, Out<T> y) const;          // y = A x
///     template <class T> void multiply_adjoint(In<T> y, Out<T> x) const;  // x = A' y
///
/// and gets checks, many columns, the algebra and printing from here. Kernels see vectors of the
/// right size that do not overlap, and must write every entry of the output. Optional pairs:
///
///   - multiply_block and multiply_adjoint_block, on InBlock<T> and OutBlock<T>, replace the pair
///     above where many columns at once are cheaper than one by one;
///   - multiply_add and multiply_adjoint_add compute y += A x, which saves a pass in sums.
///
/// Expressions copy their leaves, so a leaf holds large data through a shared pointer.
template <class Derived>
class Leaf : public Expression<Derived> {
 public:
  /// A leaf with complex entries redeclares this as true; its kernels then see complex T only.
  static constexpr bool complex_valued = false;
  /// A real leaf may redeclare this as true to see real T only. Complex vectors then reach it as
  /// their real and imaginary parts.
  static constexpr bool real_kernels = false;
  /// Solvers spend two products on testing the adjoint, unless the leaf redeclares this as true.
  static constexpr bool tested_adjoint = false;

  bool is_complex() const { return Derived::complex_valued; }
  /// A leaf that knows more about itself redeclares this.
  Structure structure() const { return {}; }
  /// So does one that can be inverted without iteration.
  std::optional<PseudoInverse> pseudo_inverse() const { return std::nullopt; }
  Space domain() const { return Space(this->derived().cols()); }
  Space range() const { return Space(this->derived().rows()); }

 private:
  friend struct detail::Access;

  detail::Signature make_signature() const {
    const Derived& leaf = this->derived();
    // GCC 12 can crash at -O3 if this call initialises the member directly.
    const Structure claims = leaf.structure();
    detail::Signature signature{.range = leaf.range(),
                                .domain = leaf.domain(),
                                .structure = claims,
                                .is_complex = leaf.is_complex(),
                                .adds_in_place = detail::HasAddingKernels<Derived, Complex>,
                                .tested_adjoint = Derived::tested_adjoint};
    if constexpr (requires { leaf.hidden_signature(); }) {
      const detail::Signature hidden = leaf.hidden_signature();
      signature.depth = hidden.depth + 1;
      signature.leaf_products = hidden.leaf_products;
      signature.tested_adjoint = hidden.tested_adjoint;
    }
    if constexpr (detail::StatesCapabilities<Derived>) signature.capabilities = leaf.capabilities();
    detail::check_leaf(leaf.name(), signature);
    signature.structure = detail::completed(signature.structure);
    return signature;
  }

  detail::Description make_description() const {
    const Derived& leaf = this->derived();
    return {.notation = {.label = leaf.name()}, .rows = leaf.rows(), .cols = leaf.cols()};
  }

  std::optional<PseudoInverse> make_pseudo_inverse() const {
    return this->derived().pseudo_inverse();
  }

  template <class T>
  void run_kernel(detail::Action action, InBlock<T> x, OutBlock<T> y) const {
    if constexpr (detail::HasAddingKernels<Derived, T> && !splits<T>()) {
      if (action.add) {
        const Derived& leaf = this->derived();
        for (Index j = 0; j < x.cols; ++j) {
          action.adjoint ? leaf.multiply_adjoint_add(x.col(j), y.col(j))
                         : leaf.multiply_add(x.col(j), y.col(j));
        }
        return;
      }
    }
    detail::write_or_add<T>(action.add, y,
                            [&](OutBlock<T> result) { overwrite<T>(action.adjoint, x, result); });
  }

  template <class T>
  static constexpr bool splits() {
    return ComplexScalar<T> && Derived::real_kernels;
  }

  template <class T>
  void overwrite(bool adjoint, InBlock<T> x, OutBlock<T> y) const {
    const Derived& leaf = this->derived();
    if constexpr (splits<T>()) {
      detail::run_on_real_parts<T>(
          x, y, [&](auto in, auto out) { overwrite<RealOf<T>>(adjoint, in, out); });
    } else if constexpr (detail::HasBlockKernels<Derived, T>) {
      adjoint ? leaf.multiply_adjoint_block(x, y) : leaf.multiply_block(x, y);
    } else {
      for (Index j = 0; j < x.cols; ++j) {
        adjoint ? leaf.multiply_adjoint(x.col(j), y.col(j)) : leaf.multiply(x.col(j), y.col(j));
      }
    }
  }
};

namespace detail {

/// The base of the library's own leaves.
template <class Derived>
class TestedLeaf : public Leaf<Derived> {
 public:
  static constexpr bool tested_adjoint = true;
};

}  // namespace detail
}  // namespace sparsop

// For a leaf whose kernels are defined in a source file: instantiates them for the scalar T.
#define SPARSOP_INSTANTIATE_KERNELS(Class, T)            \
  template void Class::multiply<T>(In<T>, Out<T>) const; \
  template void Class::multiply_adjoint<T>(In<T>, Out<T>) const;
#define SPARSOP_INSTANTIATE_BLOCK_KERNELS(Class, T)                      \
  template void Class::multiply_block<T>(InBlock<T>, OutBlock<T>) const; \
  template void Class::multiply_adjoint_block<T>(InBlock<T>, OutBlock<T>) const;
