// The choice of a method, and the steps that a stencil may need before and after it.
#include <algorithm>
#include <numeric>

#include <sparsop/base/scratch.hpp>
#include <sparsop/operators/filters/filter.hpp>
#include <sparsop/operators/leaves/axis_permutation.hpp>

namespace sparsop::detail {
namespace {

/// The adjoint under a reflecting boundary. It spreads y over the array and its surroundings, and
/// adds those on to the entries that they mirror.
template <Scalar T>
class FoldingFilter final : public Filter<T> {
 public:
  FoldingFilter(const Stencil& stencil, const FilterPlan& plan)
      : stencil_(stencil),
        part_(stencil.surroundings(Box::whole(stencil.shape(&StencilAxis::out)))),
        window_(part_.count.data(), part_.count.data() + part_.rank()),
        spread_(planned_filter<T>(stencil.on_surroundings(), plan, true)) {}

  void run(InBlock<T> y, OutBlock<T> x) const override {
    const Scratch<T> window(checked_size("convolution", window_));
    for (Index j = 0; j < y.cols; ++j) {
      spread_->run(y.middle_cols(j, 1), window.block());
      x.col(j).setZero();
      stencil_.scatter_add<T>(window.data(), window_, part_, x.col(j).data());
    }
  }

 private:
  Stencil stencil_;
  Box part_;
  Shape window_;
  std::unique_ptr<Filter<T>> spread_;
};

/// Transposes the input, filters it, and transposes the output back.
template <Scalar T>
class TransposingFilter final : public Filter<T> {
 public:
  TransposingFilter(const Stencil& stencil, const FilterPlan& plan, bool adjoint)
      : of_input_(stencil.shape(adjoint ? &StencilAxis::out : &StencilAxis::in), plan.order),
        of_output_(stencil.shape(adjoint ? &StencilAxis::in : &StencilAxis::out), plan.order),
        inner_(planned_filter<T>(stencil.transposed(plan.order), {plan.by_fft}, adjoint)) {}

  void run(InBlock<T> x, OutBlock<T> y) const override {
    const Scratch<T> input(x.rows);
    const Scratch<T> output(y.rows);
    for (Index j = 0; j < x.cols; ++j) {
      of_input_.multiply<T>(x.col(j), input.vector());
      inner_->run(input.block(), output.block());
      of_output_.multiply_adjoint<T>(In<T>(output.data(), y.rows), y.col(j));
    }
  }

 private:
  AxisPermutation of_input_;
  AxisPermutation of_output_;
  std::unique_ptr<Filter<T>> inner_;
};

/// The order of the axes in which those that pass the test come first, or none if they do already.
template <class Test>
Axes order_starting_with(const Stencil& stencil, const Test& comes_first) {
  Axes order(stencil.rank());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](Index k) { return std::pair(!comes_first(stencil.axes[k]), k); });
  return std::ranges::is_sorted(order) ? Axes() : order;
}

double plan_cost(const Stencil& stencil, const FilterPlan& plan) {
  constexpr double per_transposed_entry = 2;
  const auto cost = plan.by_fft ? fft_filter_cost : direct_filter_cost;
  if (plan.order.empty()) return cost(stencil);
  const auto entries = [&](Index StencilAxis::* length) {
    return static_cast<double>(checked_size("convolution", stencil.shape(length)));
  };
  return cost(stencil.transposed(plan.order)) +
         (per_transposed_entry * (entries(&StencilAxis::in) + entries(&StencilAxis::out)));
}

}  // namespace

// The direct sums want a long first axis, and the FFT each page in one piece. An image that is
// convolved along both axes is never transposed.
FilterPlan cheapest_plan(const Stencil& stencil, ConvolutionMethod method) {
  const std::vector<StencilAxis>& axes = stencil.axes;
  FilterPlan direct;
  FilterPlan fft{.by_fft = true};
  if (stencil.rank() > 2 || std::ranges::any_of(axes, &StencilAxis::is_batch)) {
    const Index longest = std::ranges::max(axes, {}, &StencilAxis::out).out;
    const FilterPlan along_longest{.order = order_starting_with(stencil, [&](const auto& axis) {
                                     return axis.out == longest;
                                   })};
    if (plan_cost(stencil, along_longest) < plan_cost(stencil, direct)) direct = along_longest;
    fft.order = order_starting_with(stencil, [](const auto& axis) { return !axis.is_batch; });
  }
  const bool by_fft = method == ConvolutionMethod::automatic
                          ? plan_cost(stencil, fft) < plan_cost(stencil, direct)
                          : method == ConvolutionMethod::fft;
  return by_fft ? fft : direct;
}

template <Scalar T>
std::unique_ptr<Filter<T>> planned_filter(const Stencil& stencil, const FilterPlan& plan,
                                          bool adjoint) {
  if (!plan.order.empty()) return std::make_unique<TransposingFilter<T>>(stencil, plan, adjoint);
  if (adjoint && stencil.boundary == ConvolutionBoundary::reflect)
    return std::make_unique<FoldingFilter<T>>(stencil, plan);
  return (plan.by_fft ? fft_filter<T> : direct_filter<T>)(adjoint ? stencil.adjoint() : stencil);
}

#define SPARSOP_INSTANTIATE(T) \
  template std::unique_ptr<Filter<T>> planned_filter<T>(const Stencil&, const FilterPlan&, bool);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
