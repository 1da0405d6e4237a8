// Curves on labelled axes, as inline SVG.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace sparsop::detail::report {

struct Point {
  double x = 0;
  double y = 0;
};

enum class Stroke : char {
  line,
  /// For a dense signal.
  thin,
  /// Wide and pale, to lie beneath another.
  backdrop,
  /// Level from each point until the next.
  steps,
  dots,
  dotted_line,
  /// A dashed level across the chart, at the y of the only point.
  level,
};

struct Series {
  /// Shown in the legend, unless empty.
  std::string name;
  /// Points that are not finite are left out. A long series must have rising x.
  std::vector<Point> points;
  Stroke stroke = Stroke::line;
  std::size_t colour = 0;
};

struct ChartAxis {
  std::string label;
  bool is_log = false;
  /// By default, from the data.
  std::optional<double> low{};
  std::optional<double> high{};
};

/// A chart's share of the width of the page.
enum class Width : char { whole, half, third };

struct Chart {
  std::string title;
  ChartAxis x;
  ChartAxis y;
  std::vector<Series> series{};
  Width width = Width::half;
};

std::string chart_figure(const Chart& chart);

}  // namespace sparsop::detail::report
