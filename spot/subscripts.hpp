// Reading, replacing and deleting parts. A subscript is ":", a list that counts from 1, or a mask.
#pragma once

#include <sparsop/base/index_list.hpp>
#include <sparsop/spot/value.hpp>

namespace sparsop::spot::detail {

/// restrict_rows and restrict_cols, as handles.
Operator rows_of(const Operator& op, IndexList rows);
Operator columns_of(const Operator& op, IndexList cols);

/// value(rows, cols)
Value subscript(const Value& value, const Value& rows, const Value& cols);

/// value(positions), counting down the columns. The result is always numbers.
Value entries_at(const Value& value, const Value& positions);
/// The entries at these positions, counted from 0, as one column.
Array picked_numbers(const Value& value, const std::vector<Index>& positions);
Index entry_count(const Value& value);

/// The value after value(rows, cols) = part.
Value with_part(const Value& value, const Value& rows, const Value& cols, const Value& part);

/// The value after value(rows, cols) = [].
Value without_part(const Value& value, const Value& rows, const Value& cols);

}  // namespace sparsop::spot::detail
