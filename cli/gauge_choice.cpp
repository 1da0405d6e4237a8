#include "gauge_choice.hpp"

#include <sparsop/base/text.hpp>
#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/operators/filters/difference.hpp>
#include <sparsop/solvers/objective/gauges/factories.hpp>
#include <sparsop/solvers/objective/gauges/one_norm.hpp>
#include <sparsop/solvers/objective/gauges/sum_of_norms.hpp>

#include "norm_options.hpp"
#include "unknowns.hpp"

namespace sparsop::cli {
namespace {

namespace factory = detail::factory;

/// What the norm is taken of: an array for each of `vectors` measurement vectors.
struct Entries {
  report::Layout layout;
  Index vectors = 1;
  /// The rows that this rank holds, if not all.
  std::optional<Held> held{};

  Index size() const { return size_of(layout.shape); }
  Index total() const { return size() * vectors; }
  /// One entry for all the channels of a pixel.
  Entries pixels() const {
    if (!layout.channel_axis) return *this;
    return {{without_axis(layout.shape, *layout.channel_axis)}, vectors, held};
  }
};

Array read_real(const std::string& path, const io::ReadOptions& options = {.finite = true}) {
  Array values = io::dense_form(read_input(path, options).values);
  require(!values.is_complex(), "{} must hold real numbers", path);
  require(values.size() > 0, "{} holds no numbers", path);
  return values;
}

/// An array of the right size and another shape is an error, but a matrix only gets a warning.
void compare_shapes(const std::string& path, const Shape& found, const Shape& wanted) {
  if (is_list(found) || is_list(wanted) || is_alike(found, wanted)) return;
  const std::string clash = fmt::format("{} is {}, but the norm is of an array of {}", path,
                                        detail::shape_text(found), detail::shape_text(wanted));
  require(found.size() == 2 && wanted.size() == 2, "{}", clash);
  print_warning(clash + "; it is taken by columns");
}

/// A value for each entry. The values for one measurement vector, or one channel, serve for all.
Vector<double> read_per_entry(const std::string& path, const Entries& entries, bool finite = true) {
  const report::Layout& layout = entries.layout;
  const Index size = entries.size();
  const Array file = read_real(
      path, {.finite = finite, .length = size, .colour = layout.channel_axis.has_value()});
  const bool is_one_channel = file.size() != size && file.size() == entries.pixels().size();
  require(file.size() == size || file.size() == entries.total() || is_one_channel,
          "{} holds {} values{}, but {}{} are needed, one for each entry", path, file.size(),
          is_list(file.shape()) ? "" : " (" + detail::shape_text(file.shape()) + ")", size,
          is_list(layout.shape) ? "" : " (" + detail::shape_text(layout.shape) + ")");
  if (file.size() <= size) {
    compare_shapes(path, file.shape(),
                   is_one_channel ? entries.pixels().layout.shape : layout.shape);
  }

  Matrix<double> values = file.vector();
  if (is_one_channel && layout.channel_axis) {
    const detail::Axis channels = detail::axis_of(path, layout.shape, *layout.channel_axis);
    values.resize(channels.inner, channels.outer);
    values = values.replicate(channels.length_in, 1).eval();
  }
  Matrix<double> all(size, entries.vectors);
  for (Index i = 0; i < all.size(); ++i) all(i) = values(i % values.size());
  const Held rows = entries.held.value_or(Held{0, size});
  return all.middleRows(rows.first, rows.count).reshaped();
}

std::vector<Index> read_labels(const std::string& path, const Entries& entries) {
  std::vector<Index> labels;
  for (const double label : read_per_entry(path, entries)) {
    require(label == std::floor(label) && std::abs(label) < 1e15,
            "{}: a group's label must be a whole number, got {}", path, label);
    labels.push_back(static_cast<Index>(label));
  }
  return labels;
}

/// The shape of one vector's entries, for a norm that needs it.
const Shape& image_shape(const GaugeArguments& given, const Entries& entries) {
  const Shape& shape = entries.layout.shape;
  const Shape stated = given_shape(given);
  require(given.shape || shape.size() > 1, "--norm {} needs --shape, as in 64x48", given.norm);
  if (given.shape && shape != stated && entries.pixels().layout.shape != stated)
    refuse_shape(given, entries.size());
  return shape;
}

/// The unknowns as one array: by --shape, or else with a column for each measurement vector or
/// channel.
Shape matrix_shape(const GaugeArguments& given, const Entries& entries, bool needs_shape) {
  if (entries.vectors > 1) {
    if (!given.shape) return {entries.size(), entries.vectors};
    if (size_of(given_shape(given)) != entries.total()) refuse_shape(given, entries.total());
    return given_shape(given);
  }
  if (given.shape || needs_shape) return image_shape(given, entries);
  return {entries.pixels().size(), entries.layout.channels()};
}

/// The gradient of each measurement vector's image, after the analysis operator if there is one,
/// with the number of its axes and the axis of the channels that share a length.
void add_gradient(factory::NamedArguments& arguments, const GaugeArguments& given,
                  const Entries& entries, const std::optional<Operator>& W) {
  const Shape& shape = image_shape(given, entries);
  const std::optional<Index> channel_axis = entries.layout.channel_axis;
  Axes axes = detail::chosen_axes("tv", shape, {});
  std::erase(axes, channel_axis);
  if (const auto chosen = norm_option(given, "axes")) axes = parse_axes("axes", *chosen, shape);
  if (channel_axis && norm_option(given, "channel_axis") != "none") {
    require(std::ranges::count(axes, *channel_axis) == 0,
            "--norm-option axes: axis {} holds the channels; for differences along it, add "
            "--norm-option channel_axis=none",
            *channel_axis);
    arguments["channel_axis"] = *channel_axis;
  }
  const Operator differences = gradient(
      entries.vectors > 1 ? with_last_axis(shape, entries.vectors) : shape, {.axes = axes});
  arguments["gradient"] = W ? product({differences, *W}) : differences;
  arguments["axes"] = std::ssize(axes);
}

Array read_weights(const std::string& path, factory::Kind kind, const Entries& entries) {
  if (kind == factory::Kind::per_entry) return read_per_entry(path, entries);
  if (entries.held) return read_per_entry(path, {entries.layout, 1, entries.held});
  return read_real(path).vector();
}

/// The values of --norm-option, each read as its parameter's kind.
factory::NamedArguments norm_settings(const GaugeArguments& given,
                                      const factory::GaugeEntry& entry) {
  using enum factory::Kind;
  const ParameterReader reader(fmt::format("--norm {}", entry.option.word), norm_parameters(entry),
                               parse_pairs("--norm-option", given.options));
  factory::NamedArguments settings;
  for (const auto& [name, value] : reader.values()) {
    if (name == "axes" || name == "channel_axis") continue;  // They go with the gradient.
    const factory::Kind kind = entry.parameter(name)->kind;
    if (kind == integer) settings[name] = reader.integer(name, 0);
    if (kind == real) settings[name] = reader.number(name, std::numeric_limits<double>::lowest());
    if (kind == flag) settings[name] = reader.choice(name, {"false", "true"}) == 1;
    if (kind == word) settings[name] = value.text();
  }
  return settings;
}

/// The entry's gauge of Wx, or of x if there is no W.
Gauge build_norm(const factory::GaugeEntry& entry, factory::NamedArguments arguments,
                 const GaugeArguments& given, const Entries& entries,
                 const std::optional<Operator>& W) {
  if (entry.takes("labels")) {
    if (!given.groups)
      detail::fail("--norm {} needs --groups FILE, with a label for each entry", given.norm);
    arguments["labels"] = read_labels(*given.groups, entries);
  }
  if (entry.takes("cols")) {
    const Shape shape = matrix_shape(given, entries, false);
    arguments.emplace("cols", shape.size() > 1 ? shape.back() : 1);
  }
  if (entry.takes("shape")) arguments["shape"] = matrix_shape(given, entries, true);
  if (entry.takes("gradient")) add_gradient(arguments, given, entries, W);
  if (entry.takes("norm")) {
    // W goes inside, so that the signs are those of x.
    arguments["norm"] = factory::gauge_argument(
        build_norm(factory::gauge_entry("one_norm"), {}, given, entries, W));
    return entry.build(std::move(arguments));
  }
  if (given.weights) {
    arguments["weights"] =
        read_weights(*given.weights, entry.parameter("weights")->kind,
                     arguments.contains("channel_axis") ? entries.pixels() : entries);
  }
  const Gauge norm = entry.build(std::move(arguments));
  return W && !entry.takes("gradient") ? analysis_norm(*W, norm) : norm;
}

Gauge own_gauge(const GaugeArguments& given, const sparco::AnyProblem& problem, Index vectors) {
  require(!given.groups && !given.shape && !given.weights && !given.signs && !given.analysis &&
              given.options.empty(),
          "{} has its own norm, {}; give --norm to build another", problem.info.name,
          problem.gauge.name());
  if (vectors == problem.vectors) return problem.gauge;
  const GaugeStructure& stated = problem.gauge.structure();
  return stated.listed_as == "joint" && !stated.has_signs() ? JointNorm(vectors) : problem.gauge;
}

/// That of --shape, or else that of x, or else the operator's.
Shape shape_of_analysis(const Arguments& arguments, const Target& target, const Operator& W) {
  if (const std::optional<Shape> given = fitting_shape(arguments, target, W.rows())) return *given;
  const Shape shape = shape_of_x(arguments, target);
  return shape.size() > 1 && W.rows() == W.cols() ? shape : W.output_shape();
}

Entries entries_of_x(const Arguments& arguments, const Target& target, Index vectors) {
  return {layout_of(shape_of_x(arguments, target), arguments, target), vectors};
}

}  // namespace

Gauge choose_gauge(const Arguments& arguments, const Target& target, Index vectors,
                   const std::optional<Held>& held) {
  const GaugeArguments& given = arguments.gauge;
  const auto& problem = target.problem;
  if (problem && given.norm.empty() && !problem->gauge.structure().is_one_norm())
    return own_gauge(given, *problem, vectors);
  const bool shapes_b = target.data && !target.data->shape.empty();
  refuse_unused(given,
                !problem && (shapes_b || arguments.solve.signal_out || arguments.solve.report));
  const factory::GaugeEntry& entry = norm_entry(given);
  factory::NamedArguments settings = norm_settings(given, entry);
  Shape shape = shape_of_x(arguments, target);
  std::optional<Operator> W;
  if (given.analysis) {
    const Operator each = parse_operator_on_x(*given.analysis, arguments.target, target);
    require(each.cols() == target.A.cols(),
            "--analysis has {} columns{}, but there are {} unknowns{}", each.cols(),
            detail::shape_note(each.domain()), target.A.cols(),
            detail::shape_note(Space::shaped(shape)));
    shape = shape_of_analysis(arguments, target, each);
    W = vectors == 1 ? each : repeat_diag(each, vectors);
  }
  const Entries entries{layout_of(shape, arguments, target), vectors, held};
  Gauge norm = build_norm(entry, std::move(settings), given, entries, W);
  if (!given.signs) return norm;
  return factory::gauge_entry("sign_restricted")
      .build({{"signs", Array(read_per_entry(
                            *given.signs, W ? entries_of_x(arguments, target, vectors) : entries))},
              {"norm", factory::gauge_argument(norm)}});
}

const std::optional<Operator>& analysis_of(const Gauge& gauge) {
  const std::shared_ptr<const Gauge>& norm = gauge.structure().without_signs;
  return norm ? norm->analysis() : gauge.analysis();
}

Array read_bounds(const std::string& path, const Arguments& arguments, const Target& target,
                  Index vectors) {
  return read_per_entry(path, entries_of_x(arguments, target, vectors), false);
}

}  // namespace sparsop::cli
