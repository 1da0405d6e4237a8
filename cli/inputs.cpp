#include "inputs.hpp"

#include "gauge_choice.hpp"
#include "printing.hpp"

namespace sparsop::cli {
namespace {

bool has_shape(const Array& values, const std::optional<std::string>& shape) {
  return shape && parse_shape(*shape) == Shape{values.rows(), values.cols()};
}

bool is_one_vector(const Array& values, bool is_picture, const std::optional<std::string>& shape) {
  return is_picture || values.rows() == 1 || has_shape(values, shape);
}

/// Without an operator, an array must be the picture that --shape describes, or pictures as
/// columns.
void require_pictures(const std::string& path, const Array& values,
                      const std::optional<std::string>& shape) {
  if (!shape) detail::fail("name a problem (see 'list problems'), or give an operator with --op");
  const Index pixels = detail::checked_size("--shape", parse_shape(*shape));
  require(
      has_shape(values, shape) || (values.rows() == 1 ? values.cols() : values.rows()) == pixels,
      "{} is {} x {}, but --shape is {}; if it is not x itself, give an operator with --op", path,
      values.rows(), values.cols(), *shape);
}

Array as_vectors(const std::string& path, Array values, bool may_be_one, Index length,
                 std::string_view expectation) {
  if (values.rows() == length && values.cols() > 0) return values;
  const std::string held = values.rows() == 1 || values.cols() == 1
                               ? fmt::format("{} entries", values.size())
                               : fmt::format("a {} x {} matrix", values.rows(), values.cols());
  require(
      may_be_one && values.size() == length, "{} holds {} but the operator has {} {}{}", path, held,
      length, expectation,
      values.size() == length ? "; to take it as one vector, by columns, solve has --shape" : "");
  return values.is_complex() ? Array(values.vector<Complex>()) : Array(values.vector());
}

std::vector<Index> read_known(const std::string& path, const Array& data, Index length) {
  const Array mask = io::dense_form(read_input(path, {.finite = true, .length = length}).values);
  const bool is_list = mask.rows() == 1 || mask.cols() == 1;
  require(
      mask.size() == length && (is_list || mask.rows() == data.rows()) && !mask.is_complex(),
      "{} is {} x {}, but --known needs a real value for each entry of the data, which is {} x {}",
      path, mask.rows(), mask.cols(), data.rows(), data.cols());
  std::vector<Index> known;
  for (Index i = 0; const double value : mask.vector()) {
    if (value > 0.5) known.push_back(i);
    ++i;
  }
  require(!known.empty(), "{} marks no entry as known, by a 1 or a white pixel", path);
  return known;
}

}  // namespace

io::Contents read_input(const std::string& path, io::ReadOptions options) {
  options.warn = print_warning;
  return io::read_file(path, options);
}

Array read_vectors(const std::string& path, Index length, std::string_view expectation,
                   const std::optional<std::string>& shape) {
  io::Contents file = read_input(path, {.finite = true, .length = length});
  Array values = io::dense_form(std::move(file.values));
  const bool may_be_one = is_one_vector(values, file.is_picture, shape);
  return as_vectors(path, std::move(values), may_be_one, length, expectation);
}

UserData read_user_data(const std::string& path, const Arguments& arguments,
                        std::optional<Index> length) {
  const std::optional<std::string>& mask = arguments.solve.known;
  io::Contents file = read_input(path, {.finite = !mask, .length = length});
  const Array values = io::dense_form(std::move(file.values));
  const std::optional<std::string>& shape = arguments.gauge.shape;
  if (!length && !mask && !file.is_picture && file.sample_rate == 0)
    require_pictures(path, values, shape);
  const bool may_be_one = is_one_vector(values, file.is_picture, shape);
  const Index rows = length.value_or(may_be_one ? values.size() : values.rows());
  UserData data{.b = as_vectors(path, values, may_be_one, rows, "rows"),
                .length = rows,
                .sample_rate = file.sample_rate};
  data.is_shaped = values.rows() > 1 && values.rows() != rows;
  if (mask) {
    const std::vector<Index>& known = data.known.emplace(read_known(*mask, values, rows));
    data.b = data.b.visit([&]<class T>(const Matrix<T>& all) {
      return Array::owning(Matrix<T>(all(known, Eigen::all)), true);
    });
    detail::require_finite("the known part of " + path, data.b);
  }
  const bool is_picture = file.is_picture || (has_shape(values, shape) && !values.is_complex());
  if (is_picture && data.b.cols() == 1) {
    data.picture = Shape{values.rows(), values.cols()};
    const Vector<double> greys = data.b.vector();
    data.is_photograph = greys.minCoeff() >= 0 && greys.maxCoeff() <= 1;
  }
  return data;
}

}  // namespace sparsop::cli
