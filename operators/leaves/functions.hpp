// An operator from a pair of the user's functions.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>

#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

struct FunctionOptions {
  std::string name = "function";
  /// What the caller knows, such as AA' = I.
  Structure structure{};
};

/// The functions work on vectors of S, and other scalars are converted for them.
template <Scalar S>
class Functions : public Leaf<Functions<S>> {
 public:
  static constexpr bool complex_valued = ComplexScalar<S>;
  using Kernel = std::function<void(In<S>, Out<S>)>;

  Functions(Index rows, Index cols, Kernel forward, Kernel adjoint, FunctionOptions options = {})
      : rows_(rows),
        cols_(cols),
        kernels_(std::make_shared<const Kernels>(Kernels{std::move(forward), std::move(adjoint)})),
        options_(std::move(options)) {
    require(rows >= 0 && cols >= 0, "{}: the size {} x {} is negative", options_.name, rows, cols);
    require(kernels_->forward && kernels_->adjoint, "{}: a function is empty", options_.name);
  }

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  std::string name() const { return options_.name; }
  Structure structure() const { return options_.structure; }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    call<T>(kernels_->forward, x, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    call<T>(kernels_->adjoint, y, x);
  }

 private:
  struct Kernels {
    Kernel forward;
    Kernel adjoint;
  };

  template <class T>
  static void call(const Kernel& kernel, InBlock<T> x, OutBlock<T> y) {
    detail::run_converted<S, T>(x, y, [&](InBlock<S> in, OutBlock<S> out) {
      for (Index j = 0; j < in.cols; ++j) kernel(in.col(j), out.col(j));
    });
  }

  Index rows_;
  Index cols_;
  std::shared_ptr<const Kernels> kernels_;
  FunctionOptions options_;
};

namespace detail {

template <Scalar S, class Function>
typename Functions<S>::Kernel as_kernel(const std::string& role, Function function) {
  if constexpr (std::invocable<const Function&, In<S>, Out<S>>) {
    return function;
  } else {
    return [role, function = std::move(function)](In<S> x, Out<S> y) {
      // Evaluated within the call's own statement: the result may refer to a converted argument.
      const Vector<S> result = function(x);
      require(result.size() == y.size(), "{} returned {} entries instead of {}", role,
              result.size(), y.size());
      y = result;
    };
  }
}

}  // namespace detail

/// A rows x cols operator from functions for A x and A' y. Each either fills its second argument,
/// `void(In<S>, Out<S>)`, which allocates nothing, or returns a vector. Give S as
/// std::complex<double> for a complex operator. Threads that share the operator call the functions
/// concurrently.
template <Scalar S = double, class Forward, class Adjoint>
Functions<S> from_functions(Index rows, Index cols, Forward forward, Adjoint adjoint,
                            const FunctionOptions& options = {}) {
  return {rows, cols, detail::as_kernel<S>(options.name, std::move(forward)),
          detail::as_kernel<S>("the adjoint of " + options.name, std::move(adjoint)), options};
}

}  // namespace sparsop
