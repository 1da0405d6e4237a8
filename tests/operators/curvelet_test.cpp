#include <algorithm>
#include <cmath>
#include <numbers>

#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(curvelets)

/// brightness(u, v) over the square from -1 to 1, with u along the row index.
static Vector<double> picture(Index n, const std::function<double(double, double)>& brightness) {
  const auto place = [&](Index i) {
    return (static_cast<double>((2 * i) + 1) / static_cast<double>(n)) - 1;
  };
  return tabulate(
             n * n, 1,
             [&](Index pixel, Index) { return brightness(place(pixel % n), place(pixel / n)); })
      .real();
}

/// The relative error of an image made of `terms` atoms, found by iterative hard thresholding with
/// momentum. For an orthonormal basis the first step already finds the best there is.
static double approximation_error(const Operator& frame, const Vector<double>& image, Index terms,
                                  int steps) {
  const Operator synthesis = adjoint(frame);
  Vector<double> kept = Vector<double>::Zero(frame.rows());
  Vector<double> ahead = kept;
  for (int step = 0; step < steps; ++step) {
    Vector<double> next = ahead + frame * (image - synthesis * ahead);
    Vector<double> sizes = next.cwiseAbs();
    std::nth_element(sizes.begin(), sizes.begin() + terms, sizes.end(), std::greater());
    for (double& value : next) value = std::abs(value) > sizes[terms] ? value : 0;
    ahead = next + (step > 0 ? 0.8 : 0) * (next - kept);
    kept = next;
  }
  return (synthesis * kept - image).norm() / image.norm();
}

BOOST_AUTO_TEST_CASE(a_tight_frame_at_any_size) {
  const auto check = [](const Curvelet& C) {
    const Vector<double> x = Random(1).normal_vector(C.cols());
    const Vector<double> y = C * x;
    Vector<double> back(C.cols());
    C.apply_adjoint(y, back);
    BOOST_TEST(close(back, x, 1e-13), C.name());
    BOOST_TEST(std::abs(y.norm() / x.norm() - 1) < 1e-13, C.name());
    BOOST_TEST(dot_test(C).passed, C.name());
  };
  for (const auto& [rows, cols] :
       {std::pair(1, 1), {1, 9}, {17, 17}, {64, 64}, {97, 41}, {256, 250}, {33, 500}})
    check(curvelet(rows, cols));
  for (Index rows = 2; rows <= 13; ++rows) {
    for (const Index cols : {1, 3, 6, 24})
      check(curvelet(rows, cols, {2 + (rows / 5), 8 + (4 * (rows % 4))}));
  }
  check(curvelet(128, 96, {.scales = 8, .angles = 32}));
}

BOOST_AUTO_TEST_CASE(bands_tile_the_coefficients) {
  const Curvelet C = curvelet(256, 250);
  Vector<double> all = Vector<double>::Zero(C.rows());
  std::vector<Index> angles;
  for (Index scale = 0; scale < C.scales(); ++scale) {
    angles.push_back(C.angles(scale));
    for (Index angle = 0; angle < C.angles(scale); ++angle)
      C.coefficients(all, scale, angle).array() += 1;
  }
  BOOST_TEST(angles == std::vector<Index>({1, 16, 32, 32, 64}));
  BOOST_TEST((all.array() == 1).all());
  BOOST_TEST((C.rows() > 7 * C.cols() && C.rows() < 8 * C.cols()), C.rows());
  CHECK_REFUSES(C.band(5, 0), "scale 5 is outside 0 to 4");
  CHECK_REFUSES(C.band(1, 16), "angle 16 is outside 0 to 15");
  CHECK_REFUSES(curvelet(8, 8).coefficients(all, 0, 0), "coefficients, not");
  CHECK_REFUSES(curvelet(8, 8, {.angles = 10}), "multiple of 4");
  CHECK_REFUSES(curvelet(8, 8, {.scales = 9}), "from 1 to 4 scales");
}

// A straight edge excites only the bands whose direction is close to its normal.
BOOST_AUTO_TEST_CASE(it_is_directional) {
  constexpr double degree = std::numbers::pi / 180;
  const Curvelet C = curvelet(256, 256);
  const Index finest = C.scales() - 1;
  for (const double normal : {0, 20, 45, 75, 110, 160}) {
    const Vector<double> all =
        C * picture(256, [&](double u, double v) {
          const double distance = (u * std::cos(normal * degree)) + (v * std::sin(normal * degree));
          return std::tanh(distance / 0.012) * std::exp(-12 * ((u * u) + (v * v)));
        });
    double aligned = 0;
    double total = 0;
    for (Index angle = 0; angle < C.angles(finest); ++angle) {
      const double energy = C.coefficients(all, finest, angle).squaredNorm();
      const double turn =
          std::remainder(C.band(finest, angle).direction - (normal * degree), std::numbers::pi);
      aligned += std::abs(turn) < 10 * degree ? energy : 0;
      total += energy;
    }
    BOOST_TEST(aligned > 0.99 * total, normal << " degrees: " << aligned / total);
  }
}

BOOST_AUTO_TEST_CASE(directions_are_in_pixels_whatever_the_shape) {
  const Curvelet C = curvelet(80, 200);
  // 0.3 cycles for each row and 0.1 for each column.
  const Vector<double> all = C * tabulate(C.cols(), 1, [](Index pixel, Index) {
                                   return dft_entry(10, (3 * (pixel % 80)) + (pixel / 80), 1);
                                 }).real();
  Index loudest = 0;
  for (Index angle = 0; angle < C.angles(3); ++angle) {
    if (C.coefficients(all, 3, angle).norm() > C.coefficients(all, 3, loudest).norm())
      loudest = angle;
  }
  BOOST_TEST(std::abs(C.band(3, loudest).direction - std::atan2(1, 3)) < 0.1);
}

BOOST_AUTO_TEST_CASE(a_curvelet_is_a_needle_at_its_place) {
  const Curvelet C = curvelet(256, 256);
  for (const Index angle : {3, 20, 45}) {
    const CurveletBand& band = C.band(4, angle);
    Vector<double> unit = Vector<double>::Zero(C.rows());
    C.coefficients(unit, 4, angle)(band.rows / 3, band.cols / 2) = 1;
    Vector<double> atom(C.cols());
    C.apply_adjoint(unit, atom);
    const auto spread = [&](double direction) {
      const auto centre = [](Index k, Index n) {
        return (2 * static_cast<double>(k) / static_cast<double>(n)) - 1 + (1.0 / 256);
      };
      const Vector<double> distances = picture(256, [&](double u, double v) {
        return ((u - centre(band.rows / 3, band.rows)) * std::cos(direction)) +
               ((v - centre(band.cols / 2, band.cols)) * std::sin(direction));
      });
      return 128 * distances.cwiseProduct(atom).norm() / atom.norm();
    };
    BOOST_TEST(spread(band.direction) < 1.5);
    BOOST_TEST(spread(band.direction + (std::numbers::pi / 2)) > 4 * spread(band.direction));
  }
}

// The frame is redundant, so its sparse representations have to be searched for. Its largest
// analysis coefficients alone do not beat the wavelets'.
BOOST_AUTO_TEST_CASE(a_curved_edge_needs_fewer_curvelets_than_wavelets) {
  constexpr Index n = 256;
  const Vector<double> ellipse = picture(n, [](double u, double v) {
    return 1 + std::tanh((1 - std::hypot(u / 0.6, v / 0.8)) / 0.008);
  });
  for (const Index terms : {500, 1000}) {
    const double curved = approximation_error(curvelet(n, n), ellipse, terms, 40);
    for (const Index taps : {2, 4, 8}) {
      const double separable =
          approximation_error(wavelet2(n, n, {.taps = taps, .levels = 8}), ellipse, terms, 1);
      BOOST_TEST(curved < 0.8 * separable,
                 terms << " terms: " << curved << " against " << separable);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
