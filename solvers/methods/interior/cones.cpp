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
    b[h] = ((a[h] * c[h]) - tail(a, k).dot(tail(c, k))) / std::pow(hyperbolic_norm(a, k), 2);
    tail(b, k) = (tail(c, k) - (b[h] * tail(a, k))) / a[h];
  }
  return b;
}

double Cones::hyperbolic_norm(const Point& v, Index cone) const {
  const double length = tail(v, cone).norm();
  return std::sqrt(v[head(cone)] - length) * std::sqrt(v[head(cone)] + length);
}

// A hyperbolic rotation takes the point to the unit (1, 0). From there a step (along, across)
// leaves the cone at the length 1 / (|across| - along).
double Cones::longest_step(const Point& from, const Point& direction) const {
  double steepest = 0;
  for (Index k = 0; k < count(); ++k) {
    const Index h = head(k);
    const double size = hyperbolic_norm(from, k);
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
    const double norm_x = cones.hyperbolic_norm(x, k);
    const double norm_s = cones.hyperbolic_norm(s, k);
    const double overlap = (x[h] * s[h]) + cones.tail(x, k).dot(cones.tail(s, k));
    const double length = std::sqrt(2 * (1 + (overlap / (norm_x * norm_s))));
    axes_[h] = ((x[h] / norm_x) + (s[h] / norm_s)) / length;
    cones.tail(axes_, k) = ((cones.tail(x, k) / norm_x) - (cones.tail(s, k) / norm_s)) / length;
    sizes_[k] = std::sqrt(norm_x / norm_s);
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
