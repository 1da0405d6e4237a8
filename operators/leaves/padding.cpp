#include <algorithm>
#include <array>
#include <cmath>

#include <sparsop/base/memory.hpp>
#include <sparsop/operators/algebra/kron.hpp>
#include <sparsop/operators/leaves/padding.hpp>
#include <sparsop/operators/leaves/restriction.hpp>

namespace sparsop {

Padding::Padding(Index n, Index before, Index after, PadMode mode)
    : n_(n), before_(before), after_(after), mode_(mode) {
  require(n >= 1, "pad: n must be at least 1, got {}", n);
  require(before >= -n && after >= -n, "pad: cannot crop {} samples off {}",
          -std::min(before, after), n);
  detail::checked_sum("pad", detail::checked_sum("pad", n, std::max<Index>(before, 0)),
                      std::max<Index>(after, 0));
  require(rows() >= 0, "pad: cannot crop {} samples off {}", -before - after, n);
  first_own_ = std::clamp<Index>(before, 0, rows());
  last_own_ = std::clamp<Index>(before + n, 0, rows());
}

std::string Padding::name() const {
  constexpr std::array modes{"zero", "symmetric", "reflect", "periodic", "edge"};
  return fmt::format("pad({}, {}, {}, {})", n_, before_, after_,
                     modes.at(static_cast<std::size_t>(mode_)));
}

Index Padding::source(Index i) const {
  if (mode_ == PadMode::edge || n_ == 1) return std::clamp<Index>(i, 0, n_ - 1);
  if (mode_ == PadMode::periodic) return detail::wrapped(i, n_);
  const Index repeated_end = mode_ == PadMode::symmetric ? 1 : 0;
  const Index period = 2 * (n_ - 1 + repeated_end);
  const Index place = detail::wrapped(i, period);
  return place < n_ ? place : period - repeated_end - place;
}

template <class Visitor>
void Padding::for_each_added_row(const Visitor& visit) const {
  for (Index row = 0; row < first_own_; ++row) visit(row);
  for (Index row = last_own_; row < rows(); ++row) visit(row);
}

// A'A is diagonal, and holds the number of copies of each sample.
Structure Padding::structure() const {
  const Index own = last_own_ - first_own_;
  Structure claims{.norm_bound = 1, .identity = before_ == 0 && after_ == 0};
  if (own == rows()) claims.row_gram = 1;
  if (own == rows() || mode_ == PadMode::zero) {
    if (own == n_) claims.column_gram = 1;
    return claims;
  }
  detail::require_memory(name(), 8 * (static_cast<double>(n_) + static_cast<double>(rows())));
  Vector<double> copies(n_);
  const Vector<double> units = Vector<double>::Ones(rows());
  multiply_adjoint<double>(as_input(units), as_output(copies));
  claims.norm_bound = std::sqrt(copies.maxCoeff());
  if (copies.minCoeff() == copies.maxCoeff()) claims.column_gram = copies[0];
  return claims;
}

std::optional<PseudoInverse> Padding::pseudo_inverse() const {
  return detail::copying_pseudo_inverse(*this);
}

template <class T>
void Padding::multiply(In<T> x, Out<T> y) const {
  const Index own = last_own_ - first_own_;
  if (own > 0) std::copy_n(x.data() + (first_own_ - before_), own, y.data() + first_own_);
  for_each_added_row(
      [&](Index row) { y[row] = mode_ == PadMode::zero ? T(0) : x[source(row - before_)]; });
}

template <class T>
void Padding::multiply_adjoint(In<T> y, Out<T> x) const {
  const Index own = last_own_ - first_own_;
  if (own < n_) x.setZero();
  if (own > 0) std::copy_n(y.data() + first_own_, own, x.data() + (first_own_ - before_));
  if (mode_ != PadMode::zero)
    for_each_added_row([&](Index row) { x[source(row - before_)] += y[row]; });
}

#define SPARSOP_INSTANTIATE(T) SPARSOP_INSTANTIATE_KERNELS(Padding, T)
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

Operator padn(const Shape& shape, const Shape& before, const Shape& after, PadMode mode) {
  require(before.size() == shape.size() && after.size() == shape.size(),
          "pad: an array with {} axes needs that many amounts before and after, got {} and {}",
          shape.size(), before.size(), after.size());
  return detail::along_every_axis("pad", shape, [&](std::size_t axis) {
    return pad(shape[axis], before[axis], after[axis], mode);
  });
}

Operator extension(const Shape& shape, const Shape& new_shape) {
  require(new_shape.size() == shape.size(),
          "extension: the shapes {} and {} differ in their number of axes",
          detail::shape_text(shape), detail::shape_text(new_shape));
  require(std::ranges::all_of(new_shape, [](Index length) { return length >= 0; }),
          "extension: every new length must be at least 0, got {}", detail::shape_text(new_shape));
  return detail::along_every_axis("extension", shape, [&](std::size_t axis) {
    return pad(shape[axis], 0, new_shape[axis] - shape[axis], PadMode::symmetric);
  });
}

}  // namespace sparsop
