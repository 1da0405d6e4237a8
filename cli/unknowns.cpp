#include "unknowns.hpp"

namespace sparsop::cli {

std::optional<Shape> fitting_shape(const Arguments& arguments, const Target& target, Index size) {
  Shape given = given_shape(arguments.gauge);
  if (given.empty()) return std::nullopt;
  if (size_of(given) == size) return given;
  const Index channels = target.channels();
  if (channels > 0 && size % channels == 0 && size_of(given) == size / channels)
    return with_last_axis(given, channels);
  return std::nullopt;
}

void refuse_shape(const GaugeArguments& given, Index unknowns) {
  detail::fail("--shape {} has {} entries, but there are {} unknowns", given.shape.value_or(""),
               size_of(given_shape(given)), unknowns);
}

Shape shape_of_x(const Arguments& arguments, const Target& target) {
  const Index size = target.A.cols();
  if (const std::optional<Shape> given = fitting_shape(arguments, target, size)) return *given;
  Shape input = target.A.input_shape();
  if (const auto& problem = target.problem) {
    const sparco::Layout& layout = problem->layout;
    const bool is_pixels =
        layout.is_picture() && layout.rows * layout.cols == size && problem->B.structure().identity;
    return is_pixels ? Shape{layout.rows, layout.cols} : input;
  }
  const std::optional<UserData>& data = target.data;
  if (!data) return input;
  return data->shape_of_result(data->is_plain_matrix && size_of(data->shape) == size ? Shape{size}
                                                                                     : input);
}

std::optional<std::string> norm_option(const GaugeArguments& given, std::string_view key) {
  const Parameters options = parse_pairs("--norm-option", given.options);
  const auto found = options.find(key);
  return found == options.end() ? std::nullopt : std::optional(found->second.text());
}

report::Layout layout_of(const Shape& shape, const Arguments& arguments, const Target& target) {
  const std::string chosen = norm_option(arguments.gauge, "channel_axis").value_or("none");
  if (chosen != "none") {
    const Axes axes = parse_axes("channel_axis", chosen, shape);
    require(axes.size() == 1 && shape.size() > 1,
            "--norm-option channel_axis takes one of several axes, got '{}' for the shape {}",
            chosen, detail::shape_text(shape));
    return {shape, axes.front()};
  }
  const bool has_channels =
      shape.size() > 1 && target.channels() > 0 && shape.back() == target.channels();
  return {shape, has_channels ? std::optional(std::ssize(shape) - 1) : std::nullopt};
}

std::optional<Array> read_start(const Arguments& arguments, const Target& target) {
  if (!arguments.solve.x0) return std::nullopt;
  return read_vectors(*arguments.solve.x0, {shape_of_x(arguments, target), "columns"}, arguments)
      .values;
}

}  // namespace sparsop::cli
