// A stencil as a leaf.
#include <tuple>

#include <sparsop/base/lazy.hpp>
#include <sparsop/operators/filters/filter.hpp>

namespace sparsop::detail {
namespace {

/// The spaces keep the axes of length 1, which a trimmed stencil lacks.
template <bool ComplexTaps>
class FilterLeaf : public TestedLeaf<FilterLeaf<ComplexTaps>> {
 public:
  static constexpr bool complex_valued = ComplexTaps;
  static constexpr bool real_kernels = !ComplexTaps;

  FilterLeaf(std::string name, Space domain, Space range, Stencil trimmed, ConvolutionMethod method)
      : name_(std::move(name)),
        domain_(std::move(domain)),
        range_(std::move(range)),
        plan_(cheapest_plan(trimmed, method)),
        structure_(filter_structure(trimmed)) {
    shared_->stencil = std::move(trimmed);
  }

  Index rows() const { return range_.size(); }
  Index cols() const { return domain_.size(); }
  Space range() const { return range_; }
  Space domain() const { return domain_; }
  std::string name() const { return name_; }
  Structure structure() const { return structure_; }
  std::optional<PseudoInverse> pseudo_inverse() const {
    if (stencil().boundary != ConvolutionBoundary::periodic) return std::nullopt;
    auto [reciprocal, is_inverse] = reciprocal_stencil(stencil());
    return PseudoInverse{FilterLeaf("pinv(" + name_ + ")", range_, domain_, std::move(reciprocal),
                                    ConvolutionMethod::automatic),
                         is_inverse, is_inverse};
  }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    filter<T>(false).run(x, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    filter<T>(true).run(y, x);
  }

 private:
  template <class Real>
  using BothWays = std::array<Lazy<std::unique_ptr<Filter<ComplexIf<ComplexTaps, Real>>>>, 2>;
  struct Shared {
    Stencil stencil;
    std::tuple<BothWays<float>, BothWays<double>> filters;
  };

  const Stencil& stencil() const { return shared_->stencil; }

  template <class T>
  const Filter<T>& filter(bool adjoint) const {
    return *std::get<BothWays<RealOf<T>>>(shared_->filters)[adjoint ? 1 : 0].get(
        [&] { return planned_filter<T>(stencil(), plan_, adjoint); });
  }

  std::string name_;
  Space domain_;
  Space range_;
  FilterPlan plan_;
  Structure structure_;
  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

}  // namespace

Operator filter_operator(std::string name, const Stencil& stencil, ConvolutionMethod method) {
  const Space domain = Space::shaped(stencil.shape(&StencilAxis::in));
  const Space range = Space::shaped(stencil.shape(&StencilAxis::out));
  if (stencil.is_complex)
    return FilterLeaf<true>(std::move(name), domain, range, stencil.trimmed(), method);
  return FilterLeaf<false>(std::move(name), domain, range, stencil.trimmed(), method);
}

}  // namespace sparsop::detail
