#pragma once

#include <string>

#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

/// y = Re(x), for a model that must be real. It is linear only over the reals, unlike real(A),
/// which takes the real parts of an operator's entries.
class RealPart : public detail::TestedLeaf<RealPart> {
 public:
  explicit RealPart(Index n) : n_(n) { require(n >= 0, "real_part: the length {} is negative", n); }

  Index rows() const { return n_; }
  Index cols() const { return n_; }
  std::string name() const { return fmt::format("real_part({})", n_); }
  static Structure structure() { return {.norm_bound = 1, .real_linear = true}; }

  template <class T>
  static void multiply(In<T> x, Out<T> y) {
    y = x.real().template cast<T>();
  }
  template <class T>
  static void multiply_adjoint(In<T> y, Out<T> x) {
    multiply(y, x);
  }

 private:
  Index n_;
};

inline RealPart real_part(Index n) { return RealPart(n); }

SPARSOP_COMPILED_MODEL(RealPart);

}  // namespace sparsop
