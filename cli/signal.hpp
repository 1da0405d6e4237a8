// The signal that a solution stands for, and the files that hold it.
#pragma once

#include <sparsop/io/files.hpp>

#include "target.hpp"

namespace sparsop::cli {

/// The values shown as black and as white.
struct Greys {
  double black = 0;
  double white = 1;
};

/// From 0 to 1 if the values nearly fill that range, symmetric about 0 if both signs have sizeable
/// values, and otherwise from the lowest to the highest.
Greys greys_for(const Matrix<double>& values);

/// One part of a signal, as a picture. Complex values are shown by their modulus.
Matrix<double> picture_of(const Array& signal, const sparco::Layout& layout, Index part);

class Signal {
 public:
  /// For a problem, Bx. With --op, x itself, as a picture if --shape or the data says so.
  Signal(const Arguments& arguments, const Target& target, Index vectors);

  const sparco::Layout& layout() const { return layout_; }
  /// The true signal, which is known if b is the problem's own.
  const std::optional<Array>& truth() const { return truth_; }
  Array from(const Array& x) const;

  /// Whether the path names a picture or a sound file. Refuses a format that cannot hold this
  /// signal.
  bool is_media(const std::string& path, bool is_complex) const;
  io::Output output(const std::string& path, const Array& x) const;

 private:
  const Target& target_;
  sparco::Layout layout_;
  std::optional<Array> truth_;
};

}  // namespace sparsop::cli
