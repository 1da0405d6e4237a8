#pragma once

#include <utility>

#include <sparsop/base/lazy.hpp>
#include <sparsop/base/types.hpp>

namespace sparsop::detail {

template <Scalar S>
using InOtherPrecision =
    InPrecision<S, std::conditional_t<std::same_as<RealOf<S>, float>, double, float>>;

/// Entries of type S in an Eigen container. Products run in the precision of their vectors, so the
/// first one in the other precision makes a converted copy, which is kept.
template <template <class> class Container, Scalar S>
class Stored {
 public:
  /// Takes the values by swapping, because Eigen's sparse matrices cannot be moved.
  explicit Stored(Container<S>&& values) { values_.swap(values); }

  const Container<S>& values() const { return values_; }

  template <Scalar T>
  const auto& in_precision_of() const {
    if constexpr (std::same_as<RealOf<T>, RealOf<S>>) {
      return values_;
    } else {
      return converted_.get([&] { return Container<Other>(values_.template cast<Other>()); });
    }
  }

 private:
  using Other = InOtherPrecision<S>;

  Container<S> values_;
  Lazy<Container<Other>> converted_;
};

}  // namespace sparsop::detail
