#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include <sparsop/report/html.hpp>
#include <sparsop/report/scale.hpp>

namespace sparsop::detail::report {
namespace {

/// The first of 1, 2, 5, 10, 20, ... times a power of ten that is at least the argument.
double round_step(double least) {
  const double decade = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * decade >= least) return factor * decade;
  }
  return 10 * decade;
}

/// As short as may be: 1e-5, not 1e-05.
std::string tick_text(double value) {
  const bool is_plain = value == 0 || (std::abs(value) >= 1e-3 && std::abs(value) < 1e6);
  if (is_plain) return fmt::format("{:.10g}", value + 0.0);
  const double exponent = std::floor(std::log10(std::abs(value)) + 1e-9);
  return fmt::format("{:.8g}e{}", value / std::pow(10, exponent), exponent);
}

}  // namespace

Scale::Scale(double low, double high, bool is_log, double first_pixel, double last_pixel)
    : low_(is_log ? std::log10(low) : low),
      high_(is_log ? std::log10(high) : high),
      is_log_(is_log),
      first_pixel_(first_pixel),
      last_pixel_(last_pixel) {
  if (!std::isfinite(low_) || !std::isfinite(high_)) low_ = high_ = 0;
  const double size = std::max(std::abs(low_), std::abs(high_));
  if (high_ - low_ > (is_log ? 0.3 : std::max(1e-6 * size, 1e-300))) return;
  const double margin = is_log || size < 1e-300 ? 0.5 : size / 2;
  low_ -= margin;
  high_ += margin;
}

double Scale::pixel(double value) const {
  const double place = is_log_ ? std::log10(std::max(value, 1e-300)) : value;
  return std::lerp(first_pixel_, last_pixel_,
                   std::clamp((place - low_) / (high_ - low_), 0.0, 1.0));
}

std::vector<Tick> Scale::ticks(double spacing) const {
  const double least = (high_ - low_) * spacing / std::abs(last_pixel_ - first_pixel_);
  const double step = round_step(is_log_ ? std::max(least, 1.0) : least);
  const std::vector<double> factors = is_log_ && (least < 0.3 || high_ - low_ < 1.5)
                                          ? std::vector<double>{1, 2, 5}
                                          : std::vector<double>{1};
  std::vector<Tick> marks;
  for (long k = std::lround(std::floor(low_ / step));
       static_cast<double>(k) <= (high_ / step) + 1e-9; ++k) {
    for (const double factor : factors) {
      const double place = (static_cast<double>(k) * step) + std::log10(factor);
      if (place < low_ - (1e-9 * step) || place > high_ + (1e-9 * step)) continue;
      const double value = is_log_ ? std::pow(10, place) : place;
      marks.push_back({pixel(value), tick_text(value)});
    }
  }
  return marks;
}

std::string axes_markup(const Scale& x, const Scale& y, const std::string& x_label,
                        const std::string& y_label, bool has_grid) {
  const double left = x.first_pixel();
  const double right = x.last_pixel();
  const double top = std::min(y.first_pixel(), y.last_pixel());
  const double bottom = std::max(y.first_pixel(), y.last_pixel());
  std::string svg;
  const auto line = [&](double x1, double y1, double x2, double y2) {
    svg += fmt::format(R"(<line class="{}" x1="{:.1f}" y1="{:.1f}" x2="{:.1f}" y2="{:.1f}"/>)",
                       has_grid ? "grid" : "frame", x1, y1, x2, y2);
  };
  for (const auto& [place, text] : x.ticks(55)) {
    line(place, has_grid ? top : bottom, place, bottom + 3);
    svg += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="middle">{}</text>)", place,
                       bottom + 15, text);
  }
  for (const auto& [place, text] : y.ticks(24)) {
    line(left - 3, place, has_grid ? right : left, place);
    svg += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="end">{}</text>)", left - 6,
                       place + 4, text);
  }
  svg +=
      fmt::format(R"(<rect class="frame" x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"/>)",
                  left, top, right - left, bottom - top);
  svg +=
      fmt::format(R"(<text class="label x" x="{:.1f}" y="{:.1f}" text-anchor="middle">{}</text>)",
                  (left + right) / 2, bottom + 31, escaped(x_label));
  svg += fmt::format(
      R"svg(<text class="label y" transform="translate(12 {:.1f}) rotate(-90)" text-anchor="middle">{}</text>)svg",
      (top + bottom) / 2, escaped(y_label));
  return svg + '\n';
}

std::string figure_markup(const std::string& title, const std::string& legend, double width,
                          double height, const std::string& drawing) {
  return fmt::format(R"(<figure style="width:{2:.0f}px"><figcaption>{0}</figcaption>
<svg role="img" aria-label="{0}" width="{2:.0f}" height="{3:.0f}" viewBox="0 0 {2:.0f} {3:.0f}">
{4}</svg><div class="legend">{1}</div></figure>
)",
                     escaped(title), legend, width, height, drawing);
}

}  // namespace sparsop::detail::report
