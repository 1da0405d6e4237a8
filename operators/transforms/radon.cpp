#include <algorithm>
#include <cmath>
#include <numbers>

#include <sparsop/base/array.hpp>
#include <sparsop/base/shape.hpp>
#include <sparsop/operators/transforms/radon.hpp>

namespace sparsop {
namespace {

/// Zeros at either end of a line, so that interpolation needs no test.
constexpr Index line_margin = 2;

/// The count has the parity of `cols`, so that at angle 0 the rays pass through pixel centres.
Index covering_detectors(Index rows, Index cols, double spacing) {
  const double diagonal = std::hypot(static_cast<double>(rows), static_cast<double>(cols));
  const auto count = static_cast<Index>(std::ceil(diagonal / spacing));
  return count + ((count + cols) % 2);
}

}  // namespace

Radon::Radon(Index rows, Index cols, const Vector<double>& angles, const RadonOptions& options)
    : height_(rows), width_(cols) {
  detail::checked_size("radon", {rows, cols});
  require(angles.size() > 0, "radon: there is no angle");
  detail::require_finite("radon: the list of angles", angles);
  const double spacing = options.spacing;
  require(spacing >= 1e-6 && spacing <= 1e6,
          "radon: the spacing must be from 1e-6 to 1e6 pixels, got {}", spacing);
  detectors_ = options.detectors.value_or(covering_detectors(rows, cols, spacing));
  require(detectors_ >= 1, "radon: there must be at least 1 detector, got {}", detectors_);
  detail::checked_product("radon", detectors_, angles.size());

  const double top = static_cast<double>(rows - 1) / 2;
  const double right = static_cast<double>(cols - 1) / 2;
  const double first_ray = -spacing * static_cast<double>(detectors_ - 1) / 2;
  std::vector<View> views;
  double squares = 0;
  for (const double angle : angles) {
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    const View view =
        std::abs(c) >= std::abs(s)
            ? View{true, right + ((first_ray - (top * s)) / c), s / c, spacing / c, 1 / std::abs(c)}
            : View{false, top - ((first_ray + (right * c)) / s), c / s, -spacing / s,
                   1 / std::abs(s)};
    views.push_back(view);
    // A view's squared norm is at most its largest row sum times its largest column sum.
    const auto lines = static_cast<double>(view.crosses_rows ? rows : cols);
    squares += lines * view.step * view.step * std::ceil(1 / std::abs(view.per_detector));
  }
  norm_bound_ = std::sqrt(squares);
  views_ = std::make_shared<const std::vector<View>>(std::move(views));
}

/// Calls visit(ray, pixel, weight of the pixel, weight of the next one) for the views of one kind.
/// The lines are the columns of `lines`, margins included.
template <class T, class Visitor>
void Radon::for_each_crossing(bool of_rows, OutBlock<T> lines, const Visitor& visit) const {
  const auto last_ray = static_cast<double>(detectors_ - 1);
  const auto length = static_cast<double>(lines.rows - (2 * line_margin));
  for (Index angle = 0; angle < std::ssize(*views_); ++angle) {
    const View view = (*views_)[angle];
    if (view.crosses_rows != of_rows) continue;
    const auto step = static_cast<T>(view.step);
    for (Index line = 0; line < lines.cols; ++line) {
      const double origin = view.start + (static_cast<double>(line) * view.per_line);
      // Only rays that cross between the places -1 and `length` meet a pixel.
      const auto [low, high] =
          std::minmax({(-1 - origin) / view.per_detector, (length - origin) / view.per_detector});
      const auto last = static_cast<Index>(std::floor(std::min(high, last_ray)));
      T* pixels = lines.col(line).data();
      for (auto d = static_cast<Index>(std::ceil(std::max(low, 0.0))); d <= last; ++d) {
        const double place = (origin + line_margin) + (static_cast<double>(d) * view.per_detector);
        const auto pixel = static_cast<Index>(place);
        const T next = step * static_cast<T>(place - static_cast<double>(pixel));
        visit((angle * detectors_) + d, pixels + pixel, step - next, next);
      }
    }
  }
}

template <class T>
void Radon::multiply(In<T> x, Out<T> y) const {
  const Eigen::Map<const Matrix<T>> image(x.data(), height_, width_);
  y.setZero();
  for (const bool of_rows : {false, true}) {
    const Index length = of_rows ? width_ : height_;
    const Scratch<T> lines(length + (2 * line_margin), cols() / length);
    lines.vector().setZero();
    auto inside = lines.block().middle_rows(line_margin, length).matrix();
    of_rows ? inside = image.transpose() : inside = image;
    for_each_crossing(of_rows, lines.block(), [&](Index ray, const T* pixel, T own, T next) {
      y[ray] += (own * pixel[0]) + (next * pixel[1]);
    });
  }
}

template <class T>
void Radon::multiply_adjoint(In<T> y, Out<T> x) const {
  Eigen::Map<Matrix<T>> image(x.data(), height_, width_);
  for (const bool of_rows : {false, true}) {
    const Index length = of_rows ? width_ : height_;
    const Scratch<T> lines(length + (2 * line_margin), cols() / length);
    lines.vector().setZero();
    for_each_crossing(of_rows, lines.block(), [&](Index ray, T* pixel, T own, T next) {
      const T value = y[ray];
      pixel[0] += own * value;
      pixel[1] += next * value;
    });
    const auto inside = lines.block().middle_rows(line_margin, length).matrix();
    of_rows ? image += inside.transpose() : image = inside;
  }
}

SPARSOP_INSTANTIATE_KERNELS(Radon, float)
SPARSOP_INSTANTIATE_KERNELS(Radon, double)

Radon radon(Index rows, Index cols, Index count, const RadonOptions& options) {
  require(count >= 1, "radon: there must be at least 1 angle, got {}", count);
  Vector<double> angles(count);
  for (Index k = 0; k < count; ++k) {
    angles[k] = std::numbers::pi * static_cast<double>(k) / static_cast<double>(count);
  }
  return {rows, cols, angles, options};
}

}  // namespace sparsop
