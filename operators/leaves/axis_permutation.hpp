#pragma once

#include <memory>
#include <string>

#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

/// Transposes an array: axis k of the output is axis order[k] of the input. O(n).
class AxisPermutation : public detail::TestedLeaf<AxisPermutation> {
 public:
  /// An empty order reverses the axes.
  AxisPermutation(const Shape& shape, const Axes& order);

  Index rows() const { return size_; }
  Index cols() const { return size_; }
  Space range() const { return Space::shaped(walks_->forward.shape); }
  Space domain() const { return Space::shaped(walks_->back.shape); }
  std::string name() const { return name_; }
  static Structure structure() { return Structure::unitary(); }
  static detail::Capabilities capabilities() { return {.takes_threads = true}; }

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    detail::gather_strided(x.data(), walks_->forward.shape, walks_->forward.strides, y.data());
  }
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    detail::gather_strided(y.data(), walks_->back.shape, walks_->back.strides, x.data());
  }

 private:
  /// The shape of a product, and the step in its source along each of those axes.
  struct Walk {
    Shape shape;
    std::vector<Index> strides;
  };
  struct Walks {
    Walk forward;
    Walk back;
  };

  Index size_;
  std::string name_;
  std::shared_ptr<const Walks> walks_;
};

inline AxisPermutation permute_axes(const Shape& shape, const Axes& order = {}) {
  return {shape, order};
}

SPARSOP_COMPILED_MODEL(AxisPermutation);

}  // namespace sparsop
