// What the compiler says of a leaf whose member is missing, misspelled, not const or wrongly typed.
#pragma once

#include <cstdlib>

namespace sparsop::detail {

enum class LeafMember : char {
  rows,
  cols,
  name,
  structure,
  pseudo_inverse,
  multiply,
  multiply_adjoint,
  multiply_block,
  multiply_adjoint_block,
  multiply_adjoint_add,
};

/// For a requires-expression that asks whether a value converts to T.
template <class T>
void accept(const T& value);

/// Stands in place of a call that would not compile. It is instantiated once for each leaf and
/// member, however often that member is used, so one mistake gives one error.
template <class L, LeafMember Member>
[[noreturn]] void leaf_lacks() {
  using enum LeafMember;
  static_assert(Member != rows, "a leaf needs the member: Index rows() const");
  static_assert(Member != cols, "a leaf needs the member: Index cols() const");
  static_assert(Member != name, "a leaf needs the member: std::string name() const");
  static_assert(Member != structure,
                "a leaf must declare this optional member as: Structure structure() const");
  static_assert(Member != pseudo_inverse,
                "a leaf must declare this optional member as: "
                "std::optional<PseudoInverse> pseudo_inverse() const");
  static_assert(Member != multiply,
                "a leaf needs the member: "
                "template <class T> void multiply(In<T> x, Out<T> y) const");
  static_assert(Member != multiply_adjoint,
                "a leaf needs the member: "
                "template <class T> void multiply_adjoint(In<T> y, Out<T> x) const");
  static_assert(Member != multiply_block,
                "a leaf with multiply_adjoint_block also needs the member: "
                "template <class T> void multiply_block(InBlock<T> x, OutBlock<T> y) const");
  static_assert(
      Member != multiply_adjoint_block,
      "a leaf with multiply_block also needs the member: "
      "template <class T> void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const");
  static_assert(Member != multiply_adjoint_add,
                "a leaf with multiply_add also needs the member: "
                "template <class T> void multiply_adjoint_add(In<T> y, Out<T> x) const");
  std::abort();
}

}  // namespace sparsop::detail
