#include <algorithm>
#include <cmath>

#include <sparsop/base/array.hpp>
#include <sparsop/base/lazy.hpp>

namespace sparsop {
namespace {

/// "entry 3", "row 3, column 4" or "index (3, 4, 5)"
std::string place_text(const Shape& shape, Index entry) {
  if (shape.size() == 1 || (shape.size() == 2 && shape[1] == 1))
    return fmt::format("entry {}", entry);
  if (shape.size() == 2)
    return fmt::format("row {}, column {}", entry % shape[0], entry / shape[0]);
  std::string indices;
  for (const Index length : shape) {
    indices += (indices.empty() ? "" : ", ") + std::to_string(entry % length);
    entry /= length;
  }
  return "index (" + indices + ")";
}

template <class T>
void require_finite_in(std::string_view what, InBlock<T> values, const Array* array = nullptr) {
  for (Index j = 0; j < values.cols; ++j) {
    for (Index i = 0; i < values.rows; ++i) {
      const Complex entry = values.col(j)[i];
      if (std::isfinite(entry.real()) && std::isfinite(entry.imag())) continue;
      const Shape shape = array != nullptr ? array->shape() : Shape{values.rows, values.cols};
      const bool is_nan = std::isnan(entry.real()) || std::isnan(entry.imag());
      detail::fail("{} holds {} at {} (counting from 0)", what,
                   is_nan ? "NaN" : "an infinite value", place_text(shape, i + (j * values.rows)));
    }
  }
}

template <class T, class Stored>
void convert_entries(const Matrix<Stored>& values, const Shape& shape, T* converted) {
  if constexpr (ComplexScalar<Stored> && RealScalar<T>) {
    detail::fail("a complex {} array was given where a real one is needed",
                 detail::shape_text(shape.size() == 1 ? Shape{shape[0], 1} : shape));
  } else {
    Out<T>(converted, values.size()) = In<Stored>(values.data(), values.size()).template cast<T>();
  }
}

}  // namespace

struct Array::Widened : detail::Lazy<std::variant<Matrix<double>, Matrix<Complex>>> {};

template <class T>
Array Array::owning(Matrix<T>&& values, bool is_flat) {
  Array array;
  if (is_flat && values.cols() == 1) array.shape_ = {values.rows()};
  array.values_ = std::move(values);
  if (array.is_single()) array.widened_ = std::make_shared<const Widened>();
  return array;
}

Shape Array::shape() const { return shape_.empty() ? Shape{rows(), cols()} : shape_; }

Index Array::rows() const {
  return visit_stored([](const auto& values) { return values.rows(); });
}

Index Array::cols() const {
  return visit_stored([](const auto& values) { return values.cols(); });
}

Array Array::reshaped(Shape shape) && {
  if (detail::entry_count("reshape", shape) != size()) {
    detail::fail("reshape: an array of {} does not fill the shape {}",
                 detail::shape_text(this->shape()), detail::shape_text(shape));
  }
  Index columns = 1;
  for (std::size_t axis = 1; axis < shape.size(); ++axis)
    columns = detail::checked_product("reshape", columns, shape[axis]);
  // Eigen keeps the entries where their number stays the same.
  std::visit([&](auto& values) { values.resize(shape[0], columns); }, values_);
  shape_ = shape.size() == 2 ? Shape() : std::move(shape);
  if (is_single()) widened_ = std::make_shared<const Widened>();
  return std::move(*this);
}

Array Array::transposed(const Axes& order) const {
  const Shape old_shape = shape();
  Axes axes = detail::chosen_axes("transpose", old_shape, order);
  if (order.empty()) std::ranges::reverse(axes);
  require(axes.size() == old_shape.size(), "transpose: the order lists {} of the {} axes",
          axes.size(), old_shape.size());
  Shape new_shape;
  std::vector<Index> strides;
  for (const Index axis : axes) {
    new_shape.push_back(old_shape[axis]);
    strides.push_back(size() == 0 ? 0 : detail::axis_of("transpose", old_shape, axis).inner);
  }
  Array copy = visit_stored([&]<class T>(const Matrix<T>& values) {
    Matrix<T> entries(values.size(), 1);
    detail::gather_strided(values.data(), new_shape, strides, entries.data());
    return owning(std::move(entries));
  });
  copy.is_mask_ = is_mask_;
  return std::move(copy).reshaped(std::move(new_shape));
}

template <class T>
Matrix<T> Array::matrix() const {
  Matrix<T> copy(rows(), cols());
  visit_stored([&](const auto& values) { convert_entries(values, shape(), copy.data()); });
  return copy;
}

template <class T>
Vector<T> Array::vector() const {
  Vector<T> copy(size());
  visit_stored([&](const auto& values) { convert_entries(values, shape(), copy.data()); });
  return copy;
}

template <class T>
const Matrix<T>& Array::in_double() const {
  if (!is_single()) return std::get<Matrix<T>>(values_);
  static const Matrix<T> moved_from;
  return widened_ ? std::get<Matrix<T>>(widened_->get([&] { return matrix<T>(); })) : moved_from;
}
template const Matrix<double>& Array::in_double() const;
template const Matrix<Complex>& Array::in_double() const;

Array detail::widened(const Array& values) {
  return values.visit([](const auto& entries) { return Array(entries); }).reshaped(values.shape());
}

// The copy runs along axis 0, and the source along its axis of the shortest stride. Going along
// that axis with a few rows at a time uses whole cache lines on both sides.
template <class T>
void detail::gather_strided(const T* source, const Shape& shape, const std::vector<Index>& strides,
                            T* copy) {
  constexpr Index rows_at_once = 16;
  if (std::ranges::count(shape, 0) > 0) return;
  std::size_t fast = 0;
  for (std::size_t axis = 1; axis < shape.size(); ++axis) {
    if (shape[axis] > 1 && (fast == 0 || std::abs(strides[axis]) < std::abs(strides[fast])))
      fast = axis;
  }
  const Index rows = shape[0];
  const Index cols = fast == 0 ? 1 : shape[fast];
  const Index column_step = axis_of("transpose", shape, static_cast<Index>(fast)).inner;
  const Index planes = checked_size("transpose", shape) / rows / cols;
  for (Index plane = 0; plane < planes; ++plane) {
    const T* from = source;
    T* to = copy;
    Index rest = plane;
    Index step = rows;
    for (std::size_t axis = 1; axis < shape.size(); step *= shape[axis++]) {
      if (axis == fast) continue;
      from += rest % shape[axis] * strides[axis];
      to += rest % shape[axis] * step;
      rest /= shape[axis];
    }
    for (Index first = 0; first < rows; first += rows_at_once) {
      const Index end = std::min(first + rows_at_once, rows);
      for (Index j = 0; j < cols; ++j) {
        for (Index i = first; i < end; ++i)
          to[i + (j * column_step)] = from[(i * strides[0]) + (j * strides[fast])];
      }
    }
  }
}

template <class T>
void detail::require_finite(std::string_view what, InBlock<T> values) {
  require_finite_in(what, values);
}

void detail::require_finite(std::string_view what, const Array& values) {
  values.visit_stored([&]<class T>(const Matrix<T>& stored) {
    require_finite_in<T>(what, block_of(stored), &values);
  });
}

#define SPARSOP_INSTANTIATE(T)                                                               \
  template Array Array::owning<T>(Matrix<T>&&, bool);                                        \
  template Matrix<T> Array::matrix<T>() const;                                               \
  template Vector<T> Array::vector<T>() const;                                               \
  template void detail::gather_strided<T>(const T*, const Shape&, const std::vector<Index>&, \
                                          std::add_pointer_t<T>);                            \
  template void detail::require_finite<T>(std::string_view, InBlock<T>);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop
