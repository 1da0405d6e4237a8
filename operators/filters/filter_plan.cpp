// The choice of a method, and the steps that a stencil may need before and after it.
#include <algorithm>

#include <sparsop/base/scratch.hpp>
#include <sparsop/operators/filters/filter.hpp>

namespace sparsop::detail {
namespace {

/// The adjoint under a reflecting boundary. It spreads y over the array and its surroundings, and
/// adds those on to the entries that they mirror.
template <Scalar T>
class FoldingFilter final : public Filter<T> {
 public:
  FoldingFilter(const Stencil& stencil, FilterPlan plan)
      : stencil_(stencil),
        part_(stencil.surroundings(Box::whole(stencil.shape(&StencilAxis::out)))),
        window_(part_.count.data(), part_.count.data() + part_.rank),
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

/// Copies an array of rows x cols x pages entries, with each page transposed.
class PageTransposition {
 public:
  PageTransposition(Index rows, Index cols, Index pages)
      : shape_{cols, rows, pages}, strides_{rows, 1, rows * cols} {}

  template <Scalar T>
  void operator()(const T* x, T* y) const {
    gather_strided(x, shape_, strides_, y);
  }

 private:
  Shape shape_;
  std::vector<Index> strides_;
};

/// Moves an axis of the input to the front, filters, and moves that axis of the output back.
template <Scalar T>
class TransposingFilter final : public Filter<T> {
 public:
  TransposingFilter(const Axis& in, const Axis& out, std::unique_ptr<Filter<T>> inner)
      : to_front_(in.inner, in.length_in, in.outer),
        back_(out.length_in, out.inner, out.outer),
        inner_(std::move(inner)) {}

  void run(InBlock<T> x, OutBlock<T> y) const override {
    const Scratch<T> input(x.rows);
    const Scratch<T> output(y.rows);
    for (Index j = 0; j < x.cols; ++j) {
      to_front_(x.col(j).data(), input.data());
      inner_->run(input.block(), output.block());
      back_(output.data(), y.col(j).data());
    }
  }

 private:
  PageTransposition to_front_;
  PageTransposition back_;
  std::unique_ptr<Filter<T>> inner_;
};

double plan_cost(const Stencil& stencil, FilterPlan plan) {
  constexpr double per_transposed_entry = 2;
  const auto cost = plan.by_fft ? fft_filter_cost : direct_filter_cost;
  if (plan.first_axis == 0) return cost(stencil);
  const auto entries = [&](Index StencilAxis::* length) {
    return static_cast<double>(checked_size("convolution", stencil.shape(length)));
  };
  return cost(stencil.with_first(plan.first_axis)) +
         (per_transposed_entry * (entries(&StencilAxis::in) + entries(&StencilAxis::out)));
}

}  // namespace

// The direct sums want a long first axis, and the FFT one that is convolved. A convolution of a
// whole image is never transposed.
FilterPlan cheapest_plan(const Stencil& stencil, ConvolutionMethod method) {
  const std::vector<StencilAxis>& axes = stencil.axes;
  FilterPlan direct;
  FilterPlan fft{.by_fft = true};
  if (stencil.rank() > 2 || std::ranges::any_of(axes, &StencilAxis::is_batch)) {
    const auto position = [&](auto found) {
      return static_cast<std::size_t>(found - axes.begin());
    };
    const FilterPlan longest{false,
                             position(std::ranges::max_element(axes, {}, &StencilAxis::out))};
    if (plan_cost(stencil, longest) < plan_cost(stencil, direct)) direct = longest;
    fft.first_axis = position(std::ranges::min_element(axes, {}, &StencilAxis::is_batch));
  }
  if (method != ConvolutionMethod::automatic)
    return method == ConvolutionMethod::fft ? fft : direct;
  return plan_cost(stencil, fft) < plan_cost(stencil, direct) ? fft : direct;
}

template <Scalar T>
std::unique_ptr<Filter<T>> planned_filter(const Stencil& stencil, FilterPlan plan, bool adjoint) {
  if (plan.first_axis > 0) {
    const auto first = static_cast<Index>(plan.first_axis);
    const Axis in = axis_of("convolution", stencil.shape(&StencilAxis::in), first);
    const Axis out = axis_of("convolution", stencil.shape(&StencilAxis::out), first);
    return std::make_unique<TransposingFilter<T>>(
        adjoint ? out : in, adjoint ? in : out,
        planned_filter<T>(stencil.with_first(plan.first_axis), {plan.by_fft}, adjoint));
  }
  if (adjoint && stencil.boundary == ConvolutionBoundary::reflect)
    return std::make_unique<FoldingFilter<T>>(stencil, plan);
  return (plan.by_fft ? fft_filter<T> : direct_filter<T>)(adjoint ? stencil.adjoint() : stencil);
}

#define SPARSOP_INSTANTIATE(T) \
  template std::unique_ptr<Filter<T>> planned_filter<T>(const Stencil&, FilterPlan, bool);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
