// How the entries of a signal are arranged, and how they become the pixels of a picture.
#pragma once

#include <optional>

#include <sparsop/base/array.hpp>

namespace sparsop::detail::report {

/// Arrays of one shape, end to end.
struct Layout {
  Shape shape;
  /// The axis of the colours or bands, counted from 0.
  std::optional<Index> channel_axis{};
  Index parts = 1;

  Index channels() const { return channel_axis ? shape[*channel_axis] : 1; }
  /// The other axes. Those of length 1 are left out, as long as two remain.
  Axes pixel_axes() const;
  /// A volume counts too.
  bool is_picture() const;
  /// The lengths of the pixel axes, with the parts side by side, and then the channels, if any.
  Shape picture_shape() const;
};

/// The entries as a picture shows them: complex ones by their modulus.
Vector<double> shown_values(const Array& signal);

/// Those values, in the layout's picture_shape.
Array pixels_of(const Array& signal, const Layout& layout);

/// The values shown as black and as white.
struct Greys {
  double black = 0;
  double white = 1;
};

/// From 0 to 1 if the values nearly fill that range, symmetric about 0 if both signs have sizeable
/// values, and otherwise from the lowest to the highest.
Greys greys_for(const Vector<double>& values);

}  // namespace sparsop::detail::report
