#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <fmt/core.h>

#include <sparsop/report/chart.hpp>
#include <sparsop/report/html.hpp>
#include <sparsop/report/scale.hpp>

namespace sparsop::detail::report {
namespace {

/// Okabe and Ito's colours, which the colour-blind can tell apart. Later series are dashed too.
std::string pen_of(const Series& series) {
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                               "#e69f00", "#56b4e9", "#222222"};
  constexpr std::array dashes{"none", "7 4", "1 4", "9 4 1 4"};
  if (series.stroke == Stroke::backdrop) return R"(stroke="#c5ccd3" stroke-width="3")";
  if (series.stroke == Stroke::level) return R"(stroke="#5b6570" stroke-dasharray="4 4")";
  return fmt::format(R"(stroke="{}" stroke-width="{}" stroke-dasharray="{}")",
                     colours.at(series.colour % colours.size()),
                     series.stroke == Stroke::thin ? 0.9 : 1.7,
                     dashes.at(series.colour / colours.size() % dashes.size()));
}

Scale scale_of(const Chart& chart, bool is_y, double first_pixel, double last_pixel) {
  const ChartAxis& axis = is_y ? chart.y : chart.x;
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (const Series& series : chart.series) {
    if (series.stroke == Stroke::level && !is_y) continue;
    for (const Point& point : series.points) {
      const double value = is_y ? point.y : point.x;
      if (!std::isfinite(point.x + point.y) || (axis.is_log && value <= 0)) continue;
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  if (is_y && low <= high) {  // A margin above and below.
    const double margin = axis.is_log ? std::pow(high / low, 0.04) : (high - low) * 0.04;
    low = axis.is_log ? low / margin : low - margin;
    high = axis.is_log ? high * margin : high + margin;
  }
  return {axis.low.value_or(low), axis.high.value_or(high), axis.is_log, first_pixel, last_pixel};
}

/// Keeps the first, lowest, highest and last of the points in each column of pixels.
/// So the drawing looks unchanged, and no spike is lost.
std::vector<Point> thinned(const std::vector<Point>& pixels) {
  std::vector<Point> kept;
  for (auto first = pixels.begin(); first != pixels.end();) {
    const auto end = std::find_if(first, pixels.end(), [&](const Point& point) {
      return std::floor(point.x) != std::floor(first->x);
    });
    const auto [lowest, highest] = std::ranges::minmax_element(first, end, {}, &Point::y);
    for (auto point = first; point != end; ++point) {
      if (point == first || point == lowest || point == highest || point + 1 == end)
        kept.push_back(*point);
    }
    first = end;
  }
  return kept;
}

std::string dots_markup(const Series& series, const std::vector<Point>& pixels) {
  std::string svg;
  for (const auto& [x, y] : pixels) {
    svg += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="#fff" {}/>)", x, y,
                       series.stroke == Stroke::dots ? 4 : 2.2, pen_of(series));
  }
  return svg;
}

std::string series_markup(const Series& series, const std::vector<Point>& pixels) {
  if (pixels.empty()) return "";
  if (series.stroke == Stroke::dots || pixels.size() == 1) return dots_markup(series, pixels);
  std::string path;
  for (const auto& [x, y] : pixels) {
    if (series.stroke == Stroke::steps && !path.empty()) path += fmt::format("H{:.1f}", x);
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', x, y);
  }
  return fmt::format("<path {} d=\"{}\"/>{}\n", pen_of(series), path,
                     series.stroke == Stroke::dotted_line ? dots_markup(series, pixels) : "");
}

std::string legend_entry(const Series& series) {
  const std::vector<Point> sample = series.stroke == Stroke::dots
                                        ? std::vector<Point>{{12, 5}}
                                        : std::vector<Point>{{3, 5}, {21, 5}};
  return fmt::format(R"(<span><svg width="24" height="10">{}</svg> {}</span>)",
                     series_markup(series, sample), escaped(series.name));
}

}  // namespace

std::string chart_figure(const Chart& chart) {
  constexpr std::array<Point, 3> sizes{{{1140, 170}, {560, 300}, {368, 220}}};
  const auto [width, height] = sizes.at(static_cast<std::size_t>(chart.width));
  const Scale x = scale_of(chart, false, 66, width - 20);
  const Scale y = scale_of(chart, true, height - 38, 6);
  std::string drawing = axes_markup(x, y, chart.x.label, chart.y.label, true);
  std::string legend;
  for (const Series& series : chart.series) {
    std::vector<Point> pixels;
    for (const Point& point : series.points) {
      if (std::isfinite(point.x + point.y)) pixels.push_back({x.pixel(point.x), y.pixel(point.y)});
    }
    if (pixels.empty()) continue;
    if (series.stroke == Stroke::level)
      pixels = {{x.first_pixel(), pixels[0].y}, {x.last_pixel(), pixels[0].y}};
    drawing += series_markup(series, thinned(pixels));
    if (!series.name.empty()) legend += legend_entry(series);
  }
  return figure_markup(chart.title, legend, width, height, drawing);
}

}  // namespace sparsop::detail::report
