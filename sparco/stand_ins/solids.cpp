// Matte solids under a distant lamp. x runs to the right, y down, and z towards the viewer.
#include <algorithm>
#include <cmath>
#include <numbers>

#include <sparsop/base/random.hpp>
#include <sparsop/sparco/stand_ins/painting.hpp>
#include <sparsop/sparco/stand_ins/stand_ins.hpp>

namespace sparsop::sparco::detail {
namespace {

using Direction = std::array<double, 3>;

double cosine_between(const Direction& a, const Direction& b) {
  return (a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]);
}

Direction unit(double x, double y, double z) {
  const double length = std::sqrt((x * x) + (y * y) + (z * z));
  return {x / length, y / length, z / length};
}

/// The normal of the unit sphere above a point of the unit disc.
Direction on_sphere(double x, double y) {
  return {x, y, std::sqrt(std::max(0.0, 1 - (x * x) - (y * y)))};
}

double lambert(const Direction& normal, const Direction& lamp, double ambient) {
  return ambient + ((1 - ambient) * std::max(0.0, cosine_between(normal, lamp)));
}

/// The centres of a football's panels: an icosahedron's 12 corners, and then its 20 faces.
std::vector<Direction> panel_centres() {
  constexpr double phi = std::numbers::phi;
  std::vector<Direction> centres;
  const auto add_turns = [&](double a, double b) {
    for (const double p : {-a, a}) {
      for (const double q : {-b, b})
        centres.insert(centres.end(), {unit(0, p, q), unit(p, q, 0), unit(q, 0, p)});
    }
  };
  add_turns(1, phi);
  add_turns(phi, 1 / phi);
  for (int signs = 0; signs < 8; ++signs) {
    const auto sign = [&](int bit) { return (signs & bit) != 0 ? 1.0 : -1.0; };
    centres.push_back(unit(sign(1), sign(2), sign(4)));
  }
  return centres;
}

double ball_brightness(double x, double y) {
  if ((x * x) + (y * y) >= 1) return 0;
  static const std::vector<Direction> centres = panel_centres();
  const Direction seen = on_sphere(x, y);
  const Direction turned{seen[0], (0.96 * seen[1]) - (0.28 * seen[2]),
                         (0.28 * seen[1]) + (0.96 * seen[2])};
  double nearest = -1;
  double next = -1;
  bool is_pentagon = false;
  for (std::size_t k = 0; k < centres.size(); ++k) {
    const double closeness = cosine_between(turned, centres[k]) * (k < 12 ? 0.974 : 1);
    next = std::max(next, std::min(nearest, closeness));
    if (closeness > nearest) is_pentagon = k < 12;
    nearest = std::max(nearest, closeness);
  }
  const double leather = nearest - next < 0.012 ? 0.4 : 1;  // Darker in the seams.
  return is_pentagon ? 0.04 : leather * lambert(seen, unit(-0.2, -0.3, 1), 0.7);
}

/// The mean brightness over so many points each way in every pixel.
Matrix<double> sampled_ball(Index n, Index points) {
  return paint(n, n, [&](Index i, Index j) {
    double sum = 0;
    for (Index k = 0; k < points * points; ++k) {
      sum += ball_brightness(grid_point(-1.02, 1.02, n * points, (j * points) + (k / points)),
                             grid_point(-1.02, 1.02, n * points, (i * points) + (k % points)));
    }
    return as_grey_level(sum / static_cast<double>(points * points));
  });
}

}  // namespace

double as_grey_level(double brightness) {
  return std::round(255 * std::clamp(brightness, 0.0, 1.0)) / 255;
}

Matrix<double> shaded_ball(Index n) { return sampled_ball(n, 4); }

Matrix<double> two_tone_ball(Index n) {
  const Matrix<double> shaded = sampled_ball(n, 1);
  return paint(n, n, [&](Index i, Index j) { return shaded(i, j) > 0.5 ? 1 : 0; });
}

Matrix<double> lit_shapes(Index n, std::uint64_t scene) {
  struct Solid {
    /// Where the solid meets the ground.
    double x, foot;
    double radius, albedo;
    bool is_column;
  };
  constexpr double horizon = 0.55;
  constexpr int count = 11;
  Random random(scene);
  const double shift = 0.45 * static_cast<double>(scene - 1);
  std::vector<Solid> solids;  // From far to near.
  for (int k = 0; k < count; ++k) {
    const double nearness = (k + 1.0) / count;
    const double x =
        0.08 + (0.84 * std::fmod((k * std::numbers::phi) + shift + (0.1 * random.uniform()), 1));
    const bool is_column = k % 3 == 0;
    const double radius = (0.03 + (0.12 * nearness)) * (is_column ? 0.45 : 1);
    solids.push_back(
        {x, horizon + (0.4 * nearness), radius, 0.15 + (0.85 * random.uniform()), is_column});
  }
  const Direction lamp = unit(-0.6, -0.6, 0.55);
  return paint(n, n, [&](Index i, Index j) {
    const double x = grid_point(0, 1, n, j);
    const double y = grid_point(0, 1, n, i);
    const bool is_sky = y < horizon;
    double level = is_sky ? 0.6 + (0.2 * y) + (0.03 * std::sin((7 * x) + (11 * y))) : 0.48;
    level += random.normal() * (is_sky ? 0.005 : 0.12 * (y - horizon));
    for (const Solid& solid : solids) {
      const double across = (x - solid.x) / solid.radius;
      const double up = (solid.foot - y) / solid.radius;
      if (!is_sky && std::hypot((across - 0.7) / 1.3, (up - 0.1) / 0.3) < 1)
        level *= 0.5;  // Its shadow.
      const bool is_inside = solid.is_column ? std::abs(across) < 1 && up > 0 && up < 12
                                             : std::hypot(across, up - 1) < 1;
      if (is_inside)
        level = solid.albedo * lambert(on_sphere(across, solid.is_column ? 0 : 1 - up), lamp, 0.2);
    }
    return as_grey_level(level);
  });
}

Head::Head(Index rows, Index cols, Index person) : albedo_(rows, cols), normals_(rows * cols) {
  /// A smooth bump at (x, y) and at (-x, y), which raises the surface and darkens it.
  struct Feature {
    double x, y, width, height, relief, shade;
  };
  std::array<Feature, 7> features{{{0, 0, 1.1, 1.6, 0.7, 0},                // The skull,
                                   {0.45, -0.45, 0.28, 0.16, -0.12, 0.1},   // eye sockets,
                                   {0.45, -0.43, 0.13, 0.06, 0.02, 0.75},   // eyes,
                                   {0.47, -0.7, 0.27, 0.06, 0.02, 0.6},     // brows,
                                   {0.04, 0.05, 0.15, 0.27, 0.14, 0},       // nose,
                                   {0.55, 0.15, 0.25, 0.25, 0.08, 0},       // cheeks
                                   {0.14, 0.58, 0.24, 0.06, 0.02, 0.35}}};  // and mouth.
  Random random(static_cast<std::uint64_t>(person));
  for (Feature& feature : features) {
    feature.y += 0.12 * (random.uniform() - 0.5);
    for (double* size :
         {&feature.x, &feature.width, &feature.height, &feature.relief, &feature.shade}) {
      *size *= 0.8 + (0.4 * random.uniform());
    }
  }
  const double skin = 0.6 + (0.3 * random.uniform());
  for (Index k = 0; k < rows * cols; ++k) {
    double slope_x = 0;
    double slope_y = 0;
    albedo_(k) = skin * (1 + (0.02 * random.normal()));
    for (const Feature& feature : features) {
      for (const double side : {-1, 1}) {
        const double u = (grid_point(-1, 1, cols, k / rows) - (side * feature.x)) / feature.width;
        const double v = (grid_point(-1, 1, rows, k % rows) - feature.y) / feature.height;
        const double bump = std::exp(-(u * u) - (v * v));
        slope_x -= 2 * feature.relief * bump * u / feature.width;
        slope_y -= 2 * feature.relief * bump * v / feature.height;
        albedo_(k) *= 1 - (feature.shade * bump);
      }
    }
    normals_[k] = unit(-slope_x, -slope_y, 1);
  }
}

Matrix<double> Head::lit(Index shot) const {
  const double azimuth = grid_point(-1.2, 1.2, 5, shot % 5);
  const Direction lamp = unit(std::sin(azimuth), grid_point(-1, 1, 5, shot / 5), std::cos(azimuth));
  return paint(albedo_.rows(), albedo_.cols(), [&](Index i, Index j) {
    return as_grey_level(albedo_(i, j) * lambert(normals_[i + (j * albedo_.rows())], lamp, 0.03));
  });
}

}  // namespace sparsop::sparco::detail
