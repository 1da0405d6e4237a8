// What every operator can do, whatever its type: checked products with vectors, and printing.
#pragma once

#include <concepts>
#include <string>
#include <type_traits>
#include <utility>

#include <fmt/format.h>

#include <sparsop/base/array.hpp>
#include <sparsop/base/scratch.hpp>
#include <sparsop/operators/interface/signature.hpp>

namespace sparsop {

template <class Derived>
class Expression;

/// A leaf, a combination of operators, or the Operator handle.
template <class E>
concept OperatorExpression =
    std::derived_from<std::remove_cvref_t<E>, Expression<std::remove_cvref_t<E>>>;

namespace detail {

struct Size {
  Index rows = 0;
  Index cols = 0;
};

/// Reaches the private members through which the library uses an expression, with no checks.
struct Access {
  template <class E>
  static Size size(const E& op) {
    return op.make_size();
  }
  template <class E>
  static Signature signature(const E& op) {
    return op.make_signature();
  }
  template <class E>
  static Description describe(const E& op) {
    return op.make_description();
  }
  template <class E>
  static auto pseudo_inverse(const E& op) {
    return op.make_pseudo_inverse();
  }
  /// Sizes agree, x and y do not overlap, and T is complex if the operator is.
  template <Scalar T, class E>
  static void run(const E& op, Action action, InBlock<T> x, OutBlock<T> y) {
    if constexpr (ComplexScalar<T> || !E::complex_valued) op.template run_kernel<T>(action, x, y);
  }
};

/// Names what is wrong with applying an operator to arguments of these shapes.
[[noreturn]] void fail_apply(const Description& op, bool adjoint, const Space& from,
                             const Space& to, Size x, Size y);
[[noreturn]] void fail_real_output(const Description& op);

/// Whether an Eigen expression is memory that a Block can point at, given unit inner stride.
template <class X, class T>
concept ColumnStorage = std::same_as<typename X::Scalar, T> &&
                        (X::Flags & Eigen::DirectAccessBit) != 0 && !X::IsRowMajor;

template <class T>
bool overlaps(InBlock<T> a, InBlock<T> b) {
  const auto end = [](InBlock<T> v) { return v.data + ((v.cols - 1) * v.stride) + v.rows; };
  return std::less<>()(a.data, end(b)) && std::less<>()(b.data, end(a));
}

template <class X>
bool has_plain_strides(const X& x) {
  return x.innerStride() == 1 && (x.cols() == 1 || x.outerStride() >= x.rows());
}

/// A view of storage that has plain strides.
template <class X>
auto view_of(X& x) {
  return Block<std::remove_pointer_t<decltype(x.data())>>{
      x.data(), x.rows(), x.cols(), x.cols() == 1 ? x.rows() : x.outerStride()};
}

/// Runs the kernel on x itself if its layout allows and y is elsewhere, and otherwise on a copy.
template <Scalar T, class E, class X>
void run_from(const E& op, Action action, const X& x, OutBlock<T> y) {
  if constexpr (ColumnStorage<X, T>) {
    if (has_plain_strides(x) && !overlaps<T>(view_of(x), y)) {
      Access::run<T>(op, action, view_of(x), y);
      return;
    }
  }
  const Scratch<T> copy(x.rows(), x.cols());
  copy.block().matrix() = x.template cast<T>();
  Access::run<T>(op, action, copy.block(), y);
}

/// The size of the matrix that holds the products of x: one array for one array, and otherwise a
/// column for each column.
Size product_size(const Space& from, const Space& to, Size x);

/// The product of one array, where x or y is a matrix of the operator's shape rather than a column.
template <Scalar T, class E, class X, class Y>
void apply_to_array(const E& op, bool adjoint, const X& x, Y& y) {
  const Space from = adjoint ? op.range() : op.domain();
  const Space to = adjoint ? op.domain() : op.range();
  const auto fits = [](const Space& space, Index rows, Index cols) {
    return space.is_one_array(rows, cols) || (rows == space.size() && cols == 1);
  };
  if (!fits(from, x.rows(), x.cols()) || !fits(to, y.rows(), y.cols()))
    fail_apply(Access::describe(op), adjoint, from, to, {x.rows(), x.cols()}, {y.rows(), y.cols()});
  const Scratch<T> in(from.size());
  const Scratch<T> out(to.size());
  OutBlock<T>{in.data(), x.rows(), x.cols(), x.rows()}.matrix() = x.template cast<T>();
  Access::run<T>(op, {.adjoint = adjoint}, in.block(), out.block());
  y = OutBlock<T>{out.data(), y.rows(), y.cols(), y.rows()}.matrix();
}

/// The one checked entry to every kernel.
template <class E, class X, class Y>
void apply_checked(const E& op, bool adjoint, const X& x, Y& y) {
  using T = typename Y::Scalar;
  static_assert(Scalar<T>, "the output must hold float, double or their complex forms");
  static_assert(ComplexScalar<T> || !(E::complex_valued || ComplexScalar<typename X::Scalar>),
                "a complex operator or input needs a complex output");
  Size size = Access::size(op);
  if (adjoint) std::swap(size.rows, size.cols);
  if (RealScalar<T> && op.is_complex()) fail_real_output(Access::describe(op));
  if (x.rows() != size.cols || y.rows() != size.rows || x.cols() != y.cols()) {
    apply_to_array<T>(op, adjoint, x, y);
    return;
  }
  // Other ranks may have entries where this one has none.
  if (y.size() == 0 && (y.cols() == 0 || !op.range().reducer())) return;

  if constexpr (ColumnStorage<Y, T>) {
    if (has_plain_strides(y)) {
      run_from<T>(op, {.adjoint = adjoint}, x, view_of(y));
      return;
    }
  }
  const Scratch<T> result(y.rows(), y.cols());
  run_from<T>(op, {.adjoint = adjoint}, x, result.block());
  y = result.block().matrix();
}

}  // namespace detail

/// The base of every operator type. Each also has rows(), cols(), is_complex(), structure(),
/// domain(), range() and name(). Operators are immutable, so threads may share one.
template <class Derived>
class Expression {
 public:
  /// The shapes of x and of A x. A flat side has one axis.
  Shape input_shape() const { return derived().domain().shape(); }
  Shape output_shape() const { return derived().range().shape(); }

  /// y = A x, for each column of x, or for an image x of the input's shape. y must have its size
  /// already; it may be any writable view and may overlap x. After a thread's first call, this
  /// allocates nothing.
  template <NumericData X, NumericData Y>
  void apply(const X& x, Y&& y) const {
    auto&& output = detail::as_eigen(y);
    detail::apply_checked(derived(), false, detail::as_eigen(x), output);
  }

  /// x = A' y, where A' is the conjugate transpose.
  template <NumericData Y, NumericData X>
  void apply_adjoint(const Y& y, X&& x) const {
    auto&& output = detail::as_eigen(x);
    detail::apply_checked(derived(), true, detail::as_eigen(y), output);
  }

 protected:
  const Derived& derived() const { return static_cast<const Derived&>(*this); }
};

/// A x as an Eigen vector or matrix, computed at once in x's precision. It is complex if x is, or
/// if A's type says so. An image of the input's shape gives one of the output's shape.
template <OperatorExpression E, NumericData X>
auto operator*(const E& op, const X& x) {
  using T = detail::ComplexIf<E::complex_valued, detail::StoredScalar<detail::ScalarOf<X>>>;
  using Y = std::conditional_t<detail::EigenOf<X>::ColsAtCompileTime == 1, Vector<T>, Matrix<T>>;
  const auto& entries = detail::as_eigen(x);
  const detail::Size whole = detail::Access::size(op);
  const detail::Size size =
      entries.rows() == whole.cols || entries.cols() == 1
          ? detail::Size{whole.rows, entries.cols()}
          : detail::product_size(op.domain(), op.range(), {entries.rows(), entries.cols()});
  Y y(size.rows, size.cols);
  op.apply(x, y);
  return y;
}

/// The operator's parts, one on a line, with their sizes.
template <OperatorExpression E>
std::string expression_tree(const E& op) {
  return detail::tree(detail::Access::describe(op));
}

namespace detail {

/// The queries of an expression that stores its Signature.
template <class Derived>
class Node : public Expression<Derived> {
 public:
  Index rows() const { return range().size(); }
  Index cols() const { return domain().size(); }
  bool is_complex() const { return stored().is_complex; }
  const Structure& structure() const { return stored().structure; }
  const Space& domain() const { return stored().domain; }
  const Space& range() const { return stored().range; }
  std::string name() const { return formula(Access::describe(this->derived())); }

 private:
  friend struct Access;

  Size make_size() const { return {rows(), cols()}; }
  const Signature& stored() const { return this->derived().make_signature(); }
};

}  // namespace detail
}  // namespace sparsop

/// Operators print as formulas: [eye(4), dct(4)'].
template <sparsop::OperatorExpression E>
struct fmt::formatter<E, char> : fmt::formatter<fmt::string_view> {
  template <class Context>
  auto format(const E& op, Context& context) const {
    return fmt::formatter<fmt::string_view>::format(op.name(), context);
  }
};
