#include <algorithm>
#include <deque>

#include <sparsop/io/table/dialect.hpp>

namespace sparsop::io::detail {
namespace {

/// The share of numbers among the cells, summed over the lines. It is 0 if no line is split.
double plausibility(char delimiter, const std::vector<Line>& sample) {
  double score = 0;
  bool is_used = false;
  Cells cells;
  for (const Line& line : sample) {
    constexpr std::size_t enough = 10'000;
    split(line.text.substr(0, enough), delimiter, cells);
    if (line.text.size() > enough && cells.size() > 2) cells.pop_back();
    is_used = is_used || cells.size() > 1;
    std::erase(cells, std::string_view());
    score += static_cast<double>(std::ranges::count_if(cells, is_number)) /
             std::max(static_cast<double>(cells.size()), 1.0);
  }
  return is_used ? score : 0;
}

char likeliest_delimiter(const std::vector<Line>& sample) {
  // Semicolons and bars have no other use, while commas may be decimal marks and blanks may be
  // padding.
  for (const char delimiter : {';', '|'}) {
    if (plausibility(delimiter, sample) > 0) return delimiter;
  }
  const double tab = plausibility('\t', sample);
  const double comma = plausibility(',', sample);
  const double space = plausibility(' ', sample);
  if (tab > 0 && tab >= std::max(comma, space)) return '\t';
  return space > comma ? ' ' : ',';
}

/// Whether the comma must be a decimal mark, because no program would write the text as two
/// numbers. Examples are -0,5 and 1,05 and 1,25E+03 and 1,5+2,5i.
bool has_decimal_comma(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return false;
  const std::string_view after = text.substr(comma + 1);
  const auto digits = std::ranges::find_if_not(after, is_digit) - after.begin();
  constexpr int most_in_a_double = 15;
  return text.starts_with("-0,") || digits > most_in_a_double ||
         (digits > 1 && (after[0] == '0' || digits < std::ssize(after)));
}

/// Lines such as 1,5 are one column with decimal commas, or two of whole numbers.
bool is_one_column(Lines lines, std::optional<Line> header, bool has_decimal_commas) {
  std::optional<Line> first_with_comma;
  Index rows = 0;
  while (const std::optional<Line> line = lines.take_content()) {
    const std::string_view text = trimmed(line->text);
    if (!parse_cell(text, {',', true})) {
      if (rows > 0) return false;
      header = line;
      continue;
    }
    ++rows;
    if (!first_with_comma && text.find(',') != std::string_view::npos) first_with_comma = line;
    has_decimal_commas = has_decimal_commas || has_decimal_comma(text);
  }
  if (!first_with_comma || has_decimal_commas) return first_with_comma.has_value();
  Cells cells;
  if (header) {
    split(header->text, ',', cells);
    return cells.size() == 1 && !resembles_number(cells[0]);
  }
  split(first_with_comma->text, ',', cells);
  if (rows == 1 || cells.size() == 1) return false;  // Nobody saves a table of one number.
  fail_at(first_with_comma->number, 0,
          quoted_cell(trimmed(first_with_comma->text)) +
              " is one number or two; add :decimal=comma or :delimiter=comma to the file's name");
}

}  // namespace

std::vector<Line> last_rows(Lines lines) {
  constexpr std::size_t most = 16;
  std::deque<Line> last;
  std::size_t count = 0;
  while (const std::optional<Line> line = lines.take_content()) {
    last.push_back(*line);
    if (++count > most) last.pop_front();
  }
  while (last.size() > std::max<std::size_t>(count / 2, 1)) last.pop_front();
  return {last.begin(), last.end()};
}

char find_delimiter(Lines lines, const std::vector<Line>& sample, const TableOptions& options,
                    const std::optional<Line>& header) {
  if (options.delimiter) return *options.delimiter;
  const char delimiter = likeliest_delimiter(sample);
  if (delimiter != ',' || options.decimal_mark == '.') return delimiter;
  return is_one_column(lines, header, options.decimal_mark == ',') ? no_delimiter : ',';
}

void MarkEvidence::observe(std::string_view number, Index line, std::size_t column) {
  const auto is_mark = [](char c) { return c == '.' || c == ','; };
  const auto* first = std::ranges::find_if(number, is_mark);
  if (first == number.end()) return;
  const bool is_alone = std::none_of(first + 1, number.end(), is_mark);
  if (is_alone && certain_.at(*first == '.' ? 0 : 1)) return;
  const bool by_point = parse_real(number, {'.', true}).has_value();
  const bool by_comma = parse_real(number, {',', true}).has_value();
  if (!by_point && !by_comma) return;
  has_groups_ = has_groups_ || !is_alone;
  // Nobody groups the digits before an exponent.
  const bool is_open = by_point && by_comma && number.end() - first == 4;
  const bool is_point = by_point && by_comma ? *first == '.' : by_point;
  std::optional<Sighting>& kept = (is_open ? doubtful_ : certain_).at(is_point ? 0 : 1);
  if (!kept) kept = {number, line, column};
}

Spelling MarkEvidence::verdict(char delimiter) const {
  const auto& [point, comma] = certain_;
  const auto& [open_point, open_comma] = doubtful_;
  const auto refuse = [](const Sighting& cell, std::string_view ambiguity) {
    fail_at(cell.line, cell.column,
            fmt::format("{} {}; add :decimal=point or :decimal=comma to the file's name",
                        quoted_cell(cell.text), ambiguity));
  };
  if (point && comma) {
    const bool is_comma_later =
        std::pair(comma->line, comma->column) > std::pair(point->line, point->column);
    refuse(is_comma_later ? *comma : *point, "has another decimal mark than the numbers before it");
  }
  // Semicolons go with decimal commas, and anything else with points.
  const bool uses_commas = comma || (!point && delimiter == ';');
  const std::optional<Sighting>& other = uses_commas ? open_point : open_comma;
  if (other && !has_groups_) refuse(*other, "has a decimal mark or a separator of thousands");
  return {uses_commas ? ',' : '.', has_groups_};
}

}  // namespace sparsop::io::detail
