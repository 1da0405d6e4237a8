#pragma once

#include <sparsop/base/blocks.hpp>
#include <sparsop/operators/interface/leaf_faults.hpp>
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
  /// A leaf that knows more about itself, such as AA' = I, redeclares this.
  Structure structure() const { return {}; }
  /// A leaf that can be inverted without iteration redeclares this.
  std::optional<PseudoInverse> pseudo_inverse() const { return std::nullopt; }
  /// A leaf on images or volumes redeclares these to return Space::shaped(shape).
  Space domain() const { return Space(leaf_cols()); }
  Space range() const { return Space(leaf_rows()); }

 private:
  friend struct detail::Access;
  using LeafMember = detail::LeafMember;

  // Every call of a leaf's member is tried first, so that the compiler can name a faulty one.
  Index leaf_rows() const {
    if constexpr (requires { detail::accept<Index>(this->derived().rows()); }) {
      return this->derived().rows();
    } else {
      detail::leaf_lacks<Derived, LeafMember::rows>();
    }
  }
  Index leaf_cols() const {
    if constexpr (requires { detail::accept<Index>(this->derived().cols()); }) {
      return this->derived().cols();
    } else {
      detail::leaf_lacks<Derived, LeafMember::cols>();
    }
  }
  std::string leaf_name() const {
    if constexpr (requires { detail::accept<std::string>(this->derived().name()); }) {
      return this->derived().name();
    } else {
      detail::leaf_lacks<Derived, LeafMember::name>();
    }
  }
  Structure leaf_structure() const {
    if constexpr (requires { detail::accept<Structure>(this->derived().structure()); }) {
      return this->derived().structure();
    } else {
      detail::leaf_lacks<Derived, LeafMember::structure>();
    }
  }
  std::optional<PseudoInverse> make_pseudo_inverse() const {
    using Answer = std::optional<PseudoInverse>;
    if constexpr (requires { detail::accept<Answer>(this->derived().pseudo_inverse()); }) {
      return this->derived().pseudo_inverse();
    } else {
      detail::leaf_lacks<Derived, LeafMember::pseudo_inverse>();
    }
  }

  detail::Size make_size() const { return {leaf_rows(), leaf_cols()}; }

  detail::Signature make_signature() const {
    const Derived& leaf = this->derived();
    // GCC 12 can crash at -O3 if this call initialises the member directly.
    const Structure claims = leaf_structure();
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
    detail::check_leaf(leaf_name(), signature, leaf_rows(), leaf_cols());
    signature.structure = detail::completed(signature.structure);
    return signature;
  }

  detail::Description make_description() const {
    return {.notation = {.label = leaf_name()}, .rows = leaf_rows(), .cols = leaf_cols()};
  }

  template <class T>
  void run_kernel(detail::Action action, InBlock<T> x, OutBlock<T> y) const {
    if constexpr (detail::HasAddingKernels<Derived, T> && !splits<T>()) {
      if (action.add) {
        add_products<T>(action.adjoint, x, y);
        return;
      }
    }
    detail::write_or_add<T>(action.add, y,
                            [&](OutBlock<T> result) { overwrite<T>(action.adjoint, x, result); });
  }

  /// Whether the kernels get the real and imaginary parts of a vector of T, one after the other.
  template <class T>
  static constexpr bool splits() {
    return ComplexScalar<T> && Derived::real_kernels;
  }

  template <class T>
  void add_products(bool adjoint, InBlock<T> x, OutBlock<T> y) const {
    const Derived& leaf = this->derived();
    if constexpr (!requires { leaf.multiply_adjoint_add(x.col(0), y.col(0)); }) {
      detail::leaf_lacks<Derived, LeafMember::multiply_adjoint_add>();
    } else {
      for (Index j = 0; j < x.cols; ++j) {
        adjoint ? leaf.multiply_adjoint_add(x.col(j), y.col(j))
                : leaf.multiply_add(x.col(j), y.col(j));
      }
    }
  }

  template <class T>
  void overwrite(bool adjoint, InBlock<T> x, OutBlock<T> y) const {
    if constexpr (splits<T>()) {
      detail::run_on_real_parts<T>(
          x, y, [&](auto in, auto out) { overwrite<RealOf<T>>(adjoint, in, out); });
    } else if constexpr (detail::HasBlockKernels<Derived, T>) {
      overwrite_block<T>(adjoint, x, y);
    } else {
      overwrite_columns<T>(adjoint, x, y);
    }
  }

  template <class T>
  void overwrite_block(bool adjoint, InBlock<T> x, OutBlock<T> y) const {
    const Derived& leaf = this->derived();
    if constexpr (!requires { leaf.multiply_adjoint_block(x, y); }) {
      detail::leaf_lacks<Derived, LeafMember::multiply_adjoint_block>();
    } else {
      adjoint ? leaf.multiply_adjoint_block(x, y) : leaf.multiply_block(x, y);
    }
  }

  template <class T>
  void overwrite_columns(bool adjoint, InBlock<T> x, OutBlock<T> y) const {
    const Derived& leaf = this->derived();
    if constexpr (!requires { leaf.multiply(x.col(0), y.col(0)); }) {
      constexpr bool meant_blocks = requires { leaf.multiply_adjoint_block(x, y); };
      detail::leaf_lacks<Derived,
                         meant_blocks ? LeafMember::multiply_block : LeafMember::multiply>();
    } else if constexpr (!requires { leaf.multiply_adjoint(x.col(0), y.col(0)); }) {
      detail::leaf_lacks<Derived, LeafMember::multiply_adjoint>();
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
