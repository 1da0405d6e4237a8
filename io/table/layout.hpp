// Finding where the numbers of a table stand among its title, header, margin and labels.
#pragma once

#include <sparsop/io/table/options.hpp>
#include <sparsop/io/text/lines.hpp>

namespace sparsop::io::detail {

struct Layout {
  char delimiter = ',';
  /// The text, positioned at the first row of numbers.
  Lines rows;
  /// The line above the first row of numbers, if there is one.
  std::optional<Line> header{};
  /// Empty columns on the left.
  std::size_t margin = 0;
  /// The numbers are in the columns from `first` to before `end`.
  std::size_t first = 0;
  std::size_t end = 0;
  /// The cells of a row, without empty ones at its end unless one column was chosen.
  std::size_t width = 0;
  bool is_chosen = false;
  /// A row that begins with a word, if all rows seem to.
  std::optional<Line> labelled{};

  /// Splits a line into the cells of a row.
  void cells_of(const Line& line, Cells& cells) const;
};

/// `column` is empty, or the name or number of the only one that is wanted.
Layout find_layout(Lines lines, const TableOptions& options, std::string_view column);

/// Whether the cells from `first` on are 0, 1, 2 and so on, as pandas names columns.
bool is_numbered(const Cells& cells, std::size_t first);

[[noreturn]] void fail_on_cell(Index line, std::size_t column, std::string_view cell,
                               std::string_view advice = {});

}  // namespace sparsop::io::detail
