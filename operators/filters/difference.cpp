#include <algorithm>
#include <array>

#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/filters/difference.hpp>
#include <sparsop/operators/interface/facade.hpp>

namespace sparsop {
namespace {

std::string difference_text(const Shape& shape, const DifferenceOptions& options) {
  constexpr std::array boundaries{"", ", valid", ", periodic", ", reflect"};
  constexpr std::array schemes{"", ", backward", ", centered"};
  return detail::shape_text(shape) + detail::axes_text(options.axes) +
         boundaries.at(static_cast<std::size_t>(options.boundary)) +
         schemes.at(static_cast<std::size_t>(options.scheme));
}

Index from_the_front(const Shape& shape, Index axis) {
  return detail::chosen_axes("difference", shape, {axis}).front();
}

}  // namespace

Difference::Difference(const Shape& shape, Index axis, const DifferenceOptions& options)
    : axis_(detail::axis_of("difference", shape, from_the_front(shape, axis))),
      boundary_(options.boundary),
      ahead_(options.scheme == DifferenceScheme::backward ? 0 : 1),
      behind_(options.scheme == DifferenceScheme::forward ? 0 : 1),
      domain_(Space::shaped(shape)),
      name_(fmt::format("difference({}{})", difference_text(shape, options),
                        shape.size() > 1 ? fmt::format(", axis {}", axis) : "")) {
  if (boundary_ == Boundary::valid) {
    axis_.length_out = std::max<Index>(axis_.length_in - ahead_ - behind_, 0);
  }
  require(options.axes.empty(), "difference: it takes one axis; for several, use gradient");
  Shape output = shape;
  output[from_the_front(shape, axis)] = axis_.length_out;
  range_ = Space::shaped(std::move(output));
}

/// Calls visit(output, plus, minus, count) with the starts of runs of consecutive entries.
template <class Visitor>
void Difference::for_each_run(const Visitor& visit) const {
  const Index n = axis_.length_in;
  const Index interior = n - ahead_ - behind_;
  // A one-sided difference with a repeated end sample is zero.
  const bool reflects = boundary_ == Boundary::reflect && ahead_ > 0 && behind_ > 0;
  for (Index slab = 0; slab < axis_.outer; ++slab) {
    const auto run = [&](Index output, Index i, Index count) {
      const auto input = [&](Index k) {
        const Index place = reflects ? std::clamp<Index>(k, 0, n - 1) : detail::wrapped(k, n);
        return ((slab * n) + place) * axis_.inner;
      };
      visit(((slab * axis_.length_out) + output) * axis_.inner, input(i + ahead_),
            input(i - behind_), count * axis_.inner);
    };
    if (interior > 0) run(boundary_ == Boundary::valid ? 0 : behind_, behind_, interior);
    if ((boundary_ != Boundary::periodic && !reflects) || n == 1) continue;
    if (behind_ > 0) run(0, 0, 1);
    if (ahead_ > 0) run(n - 1, n - 1, 1);
  }
}

template <class T>
void Difference::multiply_add(In<T> x, Out<T> y) const {
  const auto scale = static_cast<RealOf<T>>(weight());
  for_each_run([&](Index output, Index plus, Index minus, Index count) {
    y.segment(output, count) += scale * (x.segment(plus, count) - x.segment(minus, count));
  });
}

template <class T>
void Difference::multiply_adjoint_add(In<T> y, Out<T> x) const {
  const auto scale = static_cast<RealOf<T>>(weight());
  for_each_run([&](Index output, Index plus, Index minus, Index count) {
    x.segment(plus, count) += scale * y.segment(output, count);
    x.segment(minus, count) += -scale * y.segment(output, count);
  });
}

#define SPARSOP_INSTANTIATE(T)                                    \
  template void Difference::multiply_add<T>(In<T>, Out<T>) const; \
  template void Difference::multiply_adjoint_add<T>(In<T>, Out<T>) const;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

Operator gradient(const Shape& shape, const DifferenceOptions& options) {
  detail::checked_size("gradient", shape);
  std::vector<Operator> parts;
  for (const Index axis : detail::chosen_axes("gradient", shape, options.axes))
    parts.emplace_back(difference(shape, axis, {options.boundary, options.scheme}));
  return detail::Named<false>(fmt::format("gradient({})", difference_text(shape, options)),
                              vcat(std::move(parts)));
}

Operator laplacian(const Shape& shape, Boundary boundary, const Axes& axes) {
  detail::checked_size("laplacian", shape);
  const DifferenceOptions options{.boundary = boundary, .axes = axes};
  const Operator slopes = gradient(shape, options);
  return detail::Named<false>(fmt::format("laplacian({})", difference_text(shape, options)),
                              -product({adjoint(slopes), slopes}));
}

}  // namespace sparsop
