#include <algorithm>
#include <numeric>

#include <sparsop/base/blocks.hpp>
#include <sparsop/operators/algebra/kron.hpp>
#include <sparsop/operators/algebra/product.hpp>

namespace sparsop {
namespace detail {
namespace {

Index product_of(std::span<const Index> lengths) {
  return std::accumulate(lengths.begin(), lengths.end(), Index{1},
                         [](Index a, Index b) { return checked_product("kron", a, b); });
}

/// The factors other than identities, starting with those that shrink the array most. No
/// intermediate array is then larger than both the input and the output.
std::vector<std::size_t> working_order(Parts parts) {
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!parts[i].structure().identity) order.push_back(i);
  }
  std::ranges::sort(order, {}, [&](std::size_t i) {
    const double cols = std::max(static_cast<double>(parts[i].cols()), 0.5);
    return std::pair(static_cast<double>(parts[i].rows()) / cols, parts.size() - i);
  });
  return order;
}

/// The factors' axes, starting with those of the last factor, whose index varies fastest.
Space product_space(Parts parts, Space Signature::* side, Index size) {
  Shape shape;
  for (const Part& part : parts) {
    const Shape own = (part.signature.*side).shape();
    shape.insert(shape.begin(), own.begin(), own.end());
    if (shape.size() > max_axes) return Space(size);
  }
  return size == 0 ? Space() : Space::shaped(std::move(shape));
}

}  // namespace

Signature KronRule::prepare(Parts parts) {
  std::vector<Index> lengths;
  for (const Part& part : parts) {
    if (part.structure().real_linear && working_order(parts).size() > 1) {
      fail("kron: {} is linear only over the reals, so the other factors must be identities",
           part.name());
    }
    if (part.signature.range.reducer() || part.signature.domain.reducer()) {
      fail("kron: the vectors of {} are split", part.name());
    }
    lengths.push_back(part.cols());
  }
  const Index cols = product_of(lengths);
  for (const std::size_t factor : working_order(parts)) {
    steps_.push_back({.factor = factor,
                      .axis = {.inner = product_of(std::span(lengths).subspan(factor + 1)),
                               .length_in = parts[factor].cols(),
                               .length_out = parts[factor].rows(),
                               .outer = product_of(std::span(lengths).first(factor))},
                      .takes_threads = parts[factor].signature.capabilities.takes_threads});
    lengths[factor] = parts[factor].rows();
  }
  return {.range = product_space(parts, &Signature::range, product_of(lengths)),
          .domain = product_space(parts, &Signature::domain, cols),
          .structure = multiplied_structure(parts)};
}

Notation KronRule::notation() {
  return {.label = "kron", .open = "kron(", .separator = ", ", .close = ")"};
}

std::optional<PseudoInverse> KronRule::pseudo_inverse(const OperatorList& factors) {
  return combined_pseudo_inverse(factors, kron);
}

template <class T>
void KronRule::run_steps(const RunFactor<T>& run_factor, Action action, InBlock<T> x,
                         OutBlock<T> y) const {
  // The columns of x are one more axis, the slowest, so they must lie end to end.
  const Index largest = std::max(x.rows, y.rows);
  const Scratch<T> even(largest, x.cols);
  const Scratch<T> odd(largest, x.cols);
  const T* source = x.data;
  if (!x.is_contiguous()) {
    copy_block<T>(x, {odd.data(), x.rows, x.cols, x.rows});
    source = odd.data();
  }

  for (std::size_t done = 0; done < steps_.size(); ++done) {
    const Step& step = steps_[action.adjoint ? steps_.size() - 1 - done : done];
    Axis axis = step.axis;
    if (action.adjoint) std::swap(axis.length_in, axis.length_out);
    axis.outer *= x.cols;
    const bool writes_y = done + 1 == steps_.size() && y.is_contiguous() && !action.add;
    T* spare = (done % 2 == 0 ? even : odd).data();
    const auto kernel = [&](InBlock<T> in, OutBlock<T> out) {
      run_factor(step.factor, action.overwriting(), in, out);
    };
    apply_along<T>(axis, std::cref(kernel), source, writes_y ? y.data : spare, step.takes_threads);
    if (writes_y) return;
    source = spare;
  }
  const InBlock<T> result{source, y.rows, y.cols, y.rows};
  action.add ? add_block<T>(result, y) : copy_block<T>(result, y);
}

#define SPARSOP_INSTANTIATE(T) \
  template void KronRule::run_steps<T>(const RunFactor<T>&, Action, InBlock<T>, OutBlock<T>) const;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace detail

Operator kron(std::vector<Operator> factors) {
  return detail::Composite(detail::KronRule(), std::move(factors));
}

}  // namespace sparsop
