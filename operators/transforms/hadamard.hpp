#pragma once

#include <string>

#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

struct HadamardOptions {
  /// Divide by sqrt(n), which makes it orthogonal.
  bool normalized = false;
  /// For `hadamardn`.
  Axes axes{};
};

/// H(j, k) = (-1)^popcount(j & k), in Sylvester's order. n is a power of two. O(n log n).
class Hadamard : public detail::TestedLeaf<Hadamard> {
 public:
  static constexpr bool real_kernels = true;

  explicit Hadamard(Index n, const HadamardOptions& options = {});

  Index rows() const { return n_; }
  Index cols() const { return n_; }
  std::string name() const {
    return fmt::format("hadamard({}{})", n_, normalized_ ? ", normalized" : "");
  }
  Structure structure() const;

  template <class T>
  void multiply(In<T> x, Out<T> y) const;
  template <RealScalar T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    multiply(y, x);
  }

 private:
  Index n_;
  bool normalized_;
};

inline Hadamard hadamard(Index n, const HadamardOptions& options = {}) {
  return Hadamard(n, options);
}

/// The transform along the chosen axes of an array, by default all.
Operator hadamardn(const Shape& shape, const HadamardOptions& options = {});

SPARSOP_COMPILED_MODEL(Hadamard);

}  // namespace sparsop
