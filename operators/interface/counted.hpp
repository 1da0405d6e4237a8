#pragma once

#include <atomic>
#include <memory>

#include <sparsop/operators/interface/facade.hpp>

namespace sparsop {

/// An operator that counts its products, one for each column. Copies share the counts, so it goes
/// on counting inside an expression or a solver.
template <bool ComplexValued>
class Counted : public detail::Facade<Counted<ComplexValued>> {
 public:
  static constexpr bool complex_valued = ComplexValued;

  explicit Counted(const Operator& op) : Base(op.name(), op) {}

  Index forward_products() const { return counts_->forward; }
  Index adjoint_products() const { return counts_->adjoint; }
  /// Solvers treat it as they would the operator itself.
  detail::Capabilities capabilities() const {
    return detail::Access::signature(this->inner()).capabilities;
  }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    counts_->forward += x.cols;
    Base::multiply_block(x, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    counts_->adjoint += y.cols;
    Base::multiply_adjoint_block(y, x);
  }

 private:
  using Base = detail::Facade<Counted>;
  struct Counts {
    std::atomic<Index> forward = 0;
    std::atomic<Index> adjoint = 0;
  };

  std::shared_ptr<Counts> counts_ = std::make_shared<Counts>();
};

template <Operand A>
auto counted(A&& op) {
  return Counted<detail::ExpressionOf<A>::complex_valued>(std::forward<A>(op));
}

}  // namespace sparsop
