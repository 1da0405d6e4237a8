#include "inputs.hpp"

#include <sparsop/io/formats.hpp>

#include "printing.hpp"

namespace sparsop::cli {
namespace {

using detail::shape_text;

/// A file's array, with what is known of its axes.
struct ArrayFile {
  std::string path;
  Array values;
  /// The rest of what was read.
  io::Contents facts;
  /// It is a picture, or --shape describes it.
  bool is_declared = false;
  bool is_plain_matrix = false;

  Shape shape() const { return values.shape(); }
  bool is_matrix() const { return shape().size() <= 2; }
  Index channels() const { return facts.has_channels ? shape().back() : 0; }
  /// The shape of one channel.
  Shape pixels() const {
    return facts.has_channels ? without_axis(shape(), std::ssize(shape()) - 1) : shape();
  }
};

ArrayFile read_array_file(const std::string& path, const Arguments& arguments,
                          io::ReadOptions options) {
  options.colour = arguments.target.colour;
  ArrayFile file{path, {}, read_input(path, options)};
  file.values = io::dense_form(std::exchange(file.facts.values, {}));
  if (file.values.is_single()) file.values = detail::widened(file.values);
  if (options.colour && !file.facts.is_picture) file.facts.has_channels = !file.is_matrix();
  const Shape given = given_shape(arguments.gauge);
  const bool is_described = given.size() > 1 && (file.shape() == given || file.pixels() == given);
  file.is_declared = file.facts.is_picture || is_described;
  file.is_plain_matrix = file.is_declared && file.is_matrix() && !options.colour;
  return file;
}

[[noreturn]] void refuse_size(const ArrayFile& file, const Side& side) {
  const Index length = size_of(side.shape);
  const Shape shape = file.shape();
  const std::string held = is_list(shape) ? fmt::format("{} entries", file.values.size())
                                          : fmt::format("a {} {}", shape_text(shape),
                                                        file.is_matrix() ? "matrix" : "array");
  std::string_view advice;
  if (file.values.size() == length && is_list(side.shape)) {
    advice = "; to take it as one vector, by columns, solve has --shape";
  } else if (!file.is_matrix() && !file.facts.is_picture &&
             file.values.size() == length * shape.back()) {
    advice = file.facts.has_channels ? "" : "; if its last axis holds channels, give --colour";
  }
  detail::fail("{} holds {} but the operator has {} {}{}{}", file.path, held, length, side.noun,
               side.shape.size() > 1 ? " (" + shape_text(side.shape) + ")" : "", advice);
}

/// Refuses the file unless all of it, or each of its channels, is one vector for the side.
void require_one_vector(const ArrayFile& file, const Side& side) {
  const Index length = size_of(side.shape);
  const auto fits = [&](const Shape& shape) {
    return is_alike(shape, side.shape) ||
           (size_of(shape) == length &&
            (is_list(shape) || (file.is_declared && is_list(side.shape))));
  };
  if (fits(file.shape()) || fits(file.pixels())) return;
  if (!file.is_plain_matrix || file.values.size() != length) refuse_size(file, side);
  print_warning(
      fmt::format("{} is {}, but the operator's {} have the shape {}; it is taken by columns",
                  file.path, shape_text(file.shape()), side.noun, shape_text(side.shape)));
}

Vectors as_vectors(ArrayFile file, const Side& side) {
  const Shape shape = file.shape();
  const Index size = file.values.size();
  const bool is_columns =
      file.is_matrix() && file.values.rows() == size_of(side.shape) && file.values.cols() > 0;
  if (!is_columns) require_one_vector(file, side);
  const bool is_one = !is_columns || file.values.cols() == 1;
  Vectors vectors{.values = {},
                  .channels = file.channels(),
                  .is_plain_matrix = file.is_plain_matrix,
                  .header = file.facts.header};
  if (is_one && (file.is_declared || !is_list(shape) || !file.is_matrix())) vectors.shape = shape;
  vectors.values = is_columns ? std::move(file.values) : std::move(file.values).reshaped({size});
  return vectors;
}

/// Without an operator, x has this shape. Sound, and a matrix that --shape or the mask fits by its
/// columns, are several vectors.
Shape own_shape(const ArrayFile& file, const Arguments& arguments,
                const std::optional<Array>& mask) {
  const Array& values = file.values;
  if (file.is_declared) return file.shape();
  const Shape given = given_shape(arguments.gauge);
  const bool is_sound = file.facts.sample_rate > 0;
  const bool is_vector = file.is_matrix() && is_list(file.shape());
  const bool is_one_array = !file.is_matrix() || (!is_vector && !is_sound && given.empty() &&
                                                  (!mask || mask->size() == values.size()));
  if (is_one_array && (given.empty() || is_alike(given, file.shape()))) return file.shape();
  const Index rows = values.rows() == 1 ? values.cols() : values.rows();
  if (file.is_matrix() && (mask || is_sound)) return {rows};
  require(!given.empty(), "name a problem (see 'list problems'), or give an operator with --op");
  require(file.is_matrix() && rows == size_of(given),
          "{} is {}, but --shape is {}; if it is not x itself, give an operator with --op",
          file.path, shape_text(file.shape()), arguments.gauge.shape.value_or(""));
  return {rows};
}

/// A mask that was saved in colour is read in grey without a notice, unless the data has channels.
Array read_mask(const std::string& path, const ArrayFile& data, Index length) {
  std::vector<std::string> warnings;
  io::Contents file =
      io::read_file(path, {.finite = true,
                           .length = length,
                           .warn = [&](const std::string& warning) { warnings.push_back(warning); },
                           .colour = data.facts.has_channels});
  if (!file.is_picture) std::ranges::for_each(warnings, print_warning);
  Array mask = io::dense_form(std::move(file.values));
  require(!mask.is_complex(), "{} is complex, but --known needs real values", path);
  return mask;
}

/// The mask is a list, or has one of the shapes. If it fits one channel, it serves them all.
std::vector<Index> known_rows(const std::string& path, const Array& mask, const UserData& data,
                              const std::vector<Shape>& shapes) {
  const bool has_size = mask.size() == data.length || mask.size() * data.channels == data.length;
  const auto is_like_mask = [&](const Shape& shape) { return is_alike(shape, mask.shape()); };
  require(has_size && (is_list(mask.shape()) || std::ranges::any_of(shapes, is_like_mask)),
          "{} is {}, but --known needs a value for each entry of the data, which is {}", path,
          shape_text(mask.shape()), shape_text(shapes.front()));
  const Vector<double> marks = mask.vector();
  std::vector<Index> known;
  for (Index i = 0; i < data.length; ++i) {
    if (marks[i % marks.size()] > 0.5) known.push_back(i);
  }
  require(!known.empty(), "{} marks no entry as known, by a 1 or a white pixel", path);
  return known;
}

/// Whether results in this format stay flat for a plain matrix.
bool stays_flat(const std::string& path) {
  constexpr std::array extensions{".npy", ".npz", ".mat", ".mtx", ".csv", ".tsv", ".txt", ".dat"};
  return std::ranges::count(extensions, io::detail::parse_file_name(path).extension()) > 0;
}

}  // namespace

io::Contents read_input(const std::string& path, io::ReadOptions options) {
  options.warn = print_warning;
  return io::read_file(path, options);
}

Shape Vectors::shape_of_result(const Shape& other_side) const {
  return other_side.size() == 1 && !shape.empty() && size_of(shape) == other_side[0] ? shape
                                                                                     : other_side;
}

io::Output Vectors::output(const std::string& path, Array result, const Shape& result_shape) const {
  if (shape.empty() || (is_plain_matrix && stays_flat(path))) return {path, std::move(result)};
  return {path, std::move(result).reshaped(result_shape), header};
}

Vectors read_vectors(const std::string& path, const Side& side, const Arguments& arguments) {
  return as_vectors(
      read_array_file(path, arguments, {.finite = true, .length = size_of(side.shape)}), side);
}

bool holds_levels(const Array& values) {
  if (values.is_complex() || values.size() == 0) return false;
  const Vector<double> greys = values.vector();
  return greys.minCoeff() >= 0 && greys.maxCoeff() <= 1;
}

UserData read_user_data(const std::string& path, const Arguments& arguments,
                        const std::optional<Shape>& output) {
  const std::optional<std::string>& mask_path = arguments.solve.known;
  const std::optional<Index> length = output ? std::optional(size_of(*output)) : std::nullopt;
  ArrayFile file = read_array_file(path, arguments, {.finite = !mask_path, .length = length});
  std::optional<Array> mask;
  if (mask_path) {
    const bool is_one = file.is_declared || file.values.rows() == 1;
    mask = read_mask(*mask_path, file,
                     length.value_or(is_one ? file.values.size() : file.values.rows()));
  }
  const Side side{output ? *output : own_shape(file, arguments, mask), "rows"};
  std::vector<Shape> mask_shapes{file.shape(), file.pixels()};

  UserData data;
  data.sample_rate = file.facts.sample_rate;
  data.bits = file.facts.bits;
  static_cast<Vectors&>(data) = as_vectors(std::move(file), side);
  data.length = data.values.rows();
  if (mask_path && mask) {
    if (data.shape.empty()) mask_shapes = {side.shape, given_shape(arguments.gauge)};
    const std::vector<Index>& known =
        data.known.emplace(known_rows(*mask_path, *mask, data, mask_shapes));
    data.values = data.values.visit([&]<class T>(const Matrix<T>& all) {
      return Array::owning(Matrix<T>(all(known, Eigen::all)), all.cols() == 1);
    });
    detail::require_finite("the known part of " + path, data.values);
  }
  data.is_photograph = !data.shape.empty() && holds_levels(data.values);
  return data;
}

}  // namespace sparsop::cli
