// An axis of a figure: from values to pixels, with round numbers to mark.
#pragma once

#include <string>
#include <vector>

namespace sparsop::detail::report {

struct Tick {
  double pixel = 0;
  std::string text;
};

class Scale {
 public:
  /// Takes low to the first pixel and high to the last. An empty range is widened.
  Scale(double low, double high, bool is_log, double first_pixel, double last_pixel);

  /// A value outside the range lands on its end.
  double pixel(double value) const;
  /// Ticks that are roughly `spacing` pixels apart, or more.
  std::vector<Tick> ticks(double spacing) const;

  double first_pixel() const { return first_pixel_; }
  double last_pixel() const { return last_pixel_; }

 private:
  /// On a logarithmic axis, low_ and high_ are logarithms.
  double low_;
  double high_;
  bool is_log_;
  double first_pixel_;
  double last_pixel_;
};

/// The SVG of a frame, with the marks and labels of both axes.
std::string axes_markup(const Scale& x, const Scale& y, const std::string& x_label,
                        const std::string& y_label, bool has_grid);

/// A figure around an SVG drawing. The legend is markup, and the title is text.
std::string figure_markup(const std::string& title, const std::string& legend, double width,
                          double height, const std::string& drawing);

}  // namespace sparsop::detail::report
