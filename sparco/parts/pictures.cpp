#include <array>
#include <cmath>
#include <numbers>

#include <sparsop/operators/matrices/ensembles.hpp>
#include <sparsop/sparco/parts/bases.hpp>
#include <sparsop/sparco/parts/pictures.hpp>
#include <sparsop/sparco/parts/signals.hpp>
#include <sparsop/sparco/stand_ins/stand_ins.hpp>

namespace sparsop::sparco::detail {

Vector<double> flattened(const Matrix<double>& picture) {
  return In<double>(picture.data(), picture.size());
}

Vector<double> shepp_logan(Index n) {
  struct Ellipse {
    double value, a, b, x, y, degrees;
  };
  static constexpr std::array<Ellipse, 10> ellipses{{{1, 0.69, 0.92, 0, 0, 0},
                                                     {-0.8, 0.6624, 0.874, 0, -0.0184, 0},
                                                     {-0.2, 0.11, 0.31, 0.22, 0, -18},
                                                     {-0.2, 0.16, 0.41, -0.22, 0, 18},
                                                     {0.1, 0.21, 0.25, 0, 0.35, 0},
                                                     {0.1, 0.046, 0.046, 0, 0.1, 0},
                                                     {0.1, 0.046, 0.046, 0, -0.1, 0},
                                                     {0.1, 0.046, 0.023, -0.08, -0.605, 0},
                                                     {0.1, 0.023, 0.023, 0, -0.605, 0},
                                                     {0.1, 0.023, 0.046, 0.06, -0.605, 0}}};
  return flattened(paint(n, n, [&](Index i, Index j) {
    const Complex point(grid_point(-1, 1, n, j), grid_point(1, -1, n, i));
    double sum = 0;
    for (const Ellipse& e : ellipses) {
      const Complex local =
          (point - Complex(e.x, e.y)) * std::polar(1.0, -e.degrees * std::numbers::pi / 180);
      if (std::pow(local.real() / e.a, 2) + std::pow(local.imag() / e.b, 2) <= 1) sum += e.value;
    }
    return sum;
  }));
}

Vector<double> cameraman(Inputs& inputs) {
  return byte_scale *
         flattened(inputs.data(cameraman_file, 256, 256, [] { return lit_shapes(256, 1); }));
}

Instance single_pixel_camera(Inputs& inputs, std::string_view stem, Index taps,
                             const std::function<Matrix<double>(Index)>& stand_in, double white) {
  const Index scale = inputs.parameters.integer("scale", 1, 2);
  const Index n = 32 * scale;
  const Index m =
      inputs.parameters.has("m") ? inputs.parameters.integer("m", 1) : 800 * scale * scale;
  const Vector<double> ball = white * flattened(inputs.data(fmt::format("{}{}.png", stem, n), n, n,
                                                            [&] { return stand_in(n); }));
  return {.M = packed_ensemble(Distribution::binary, m, n * n, inputs.random.bits()),
          .B = wavelet_basis({n, n}, taps),
          .signal = ball,
          .layout = {n, n}};
}

std::vector<ParameterInfo> single_pixel_parameters() {
  return {{"scale", 2, "1 or 2: the picture's side, over 32"},
          {"m", {}, "measurements; 800 scale^2 if unset"}};
}

}  // namespace sparsop::sparco::detail
