#include <algorithm>
#include <numeric>

#include <sparsop/operators/derived/indexing.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/spot/subscripts.hpp>

namespace sparsop::spot::detail {
namespace {

Matrix<Complex> picked_entries(const Array& numbers, const std::vector<Index>& positions) {
  Matrix<Complex> entries(positions.size(), 1);
  numbers.visit([&](const auto& all) {
    std::ranges::transform(positions, entries.data(),
                           [&](Index position) { return all(position); });
  });
  return entries;
}

/// Takes a product for each column that is read.
Matrix<Complex> picked_entries(const Operator& op, const std::vector<Index>& positions) {
  std::vector<std::size_t> order(positions.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t k) { return positions[k]; });
  Matrix<Complex> entries(positions.size(), 1);
  Vector<Complex> column;
  Index loaded = -1;
  for (const std::size_t k : order) {
    const Index j = positions[k] / op.rows();
    if (j != std::exchange(loaded, j))
      column = op * Vector<Complex>(Vector<Complex>::Unit(op.cols(), j));
    entries(static_cast<Index>(k)) = column[positions[k] % op.rows()];
  }
  return entries;
}

/// The number of rows of value(positions), by MATLAB's rules.
Index picked_rows(const Value& value, const Value& positions, Index count) {
  if (positions.is_colon()) return count;
  const auto is_vector = [](const Value& v) { return (v.rows() == 1) != (v.cols() == 1); };
  if (value.is_numeric() && is_vector(value) && is_vector(positions))
    return value.rows() == 1 ? 1 : count;
  if (!positions.is_mask()) return positions.rows();
  return positions.rows() == 1 ? 1 : count;
}

}  // namespace

Operator rows_of(const Operator& op, IndexList rows) {
  return product({restriction(op.rows(), std::move(rows)), op});
}

Operator columns_of(const Operator& op, IndexList cols) {
  return product({op, adjoint(Operator(restriction(op.cols(), std::move(cols))))});
}

Value subscript(const Value& value, const Value& rows, const Value& cols) {
  Operator op = value.to_operator();
  if (!rows.is_colon()) op = rows_of(op, rows.indices("row index", op.rows()));
  if (!cols.is_colon()) op = columns_of(op, cols.indices("column index", op.cols()));
  return Value::of(op, value.is_numeric(), value.is_mask());
}

Index entry_count(const Value& value) {
  return sparsop::detail::checked_product("subscript", value.rows(), value.cols());
}

Array picked_numbers(const Value& value, const std::vector<Index>& positions) {
  const Array* numbers = value.computed();
  if (numbers == nullptr && value.to_operator().structure().real_linear) {
    sparsop::detail::fail("{} is linear only over the reals, so it has no entries",
                          value.description());
  }
  const Matrix<Complex> entries = numbers != nullptr
                                      ? picked_entries(*numbers, positions)
                                      : picked_entries(value.to_operator(), positions);
  if (value.is_mask()) return entries.real().array() != 0.0;
  return value.is_complex() ? Array(entries) : Array(entries.real());
}

Value entries_at(const Value& value, const Value& positions) {
  Array entries = picked_numbers(value, positions.indices("index", entry_count(value)));
  if (positions.is_volume() && !positions.is_mask())
    return Value(std::move(entries).reshaped(positions.shape()));
  const Index count = entries.size();
  const Index rows = picked_rows(value, positions, count);
  return Value(std::move(entries).reshaped({rows, rows == 0 ? 1 : count / rows}));
}

Value with_part(const Value& value, const Value& rows, const Value& cols, const Value& part) {
  const Operator op = sparsop::detail::replaced(
      value.to_operator(), rows.indices("row index", value.rows(), true),
      cols.indices("column index", value.cols(), true), part.to_operator());
  return Value::of(op, value.is_numeric() && part.is_numeric(), value.is_mask() && part.is_mask());
}

Value without_part(const Value& value, const Value& rows, const Value& cols) {
  using sparsop::detail::complement;
  const IndexList kept_rows =
      complement("delete", rows.indices("row index", value.rows()), value.rows());
  const IndexList kept_cols =
      complement("delete", cols.indices("column index", value.cols()), value.cols());
  Operator op = value.to_operator();
  if (kept_rows.size() == 0 && kept_cols.size() == 0) {
    op = zeros(0);
  } else if (kept_cols.size() == 0) {
    op = rows_of(op, kept_rows);
  } else if (kept_rows.size() == 0) {
    op = columns_of(op, kept_cols);
  } else {
    require(kept_rows.size() == op.rows() && kept_cols.size() == op.cols(),
            "only whole rows or whole columns can be deleted, so one subscript must be ':'");
  }
  return Value::of(op, value.is_numeric(), value.is_mask());
}

}  // namespace sparsop::spot::detail
