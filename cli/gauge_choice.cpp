#include "gauge_choice.hpp"

#include <sparsop/base/text.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/operators/filters/difference.hpp>
#include <sparsop/solvers/objective/gauges/factories.hpp>
#include <sparsop/solvers/objective/gauges/one_norm.hpp>
#include <sparsop/solvers/objective/gauges/sum_of_norms.hpp>

#include "norm_options.hpp"

namespace sparsop::cli {
namespace {

namespace factory = detail::factory;

/// What the norm is taken of: `size` entries in each of `vectors` columns.
struct Entries {
  Index size = 0;
  Index vectors = 1;
  /// The rows that this rank holds, if not all.
  std::optional<Held> held{};

  Index total() const { return size * vectors; }
};

Vector<double> read_real(const std::string& path, std::optional<Index> length = std::nullopt) {
  const Array values = io::dense_form(read_input(path, {.finite = true, .length = length}).values);
  require(!values.is_complex(), "{} must hold real numbers", path);
  require(values.size() > 0, "{} holds no numbers", path);
  return values.vector();
}

/// A value for each entry. The values for one measurement vector serve for all.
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

/// The unknowns as one matrix: by --shape, or else with a column for each measurement vector.
Shape matrix_shape(const GaugeArguments& given, Entries entries, bool needs_shape) {
  return given.shape || needs_shape ? shape_for(given, entries.total())
                                    : Shape{entries.size, entries.vectors};
}

/// Of each measurement vector's image, after the analysis operator if there is one.
Operator image_gradient(const GaugeArguments& given, Entries entries,
                        const std::optional<Operator>& W) {
  Shape images = shape_for(given, entries.size);
  images.push_back(entries.vectors);
  const Operator differences =
      vcat(std::vector<Operator>{difference(images, 0), difference(images, 1)});
  return W ? product({differences, *W}) : differences;
}

Array read_weights(const std::string& path, factory::Kind kind, Entries entries) {
  if (kind == factory::Kind::per_entry) return read_per_entry(path, entries);
  return entries.held ? read_per_entry(path, {entries.size, 1, entries.held}) : read_real(path);
}

/// The values of --norm-option, each read as its parameter's kind.
factory::NamedArguments norm_settings(const GaugeArguments& given,
                                      const factory::GaugeEntry& entry) {
  using enum factory::Kind;
  const ParameterReader reader(fmt::format("--norm {}", entry.option.word), norm_parameters(entry),
                               parse_pairs("--norm-option", given.options));
  factory::NamedArguments settings;
  for (const auto& [name, value] : reader.values()) {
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
                 const GaugeArguments& given, Entries entries, const std::optional<Operator>& W) {
  if (entry.takes("labels")) {
    if (!given.groups)
      detail::fail("--norm {} needs --groups FILE, with a label for each entry", given.norm);
    arguments["labels"] = read_labels(*given.groups, entries);
  }
  if (entry.takes("cols")) arguments.emplace("cols", matrix_shape(given, entries, false)[1]);
  if (entry.takes("shape")) arguments["shape"] = matrix_shape(given, entries, entries.vectors == 1);
  if (entry.takes("gradient")) arguments["gradient"] = image_gradient(given, entries, W);
  if (entry.takes("axes")) arguments["axes"] = Index{2};
  if (entry.takes("norm")) {
    arguments["norm"] = factory::gauge_argument(
        build_norm(factory::gauge_entry("one_norm"), {}, given, entries, std::nullopt));
  } else if (given.weights) {
    arguments["weights"] = read_weights(*given.weights, entry.parameter("weights")->kind, entries);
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
    if (is_pixels && !given.shape && is_norm_of_images(given))
      given.shape = fmt::format("{}x{}", layout.rows, layout.cols);
  }
  if (const auto picture = target.picture(); picture && !given.shape && is_norm_of_images(given))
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
  const factory::GaugeEntry& entry = norm_entry(given);
  Gauge norm = build_norm(entry, norm_settings(given, entry), given, entries, W);
  if (!given.signs) return norm;
  return factory::gauge_entry("sign_restricted")
      .build({{"signs", Array(read_per_entry(*given.signs, entries))},
              {"norm", factory::gauge_argument(norm)}});
}

}  // namespace sparsop::cli
