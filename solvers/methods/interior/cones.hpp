// The algebra of second-order cones {(t, v): t >= |v|}. A cone of size 1 is the ray t >= 0.
#pragma once

#include <vector>

#include <sparsop/base/types.hpp>

namespace sparsop::detail {

/// A product of cones, whose parts lie end to end in a vector, each with its head t first.
class Cones {
 public:
  using Point = Vector<double>;

  void append(Index size) { ends_.push_back(entries() + size); }
  Index count() const { return std::ssize(ends_); }
  Index entries() const { return ends_.empty() ? 0 : ends_.back(); }
  Index head(Index cone) const { return cone == 0 ? 0 : ends_[cone - 1]; }
  Index tail_size(Index cone) const { return ends_[cone] - head(cone) - 1; }
  auto tail(auto& v, Index cone) const { return v.segment(head(cone) + 1, tail_size(cone)); }

  /// The Jordan product (<a, b>, a0 b1 + b0 a1), its unit, and the b whose product with a is c.
  Point product(const Point& a, const Point& b) const;
  Point unit() const;
  Point quotient(const Point& c, const Point& a) const;
  /// sqrt(t^2 - |v|^2)
  double hyperbolic_norm(const Point& v, Index cone) const;
  /// The largest multiple of the direction that can be added to an interior point.
  double longest_step(const Point& from, const Point& direction) const;

 private:
  std::vector<Index> ends_;
};

/// Nesterov and Todd's scaling: the symmetric W with W s = W^-1 x. In each cone
/// W^2 = size^2 (2 axis axis' - J), where J = diag(1, -1, ..., -1).
class ConeScaling {
 public:
  ConeScaling(const Cones& cones, const Cones::Point& x, const Cones::Point& s);

  Cones::Point operator*(const Cones::Point& v) const;
  const Cones::Point& axes() const { return axes_; }
  double size(Index cone) const { return sizes_[cone]; }

 private:
  const Cones& cones_;
  Cones::Point axes_;
  Vector<double> sizes_;
};

}  // namespace sparsop::detail
