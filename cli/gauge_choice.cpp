#include "gauge_choice.hpp"

#include <sparsop/base/text.hpp>
#include <sparsop/operators/algebra/arrangements.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/filters/difference.hpp>
#include <sparsop/solvers/objective/gauges/nuclear_norm.hpp>
#include <sparsop/solvers/objective/gauges/one_norm.hpp>
#include <sparsop/solvers/objective/gauges/sign_restricted.hpp>
#include <sparsop/solvers/objective/gauges/sum_of_norms.hpp>

namespace sparsop::cli {
namespace {

/// What the norm is taken of: `size` entries in each of `vectors` columns.
struct Entries {
  Index size = 0;
  Index vectors = 1;
  /// The rows of them that the gauge will see, if not all.
  std::optional<Held> held{};

  Index total() const { return size * vectors; }
};

Vector<double> read_real(const std::string& path, std::optional<Index> length = std::nullopt) {
  const Array values = io::dense_form(read_input(path, {.finite = true, .length = length}).values);
  require(!values.is_complex(), "{} must hold real numbers", path);
  require(values.size() > 0, "{} holds no numbers", path);
  return values.vector();
}

/// A value for each of so many places. Those for one measurement vector serve for all.
Vector<double> read_per_entry(const std::string& path, Entries entries) {
  const Vector<double> values = read_real(path, entries.size);
  require(values.size() == entries.size || values.size() == entries.total(),
          "{} holds {} values, but {} are needed, one for each entry", path, values.size(),
          entries.size);
  Matrix<double> all(entries.size, entries.vectors);
  for (Index i = 0; i < all.size(); ++i) all(i) = values[i % values.size()];
  const Held rows = entries.held.value_or(Held{0, entries.size});
  return all.middleRows(rows.first, rows.count).reshaped();
}

std::vector<Index> read_labels(const std::string& path, Entries entries) {
  std::vector<Index> labels;
  for (const double label : read_per_entry(path, entries)) {
    require(label == std::floor(label) && std::abs(label) < 1e15,
            "{}: a group's label must be a whole number, got {}", path, label);
    labels.push_back(static_cast<Index>(label));
  }
  return labels;
}

Shape shape_for(const GaugeArguments& given, Index size) {
  if (!given.shape) detail::fail("--norm {} needs --shape ROWSxCOLS", given.norm);
  Shape shape = parse_shape(*given.shape);
  require(detail::checked_size("--shape", shape) == size,
          "--shape {} has {} entries, but there are {} unknowns", *given.shape, shape[0] * shape[1],
          size);
  return shape;
}

void refuse_unused(const GaugeArguments& given, bool shows_x) {
  const std::string& norm = given.norm;
  require(!given.groups || norm == "group", "--groups needs --norm group");
  require(!given.shape || shows_x || norm == "joint" || norm == "nuclear" || norm == "tv",
          "--shape needs --norm joint, nuclear or tv; or --op with --signal-out or --report");
  require(!given.weights || norm != "nuclear", "--norm nuclear takes no --weights");
  require(!given.signs || (norm != "nonneg" && norm != "nuclear" && norm != "tv"),
          "--norm {} takes no --signs", norm);
  require(!given.analysis || (!given.signs && norm != "nonneg"),
          "--analysis cannot be combined with --signs or --norm nonneg");
}

Gauge plain_norm(const GaugeArguments& given, Entries entries) {
  const auto group_weights = [&] {
    if (!given.weights) return Array();
    return Array(entries.held ? read_per_entry(*given.weights, {entries.size, 1, entries.held})
                              : read_real(*given.weights));
  };
  if (given.norm == "group") {
    if (!given.groups)
      detail::fail("--norm group needs --groups FILE, with a label for each entry");
    return GroupNorm(read_labels(*given.groups, entries), group_weights());
  }
  if (given.norm == "joint" || given.norm == "nuclear") {
    const bool is_shaped = given.shape || (given.norm == "nuclear" && entries.vectors == 1);
    const Shape shape =
        is_shaped ? shape_for(given, entries.total()) : Shape{entries.size, entries.vectors};
    if (given.norm == "joint") return JointNorm(shape[1], group_weights());
    return NuclearNorm(shape[0], shape[1]);
  }
  return given.weights ? Gauge(WeightedOneNorm(read_per_entry(*given.weights, entries))) : Gauge();
}

/// Of each image, after the analysis operator if there is one.
Gauge image_variation(const GaugeArguments& given, Entries entries,
                      const std::optional<Operator>& W) {
  Shape images = shape_for(given, entries.size);
  images.push_back(entries.vectors);
  const Operator differences =
      vcat(std::vector<Operator>{difference(images, 0), difference(images, 1)});
  const Array weights = given.weights ? Array(read_per_entry(*given.weights, entries)) : Array();
  return {JointNorm(2, weights), W ? product({differences, *W}) : differences, "tv", "tv"};
}

Gauge own_gauge(const GaugeArguments& given, const sparco::AnyProblem& problem, Index vectors) {
  require(!given.groups && !given.shape && !given.weights && !given.signs && !given.analysis,
          "{} has its own norm, {}; give --norm to build another", problem.info.name,
          problem.gauge.name());
  if (vectors == problem.vectors) return problem.gauge;
  const GaugeStructure& stated = problem.gauge.structure();
  return stated.listed_as == "joint" && !stated.has_signs() ? JointNorm(vectors) : problem.gauge;
}

}  // namespace

Shape parse_shape(const std::string& text) {
  const std::size_t cross = text.find_first_of("xX");
  const auto side = [&](std::string_view part) {
    const double length = detail::parse_number(part).value_or(0);
    require(
        cross != std::string::npos && length >= 1 && length < 1e15 && length == std::floor(length),
        "--shape takes two positive whole numbers, as in 64x48, got '{}'", text);
    return static_cast<Index>(length);
  };
  return {side(text.substr(0, cross)), side(text.substr(cross + 1))};
}

Gauge choose_gauge(const Arguments& arguments, const Target& target, Index vectors,
                   const std::optional<Held>& held) {
  GaugeArguments given = arguments.gauge;
  const Index unknowns = target.A.cols();
  if (const auto& problem = target.problem) {
    if (given.norm.empty() && !problem->gauge.structure().is_one_norm())
      return own_gauge(given, *problem, vectors);
    const sparco::Layout& layout = problem->layout;
    const bool is_pixels =
        layout.is_picture() && layout.parts == 1 && problem->B.structure().identity;
    if (is_pixels && !given.shape && (given.norm == "tv" || given.norm == "nuclear"))
      given.shape = fmt::format("{}x{}", layout.rows, layout.cols);
  }
  if (const auto picture = target.picture();
      picture && !given.shape && (given.norm == "tv" || given.norm == "nuclear"))
    given.shape = fmt::format("{}x{}", picture->at(0), picture->at(1));
  const bool shapes_b = target.data && target.data->is_shaped;
  refuse_unused(
      given, !target.problem && (shapes_b || arguments.solve.signal_out || arguments.solve.report));
  Entries entries{unknowns, vectors, held};
  std::optional<Operator> W;
  if (given.analysis) {
    const Operator each = parse_expression(*given.analysis, arguments.target);
    require(each.cols() == unknowns, "--analysis has {} columns, but there are {} unknowns",
            each.cols(), unknowns);
    entries.size = each.rows();
    W = vectors == 1 ? each : repeat_diag(each, vectors);
  }
  if (given.norm == "tv") return image_variation(given, entries, W);
  Gauge norm = plain_norm(given, entries);
  if (W) return analysis_norm(*W, norm);
  if (given.norm == "nonneg") return NonNegative(norm);
  if (given.signs) return SignRestricted(read_per_entry(*given.signs, entries), norm);
  return norm;
}

}  // namespace sparsop::cli
