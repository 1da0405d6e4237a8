#include "support/definitions.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace sparsop::test {
namespace {

Index modulo(Index i, Index n) { return ((i % n) + n) % n; }
double as_real(Index i) { return static_cast<double>(i); }

/// Row k has the filter at the columns step k + spread j.
Dense filter_rows(const Vector<double>& filter, Index n, Index step, Index spread) {
  Dense a = Dense::Zero(n / step, n);
  for (Index k = 0; k < a.rows(); ++k) {
    for (Index j = 0; j < filter.size(); ++j) a(k, ((step * k) + (spread * j)) % n) += filter[j];
  }
  return a;
}

template <class Factor>
Dense over_axes(const Shape& shape, const Factor& factor) {
  Dense a = identity(1, 1);
  for (std::size_t axis = 0; axis < shape.size(); ++axis) a = kronecker(factor(axis), a);
  return a;
}

using Filters = std::array<Vector<double>, 2>;

/// Level l transforms the leading corner, and leaves the rest as it is.
Dense decimated_matrix(const Shape& shape, const Filters& filters, Index levels) {
  Dense a = over_axes(shape, [&](std::size_t axis) { return identity(shape[axis], shape[axis]); });
  for (Index level = 0; level < levels; ++level) {
    const Dense corner = over_axes(
        shape, [&](std::size_t axis) { return identity(shape[axis] >> level, shape[axis]); });
    const Dense step = over_axes(shape, [&](std::size_t axis) {
      const Index n = shape[axis] >> level;
      return stacked(filter_rows(filters[0], n, 2, 1), filter_rows(filters[1], n, 2, 1));
    });
    const Dense block = times(corner, a);
    a += times(corner.transpose(), times(step, block) - block);
  }
  return a;
}

Dense undecimated_matrix(const Shape& shape, const Filters& filters, Index levels) {
  Dense low = decimated_matrix(shape, filters, 0);
  Dense details(0, low.cols());
  for (Index level = 0; level < levels; ++level) {
    const auto band = [&](std::size_t number) {
      return times(over_axes(shape,
                             [&](std::size_t axis) {
                               return filter_rows(filters.at((number >> axis) % 2), shape[axis], 1,
                                                  Index{1} << level);
                             }),
                   low);
    };
    for (std::size_t number = 1; number < std::size_t{1} << shape.size(); ++number)
      details = stacked(details, band(number));
    low = band(0);
  }
  return stacked(low, details);
}

}  // namespace

detail::Sparse<double> sparse_copy(const Matrix<double>& a) { return a.sparseView(); }
detail::Sparse<Complex> sparse_copy(const Dense& a) { return a.sparseView(); }

Dense hadamard_matrix(Index n) {
  return tabulate(n, n, [](Index j, Index k) {
    return std::popcount(static_cast<std::size_t>(j & k)) % 2 == 0 ? 1 : -1;
  });
}

Dense half_spectrum_matrix(Index n) {
  return tabulate((n / 2) + 1, n, [&](Index k, Index j) {
    return dft_entry(n, k, j) * (k == 0 || 2 * k == n ? 1 : std::numbers::sqrt2);
  });
}

Dense packed_dft_matrix(Index n) {
  const Dense half = half_spectrum_matrix(n);
  return tabulate(n, n, [&](Index row, Index j) {
    const Complex entry = half((row + 1) / 2, j);
    return row > 0 && row % 2 == 0 ? entry.imag() : entry.real();
  });
}

Dense toeplitz_matrix(const Dense& first_column, const Dense& first_row) {
  return tabulate(first_column.size(), first_row.size(), [&](Index j, Index k) {
    return j >= k ? first_column(j - k) : first_row(k - j);
  });
}

Dense with_unit_columns(const Dense& a) {
  return tabulate(a.rows(), a.cols(), [&](Index i, Index j) { return a(i, j) / a.col(j).norm(); });
}

Dense padding_matrix(Index n, Index before, Index after, PadMode mode) {
  const auto source = [&](Index i) {
    if (mode == PadMode::zero) return i;
    if (mode == PadMode::periodic) return modulo(i, n);
    if (mode == PadMode::edge || n == 1) return std::clamp<Index>(i, 0, n - 1);
    const Index repeat = mode == PadMode::symmetric ? 1 : 0;
    while (i < 0 || i >= n) i = i < 0 ? -i - repeat : (2 * (n - 1)) + repeat - i;
    return i;
  };
  return tabulate(before + n + after, n,
                  [&](Index i, Index j) { return source(i - before) == j ? 1 : 0; });
}

Dense difference_matrix(Index n, const DifferenceOptions& options) {
  const Index ahead = options.scheme == DifferenceScheme::backward ? 0 : 1;
  const Index behind = options.scheme == DifferenceScheme::forward ? 0 : 1;
  Dense a(0, n);
  for (Index i = 0; i < n; ++i) {
    Dense row = Dense::Zero(1, n);
    const bool is_inside = i >= behind && i + ahead < n;
    if (is_inside || options.boundary == Boundary::periodic) {
      row(modulo(i + ahead, n)) += 1 / as_real(ahead + behind);
      row(modulo(i - behind, n)) -= 1 / as_real(ahead + behind);
    }
    if (is_inside || options.boundary != Boundary::valid) a = stacked(a, row);
  }
  return a;
}

Dense matrix_along(const Dense& a, const Shape& shape, Index axis) {
  return over_axes(shape, [&](std::size_t i) {
    return std::cmp_equal(i, axis) ? a : identity(shape[i], shape[i]);
  });
}

Dense convolved(const Dense& x, const Dense& kernel, const ConvolutionOptions& options) {
  const std::array n{x.rows(), x.cols()};
  const std::array taps{kernel.rows(), kernel.cols()};
  const std::array<Index, 2>& origin = options.origin;
  std::array<Index, 2> first{};
  std::array<Index, 2> end = n;
  for (const std::size_t axis : {0, 1}) {
    if (options.mode == ConvolutionMode::full) {
      first[axis] = std::min<Index>(0, -origin[axis]);
      end[axis] += std::max<Index>(0, taps[axis] - 1 - origin[axis]);
    } else if (options.mode == ConvolutionMode::valid) {
      first[axis] = taps[axis] - 1 - origin[axis];
      end[axis] -= origin[axis];
    }
  }
  const auto sample = [&](Index i, Index j) {
    if (options.mode == ConvolutionMode::cyclic) return x(modulo(i, n[0]), modulo(j, n[1]));
    return i >= 0 && i < n[0] && j >= 0 && j < n[1] ? x(i, j) : 0;
  };
  return tabulate(end[0] - first[0], end[1] - first[1], [&](Index j, Index k) {
    Complex sum = 0;
    for (Index tap = 0; tap < kernel.size(); ++tap) {
      sum += kernel(tap) * sample(first[0] + j - (tap % taps[0]) + origin[0],
                                  first[1] + k - (tap / taps[0]) + origin[1]);
    }
    return sum;
  });
}

Dense convolution_matrix(Index rows, Index cols, const Dense& kernel,
                         const ConvolutionOptions& options) {
  Dense a(convolved(Dense::Zero(rows, cols), kernel, options).size(), rows * cols);
  for (Index j = 0; j < a.cols(); ++j) {
    Dense unit = Dense::Zero(rows, cols);
    unit(j) = 1;
    std::copy_n(convolved(unit, kernel, options).data(), a.rows(), a.col(j).data());
  }
  return a;
}

Dense wavelet_matrix(const Shape& shape, const WaveletOptions& options) {
  Shape long_axes = shape;
  std::erase(long_axes, 1);
  Index levels = options.levels;
  for (const Index n : long_axes) {
    while (Index{1} << levels > n) --levels;
  }
  Shape padded = long_axes;
  for (Index& n : padded) {
    while (n % (Index{1} << levels) != 0) ++n;
  }
  Filters filters{daubechies_filter(options.taps, options.phase), Vector<double>(options.taps)};
  if (options.redundant && options.normalized) filters[0] /= std::numbers::sqrt2;
  for (Index j = 0; j < options.taps; ++j)
    filters[1][j] = (j % 2 == 0 ? 1 : -1) * filters[0][options.taps - 1 - j];
  return times((options.redundant ? undecimated_matrix : decimated_matrix)(padded, filters, levels),
               over_axes(padded, [&](std::size_t axis) {
                 return padding_matrix(long_axes[axis], 0, padded[axis] - long_axes[axis],
                                       PadMode::symmetric);
               }));
}

// Every frame on the grid of hops that meets the signal, with the columns scaled to unit length.
Dense gabor_matrix(Index n, const Vector<double>& window, Index hop, const Dense& transform) {
  Dense a(0, n);
  for (Index start = -window.size() * hop; start < n; start += hop) {
    if (start + window.size() <= 0) continue;
    a = stacked(a, times(transform, tabulate(transform.cols(), n, [&](Index j, Index i) {
                           return i == start + j && j < window.size() ? window[j] : 0;
                         })));
  }
  return with_unit_columns(a);
}

// A pixel is a hat function along the row or column that the ray crosses.
Dense radon_matrix(Index rows, Index cols, const Vector<double>& angles, Index detectors,
                   double spacing) {
  return tabulate(detectors * angles.size(), rows * cols, [&](Index ray, Index pixel) {
    const double angle = angles[ray / detectors];
    const double x = as_real(pixel / rows) - (as_real(cols - 1) / 2);
    const double y = (as_real(rows - 1) / 2) - as_real(pixel % rows);
    const double offset = (as_real(ray % detectors) - (as_real(detectors - 1) / 2)) * spacing;
    const double slant = std::max(std::abs(std::cos(angle)), std::abs(std::sin(angle)));
    const double distance = std::abs((x * std::cos(angle)) + (y * std::sin(angle)) - offset);
    return std::max(1 - (distance / slant), 0.0) / slant;
  });
}

}  // namespace sparsop::test
