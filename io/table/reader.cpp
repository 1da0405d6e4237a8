// Text tables. One pass surveys the rows and settles what is in doubt, and another reads them.
#include <algorithm>
#include <array>
#include <cmath>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/table/dialect.hpp>
#include <sparsop/io/table/layout.hpp>
#include <sparsop/io/table/octave.hpp>
#include <sparsop/io/text/encoding.hpp>

namespace sparsop::io::detail {
namespace {

class TableReader {
 public:
  TableReader(std::string_view text, const TableOptions& options, const Source& file)
      : options_(options),
        wanted_(file.wanted),
        layout_(find_layout(Lines(text), options, file.variable)) {}

  Array read() {
    for (Lines lines = layout_.rows; const std::optional<Line> line = lines.take_content();)
      survey(*line);
    require_no_empty_column();
    warn_of_summary_row();
    if (is_first_row_a_header()) {
      layout_.rows.take_content();
      --rows_;
    } else if (is_first_column_an_index()) {
      ++layout_.first;
    }
    const Spelling spelling = options_.decimal_mark ? Spelling{*options_.decimal_mark, true}
                                                    : marks_.verdict(layout_.delimiter);
    return is_complex_ ? numbers<Complex>(spelling) : numbers<double>(spelling);
  }

 private:
  void survey(const Line& line) {
    layout_.cells_of(line, cells_);
    check_shape(line);
    for (std::size_t j = layout_.first; j < layout_.end; ++j) {
      const Parts parts = parts_of(cells_[j]);
      is_complex_ = is_complex_ || parts.is_complex();
      marks_.observe(parts.real, line.number, j);
      marks_.observe(parts.imaginary, line.number, j);
      const bool whole = is_whole(cells_[j]);
      has_whole_below_first_row_ = has_whole_below_first_row_ || (whole && rows_ > 0);
      has_fraction_beside_first_column_ =
          has_fraction_beside_first_column_ || (!whole && j > layout_.first);
    }
    if (rows_ == 0) {
      first_line_ = line.number;
      is_first_row_numbered_ =
          is_numbered(cells_, layout_.is_chosen ? layout_.margin : layout_.first);
      first_count_ = cells_[layout_.first] == "1" ? 1 : 0;
    }
    counts_rows_ = counts_rows_ && cells_[layout_.first] == std::to_string(first_count_ + rows_);
    last_line_ = line.number;
    ++rows_;
  }

  void warn(Index line, std::string_view warning) const {
    if (wanted_.warn) wanted_.warn(fmt::format("line {} {}", line, warning));
  }

  /// Among rows with labels, a spreadsheet's total looks like one more. `cells_` is the last row.
  void warn_of_summary_row() const {
    constexpr std::array summaries{"total", "totals", "grand total", "sum", "mean", "average"};
    if (layout_.margin >= layout_.first || wanted_.length == rows_) return;
    std::string label = sparsop::detail::lower_case(cells_[layout_.margin]);
    if (label.ends_with(':')) label.pop_back();
    if (std::ranges::count(summaries, label) > 0)
      warn(last_line_, "is read as data, but may sum up the other rows; if so, put # before it");
  }

  void check_shape(const Line& line) const {
    if (cells_.size() != layout_.width) {
      const bool is_short = cells_.size() < layout_.width;
      // In a line of words, the words make a better complaint than the number of cells.
      if (std::ranges::none_of(cells_, is_number)) fail_on_cell(line.number, 0, cells_[0]);
      fail_at(line.number, std::min(cells_.size(), layout_.width),
              fmt::format("{}: the row has {} columns, but line {} has {}",
                          is_short ? "the value is missing" : "one value too many", cells_.size(),
                          first_line_, layout_.width));
    }
    for (std::size_t j = 0; j < std::min(layout_.margin, cells_.size()) && !layout_.is_chosen;
         ++j) {
      if (!cells_[j].empty()) fail_on_cell(line.number, j, cells_[j]);
    }
    if (layout_.labelled && is_number(cells_[layout_.margin])) {
      Cells other;
      layout_.cells_of(*layout_.labelled, other);
      fail_on_cell(layout_.labelled->number, layout_.margin, other[layout_.margin],
                   "; if the column holds labels, add :index=yes to the file's name");
    }
  }

  Cells heading() const {
    Cells names;
    if (layout_.header) layout_.cells_of(*layout_.header, names);
    return names;
  }

  /// Empty cells at the end of every row are no fault, unless the header names their column.
  void require_no_empty_column() const {
    Cells first_row;
    split(Lines(layout_.rows).take_content().value_or(Line()).text, layout_.delimiter, first_row);
    const std::size_t named = heading().size();
    if (named > layout_.width && named == first_row.size())
      fail_on_cell(first_line_, layout_.width, "");
  }

  /// pandas heads its columns 0, 1, 2 and so on, and writes no float without a decimal mark.
  bool is_first_row_a_header() const {
    if (options_.has_header || options_.skipped_lines > 0 || layout_.header || rows_ < 2 ||
        !is_first_row_numbered_ || wanted_.length == rows_)
      return false;
    if (has_whole_below_first_row_) {
      warn(first_line_,
           "is read as numbers, but may be the header that pandas writes; add :header=yes or "
           ":header=no to the file's name");
      return false;
    }
    const auto cols = static_cast<Index>(layout_.width - layout_.margin);
    constexpr Index convincing = 4;
    if (wanted_.length == rows_ - 1 || (rows_ == 2 && wanted_.length == cols) || cols >= convincing)
      return true;
    if (wanted_.length) return false;  // It fits in neither way, which the caller will say.
    fail_at(first_line_, layout_.first,
            "this row holds numbers, or the names of pandas's columns; add :header=no or "
            ":header=yes to the file's name");
  }

  bool is_first_column_an_index() const {
    if (options_.has_index || layout_.is_chosen || layout_.first > layout_.margin ||
        layout_.end < layout_.first + 2)
      return false;
    const Cells names = heading();
    if (counts_rows_ && rows_ > 1 && names.size() + 1 == layout_.width)
      return true;  // As R writes.
    const std::string name =
        names.size() == layout_.width ? sparsop::detail::lower_case(names[layout_.first]) : "none";
    if (name.empty() || name == "unnamed: 0") return true;
    constexpr std::array counters{"index", "idx", "id", "row", "no", "no.", "nr", "nr.", "sample"};
    if (counts_rows_ && std::ranges::count(counters, name) > 0) return true;

    // 0, 1, 2, ... may be a column of a matrix, but is unlikely to be a measurement vector.
    const bool is_ramp = counts_rows_ && rows_ >= (has_fraction_beside_first_column_ ? 3 : 8);
    if (is_ramp && wanted_.length == rows_) return true;
    const bool is_time = wanted_.length && (name == "t" || name.starts_with("time"));
    if (!is_ramp && !is_time) {
      // Spreadsheets may save a date as a count of days.
      if (name.starts_with("date")) {
        warn(first_line_,
             "begins with a date, which is read as data; add :index=yes or :index=no to the file's "
             "name");
      }
      return false;
    }
    fail_at(first_line_, layout_.first,
            "this column holds data, or only marks the rows; add :index=no or :index=yes to the "
            "file's name");
  }

  template <Scalar T>
  Array numbers(Spelling spelling) {
    const auto cols = static_cast<Index>(layout_.end - layout_.first);
    sparsop::detail::require_memory("the table", static_cast<double>(rows_ * cols) * sizeof(T));
    Matrix<T> values(rows_, cols);
    for (Index i = 0; const std::optional<Line> line = layout_.rows.take_content(); ++i) {
      layout_.cells_of(*line, cells_);
      for (std::size_t j = layout_.first; j < layout_.end; ++j) {
        const std::optional<Complex> value = parse_cell(cells_[j], spelling);
        if (!value) fail_on_cell(line->number, j, cells_[j]);
        if (wanted_.finite) require_finite_at(line->number, j, *value);
        values(i, static_cast<Index>(j - layout_.first)) = narrowed<T>(*value);
      }
    }
    return Array::owning(std::move(values), true);
  }

  const TableOptions& options_;
  ReadOptions wanted_;
  Layout layout_;
  Cells cells_;
  MarkEvidence marks_;
  Index rows_ = 0;
  Index first_line_ = 0;
  Index last_line_ = 0;
  bool is_complex_ = false;
  bool is_first_row_numbered_ = false;
  bool has_whole_below_first_row_ = false;
  bool has_fraction_beside_first_column_ = false;
  /// The first column counts up from first_count_, which is 0 or 1.
  bool counts_rows_ = true;
  Index first_count_ = 0;
};

}  // namespace

void require_finite_at(Index line, std::size_t column, Complex value) {
  if (std::isfinite(value.real()) && std::isfinite(value.imag())) return;
  const bool is_nan = std::isnan(value.real()) || std::isnan(value.imag());
  fail_at(line, column, is_nan ? "the value is NaN" : "the value is infinite");
}

Contents decode_table(Source& file) {
  TableOptions options(file.options);
  const std::string text = plain_text(std::move(file.bytes), options.encoding);
  if (is_octave_text(text)) {
    require_one_full_matrix(text);
    options.decimal_mark = options.decimal_mark.value_or('.');
    options.has_header = options.has_header.value_or(false);
    options.has_index = options.has_index.value_or(false);
  }
  return {TableReader(text, options, file).read()};
}

}  // namespace sparsop::io::detail
