#include <algorithm>
#include <limits>
#include <span>

#include <sparsop/base/error.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/io/table/dialect.hpp>
#include <sparsop/io/table/layout.hpp>

namespace sparsop::io::detail {
namespace {

bool is_word(std::string_view cell) { return !is_number(cell) && !is_missing(cell); }

/// Excel takes the delimiter from a first line such as "sep=;".
void take_declared_delimiter(Lines& lines, TableOptions& options) {
  Lines after = lines;
  std::string_view first = after.take().text;
  if (first.starts_with('"') && first.ends_with("\"") && first.size() == 7)
    first = first.substr(1, 5);
  if (!first.starts_with("sep=") || first.size() != 5) return;
  options.delimiter = options.delimiter.value_or(first.back());
  lines = after;
}

void find_margin_and_labels(Layout& layout, const std::vector<Line>& sample,
                            const TableOptions& options) {
  Cells cells;
  Lines all = layout.rows;
  Index numeric_rows = 0;
  layout.margin = std::numeric_limits<std::size_t>::max();
  while (const std::optional<Line> line = layout.margin > 0 ? all.take_content() : std::nullopt) {
    layout.cells_of(*line, cells);
    if (std::ranges::none_of(cells, is_number)) continue;
    ++numeric_rows;
    const std::size_t empty =
        std::ranges::find_if_not(cells, &std::string_view::empty) - cells.begin();
    layout.margin = std::min(layout.margin, empty);
  }
  if (numeric_rows < 2) layout.margin = 0;
  const bool has_labels = std::ranges::all_of(sample, [&](const Line& line) {
    layout.cells_of(line, cells);
    return cells.size() > layout.margin + 1 && is_word(cells[layout.margin]);
  });
  if (has_labels && !options.has_index) layout.labelled = sample.front();
  layout.first = layout.margin + (options.has_index.value_or(has_labels) ? 1 : 0);
}

std::size_t column_named(const Layout& layout, std::string_view name) {
  Cells cells;
  std::vector<std::string> known;
  Lines lines = layout.rows;
  for (std::optional<Line> line = layout.header ? layout.header : lines.take_content(); line;
       line = lines.take_content()) {
    layout.cells_of(*line, cells);
    const auto count = std::ranges::count(cells, name);
    require(count <= 1, "line {} has {} columns named '{}'", line->number, count, name);
    // R gives the column of row names no heading.
    const std::size_t unnamed = cells.size() + 1 == layout.width ? 1 : 0;
    if (count == 1) return unnamed + (std::ranges::find(cells, name) - cells.begin());
    if (cells.size() + unnamed == layout.width && known.empty() &&
        std::ranges::none_of(cells, is_number))
      known.assign(cells.begin(), cells.end());
  }
  sparsop::detail::fail_unknown("column", name, known);
}

void choose_column(Layout& layout, std::string_view column) {
  if (is_whole(column)) {
    const double number = parse_real(column).value_or(0);
    require(number >= 1 && number <= static_cast<double>(layout.width),
            "there is no column {}; they count from 1 to {}", column, layout.width);
    layout.first = static_cast<std::size_t>(number) - 1;
  } else {
    layout.first = column_named(layout, column);
  }
  layout.labelled.reset();
}

/// The cells that should be numbers.
std::span<const std::string_view> values_in(const Layout& layout, const Cells& cells) {
  const auto rest = std::span(cells).subspan(std::min(layout.first, cells.size()));
  return layout.is_chosen && !rest.empty() ? rest.first(1) : rest;
}

bool is_row_of_numbers(const Layout& layout, const Cells& cells) {
  const auto values = values_in(layout, cells);
  return !values.empty() && std::ranges::all_of(values, is_number) &&
         !cells[std::min(layout.margin, layout.first)].empty() &&
         (!layout.is_chosen || cells.size() == layout.width);
}

/// Whether a line above the numbers may be a row of them with a fault, and not a heading.
bool is_damaged_row(const Layout& layout, const Cells& cells) {
  const auto values = values_in(layout, cells);
  if (values.empty()) return false;
  if (!layout.is_chosen && layout.first == layout.margin && is_number(values[0])) return true;
  return cells.size() == layout.width &&
         (std::ranges::any_of(values, resembles_number) || std::ranges::all_of(values, is_missing));
}

/// pandas leaves the corner above its index empty, and may name the columns by numbers.
bool heads_an_index(const Layout& layout, const Cells& header) {
  if (header.size() != layout.width || layout.width < layout.margin + 2) return false;
  const std::string_view corner = header[layout.margin];
  const bool is_by_pandas = is_numbered(header, layout.margin + 1);
  if (!corner.empty()) return is_by_pandas && is_word(corner) && !resembles_number(corner);
  if (layout.first > layout.margin) return true;
  Lines lines = layout.rows;
  Cells cells;
  constexpr Index convincing = 3;
  for (Index count = 0; count < convincing; ++count) {
    const std::optional<Line> line = lines.take_content();
    if (!line) return is_by_pandas && count > 0;
    layout.cells_of(*line, cells);
    if (cells.size() <= layout.margin || !is_whole(cells[layout.margin])) return false;
    if (!is_by_pandas && cells[layout.margin] != std::to_string(count)) return false;
  }
  return true;
}

[[noreturn]] void fail_on_damaged_row(const Layout& layout, const Line& line) {
  Cells cells;
  layout.cells_of(line, cells);
  const auto values = values_in(layout, cells);
  const auto fault = std::ranges::find_if_not(values, is_number);
  const std::size_t column =
      fault == values.end() ? layout.margin : layout.first + (fault - values.begin());
  fail_on_cell(
      line.number, column, cells.at(column),
      fmt::format("; if the line is a heading, add :skip={} to the file's name{}", line.number,
                  layout.width > 1 && !layout.is_chosen ? ", or pick a column, as in :2" : ""));
}

/// Moves on to the first row of numbers.
void pass_headings(Layout& layout) {
  Cells cells;
  std::optional<Line> damaged;
  for (Lines next = layout.rows; const std::optional<Line> line = next.take_content();) {
    layout.cells_of(*line, cells);
    if (is_row_of_numbers(layout, cells)) break;
    layout.rows = next;
    layout.header = line;
    if (!is_damaged_row(layout, cells) || heads_an_index(layout, cells)) {
      damaged.reset();
    } else if (!damaged) {
      damaged = line;
    }
  }
  if (damaged) fail_on_damaged_row(layout, *damaged);
}

}  // namespace

void Layout::cells_of(const Line& line, Cells& cells) const {
  split(line.text, delimiter, cells);
  while (!is_chosen && cells.size() > 1 && cells.back().empty()) cells.pop_back();
}

Layout find_layout(Lines lines, const TableOptions& options, std::string_view column) {
  TableOptions known = options;
  if (options.skipped_lines == 0) take_declared_delimiter(lines, known);
  for (Index i = 0; i < options.skipped_lines && !lines.has_ended(); ++i) lines.take();
  const std::optional<Line> header =
      options.has_header == true ? lines.take_content() : std::nullopt;
  const std::vector<Line> sample = last_rows(lines);
  require(!sample.empty(), "the file holds no numbers");

  Layout layout{.delimiter = find_delimiter(lines, sample, known, header),
                .rows = lines,
                .header = header,
                .is_chosen = !column.empty()};
  Cells cells;
  layout.cells_of(sample.front(), cells);
  layout.width = cells.size();
  find_margin_and_labels(layout, sample, options);
  if (layout.is_chosen) choose_column(layout, column);
  if (options.has_header != false) pass_headings(layout);

  const std::optional<Line> first_row = Lines(layout.rows).take_content();
  if (!first_row) {
    sparsop::detail::fail("the file holds no numbers: line {} is {}", sample.back().number,
                          quoted_cell(sample.back().text));
  }
  layout.cells_of(*first_row, cells);
  layout.width = cells.size();
  layout.end = layout.is_chosen ? layout.first + 1 : layout.width;
  if (layout.first >= layout.width) fail_on_cell(first_row->number, layout.first, "");
  return layout;
}

bool is_numbered(const Cells& cells, std::size_t first) {
  for (std::size_t j = first; j < cells.size(); ++j) {
    if (cells[j] != std::to_string(j - first)) return false;
  }
  return first < cells.size();
}

void fail_on_cell(Index line, std::size_t column, std::string_view cell, std::string_view advice) {
  if (cell.empty()) fail_at(line, column, fmt::format("the value is missing{}", advice));
  fail_at(line, column,
          fmt::format("{} is {}{}", quoted_cell(cell),
                      is_missing(cell) ? "a missing value" : "not a number", advice));
}

}  // namespace sparsop::io::detail
