#include <cmath>

#include <sparsop/solvers/methods/interior/cones.hpp>

namespace sparsop::detail {

Cones::Point Cones::product(const Point& a, const Point& b) const {
  Point c(entries());
  for (Index k = 0; k < count(); ++k) {
    const Index h = head(k);
    c[h] = (a[h] * b[h]) + tail(a, k).dot(tail(b, k));
    tail(c, k) = (a[h] * tail(b, k)) + (b[h] * tail(a, k));
  }
  return c;
}

Cones::Point Cones::unit() const {
  Point e = Point::Zero(entries());
  for (Index k = 0; k < count(); ++k) e[head(k)] = 1;
  return e;
}

Cones::Point Cones::quotient(const Point& c, const Point& a) const {
  Point b(entries());
  for (Index k = 0; k < count(); ++k) {
    const Index h = head(k);
    b[h] = ((a[h] * c[h]) - tail(a, k).dot(tail(c, k))) / std::pow(depth(a, k), 2);
    tail(b, k) = (tail(c, k) - (b[h] * tail(a, k))) / a[h];
  }
  return b;
}

double Cones::depth(const Point& v, Index cone) const {
  const double length = tail(v, cone).norm();
  return std::sqrt(v[head(cone)] - length) * std::sqrt(v[head(cone)] + length);
}

// A hyperbolic rotation takes the point to the unit, from which the answer is plain.
double Cones::longest_step(const Point& from, const Point& direction) const {
  double steepest = 0;
  for (Index k = 0; k < count(); ++k) {
    const Index h = head(k);
    const double size = depth(from, k);
    const double along = ((from[h] * direction[h]) - tail(from, k).dot(tail(direction, k))) / size;
    const double share = (along + direction[h]) / (from[h] + size);
    const double across = (tail(direction, k) - (share * tail(from, k))).norm();
    steepest = std::max(steepest, (across - along) / size);
  }
  return 1 / steepest;
}

ConeScaling::ConeScaling(const Cones& cones, const Cones::Point& x, const Cones::Point& s)
    : cones_(cones), axes_(cones.entries()), sizes_(cones.count()) {
  for (Index k = 0; k < cones.count(); ++k) {
    const Index h = cones.head(k);
    const double x_depth = cones.depth(x, k);
    const double s_depth = cones.depth(s, k);
    const double overlap = (x[h] * s[h]) + cones.tail(x, k).dot(cones.tail(s, k));
    const double length = std::sqrt(2 * (1 + (overlap / (x_depth * s_depth))));
    axes_[h] = ((x[h] / x_depth) + (s[h] / s_depth)) / length;
    cones.tail(axes_, k) = ((cones.tail(x, k) / x_depth) - (cones.tail(s, k) / s_depth)) / length;
    sizes_[k] = std::sqrt(x_depth / s_depth);
  }
}

Cones::Point ConeScaling::operator*(const Cones::Point& v) const {
  Cones::Point scaled(v.size());
  for (Index k = 0; k < cones_.count(); ++k) {
    const Index h = cones_.head(k);
    const double overlap = cones_.tail(axes_, k).dot(cones_.tail(v, k));
    scaled[h] = sizes_[k] * ((axes_[h] * v[h]) + overlap);
    const double share = v[h] + (overlap / (1 + axes_[h]));
    cones_.tail(scaled, k) = sizes_[k] * (cones_.tail(v, k) + (share * cones_.tail(axes_, k)));
  }
  return scaled;
}

}  // namespace sparsop::detail
