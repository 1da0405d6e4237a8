#include <sparsop/report/chart.hpp>
#include <sparsop/report/picture.hpp>
#include <sparsop/report/signal_figures.hpp>

namespace sparsop::detail::report {
namespace {

constexpr const char* misfit_title = "Error of the fit, b - Ax";

std::vector<Point> curve_of(const Array& values, bool is_imaginary) {
  std::vector<Point> points;
  points.reserve(values.size());
  values.visit([&](const auto& entries) {
    for (Index i = 0; i < entries.size(); ++i) {
      points.push_back(
          {static_cast<double>(i), is_imaginary ? std::imag(entries(i)) : std::real(entries(i))});
    }
  });
  return points;
}

Chart vector_chart(const std::string& title, const Array& values, const std::string& entry,
                   Index parts) {
  Chart chart{.title = title,
              .x = {parts > 1 ? fmt::format("{}, of {} parts end to end", entry, parts) : entry},
              .y = {"value"},
              .width = Width::whole};
  chart.series.push_back(
      {values.is_complex() ? "real part" : "", curve_of(values, false), Stroke::thin});
  if (values.is_complex())
    chart.series.push_back({"imaginary part", curve_of(values, true), Stroke::thin, 1});
  return chart;
}

void add_columns(Page& page, const std::string& title, const std::optional<Array>& values,
                 const std::string& entry) {
  if (values) page.figures({chart_figure(vector_chart(title, *values, entry, values->cols()))});
}

void add_curves(Page& page, const Signals& signals) {
  add_columns(page, "Observed, b", signals.b, "measurement");
  const Index parts = signals.layout.parts;
  const std::optional<Array>& truth = signals.truth;
  Chart result = vector_chart("Recovered", signals.recovered, "sample", parts);
  if (truth) {
    result.series.insert(result.series.begin(), {truth->is_complex() ? "true, real part" : "true",
                                                 curve_of(*truth, false), Stroke::backdrop});
  }
  page.figures({chart_figure(result)});
  add_columns(page, misfit_title, signals.residual, "measurement");
  if (!truth) return;
  page.figures({chart_figure(vector_chart(
      "Error, recovered - true", difference_of(signals.recovered, *truth), "sample", parts))});
}

/// What one row of pictures shows, or one group of rows for a volume.
struct View {
  Index part = 0;
  /// Unset where all the channels are shown together.
  std::optional<Index> channel;
  /// To follow a title: ", 2 of 3"
  std::string name;
};

/// Three channels are colours. Any other number are shown one by one.
std::vector<View> views_of(const Layout& layout) {
  constexpr Index most = 8;
  const Index channels = layout.channels() == 3 ? 1 : layout.channels();
  std::vector<View> views;
  for (Index i = 0; i < std::min(layout.parts * channels, most); ++i) {
    View& view = views.emplace_back(View{i / channels, {}, {}});
    if (layout.parts > 1) view.name = fmt::format(", {} of {}", view.part + 1, layout.parts);
    if (channels == 1) continue;
    view.channel = i % channels;
    view.name += fmt::format(", channel {}", i % channels);
  }
  return views;
}

void add_pictures(Page& page, const Signals& signals) {
  const Layout& layout = signals.layout;
  const std::optional<Array>& observed =
      signals.projected_back ? signals.projected_back : signals.b;
  const std::optional<Array>& truth = signals.truth;
  const Array error = truth ? difference_of(signals.recovered, *truth) : Array();
  const Index size = signals.recovered.size() / layout.parts;
  for (const View& view : views_of(layout)) {
    const auto part_of = [&](const Array& values) -> Vector<double> {
      return shown_values(values).segment(view.part * size, size);
    };
    // Three figures fill the width of the page, so a volume's slices have a row of their own.
    std::vector<std::string> figures;
    const auto show = [&](const std::string& title, const Array& values, Greys greys) {
      std::ranges::move(
          picture_figures(title + view.name + (values.is_complex() ? " (modulus)" : ""),
                          part_of(values), layout, view.channel, greys),
          std::back_inserter(figures));
    };
    if (observed) {
      show(signals.projected_back ? "Observed, projected back" : "Observed, b", *observed,
           greys_for(part_of(*observed)));
    }
    show("Recovered", signals.recovered, greys_for(part_of(truth ? *truth : signals.recovered)));
    const auto show_error = [&](const std::string& title, const Array& values) {
      const double reach = std::max(part_of(values).cwiseAbs().maxCoeff(), 1e-300);
      show(title, values, {values.is_complex() ? 0 : -reach, reach});
    };
    if (truth) show_error("Error, recovered - true", error);
    if (signals.residual && !signals.projected_back) show_error(misfit_title, *signals.residual);
    page.figures(figures);
  }
  if (signals.projected_back) add_columns(page, misfit_title, signals.residual, "measurement");
}

}  // namespace

Array difference_of(const Array& a, const Array& b) {
  if (a.is_complex() || b.is_complex())
    return Matrix<Complex>(a.matrix<Complex>() - b.matrix<Complex>());
  return Matrix<double>(a.matrix() - b.matrix());
}

void add_signal_figures(Page& page, const Signals& signals) {
  page.section("Signal");
  (signals.layout.is_picture() ? add_pictures : add_curves)(page, signals);
  add_columns(page, "Coefficients, x", signals.coefficients, "index");
}

}  // namespace sparsop::detail::report
