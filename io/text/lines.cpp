#include <algorithm>

#include <sparsop/base/error.hpp>
#include <sparsop/io/text/lines.hpp>

namespace sparsop::io::detail {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Such as #N/A, #DIV/0! and #NAME?, which stand where a number is missing.
bool starts_with_spreadsheet_error(std::string_view text) {
  const std::string_view word = text.substr(0, text.find_first_of(" \t,;|"));
  const bool is_shouted = std::ranges::none_of(word, [](char c) { return c >= 'a' && c <= 'z'; });
  return word == "#N/A" || word == "#NV" || word == "#N/D" ||
         (word.size() > 3 && is_shouted && (word.ends_with('!') || word.ends_with('?')));
}

bool is_comment(std::string_view text) {
  if (text.starts_with('#')) return !starts_with_spreadsheet_error(text);
  return text.starts_with('%') || text.starts_with('!') || text.starts_with("//");
}

/// A line of only "" is not empty: pandas writes a missing value in a single column that way.
bool is_empty_row(std::string_view text) {
  const auto is_filler = [](char c) {
    return is_blank(c) || c == ',' || c == ';' || c == '|' || c == '"';
  };
  return std::ranges::all_of(text, is_filler) && text != "\"\"";
}

/// A comment must follow a number, and stand apart from it: "item #" and "5 %" have none.
std::string_view without_comment(std::string_view line) {
  for (std::size_t i = 2; i < line.size(); ++i) {
    if (!is_blank(line[i - 1]) || is_digit(line[i]) || !is_comment(line.substr(i, 12))) continue;
    const std::string_view before = trimmed(line.substr(0, i));
    const std::string_view words = trimmed(line.substr(i + 1));
    const bool follows_number =
        !before.empty() &&
        (is_digit(before.back()) || std::string_view(".ij)").find(before.back()) != nowhere);
    if (follows_number && !words.empty() && !is_digit(words[0]) && words[0] != ',' &&
        words[0] != ';')
      return line.substr(0, before.end() - line.begin());
  }
  return line;
}

/// The length of what is in quotes, or in the brackets of a complex number, at the start.
std::size_t enclosed_length(std::string_view text) {
  constexpr std::size_t longest_number = 100;
  if (text.starts_with('(')) return text.substr(0, longest_number).find(')') + 1;
  if (!text.starts_with('"')) return 0;
  std::size_t close = text.find('"', 1);
  while (close != nowhere && text.substr(close).starts_with("\"\""))
    close = text.find('"', close + 2);
  return close == nowhere ? text.size() : close + 1;
}

std::string_view unquoted(std::string_view cell) {
  cell = trimmed(cell);
  const bool is_quoted =
      cell.size() >= 2 && cell.front() == cell.back() && (cell[0] == '"' || cell[0] == '\'');
  return is_quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

void split_at_blanks(std::string_view line, Cells& cells) {
  for (line = trimmed(line); !line.empty();) {
    const auto* end = std::find_if(line.begin() + enclosed_length(line), line.end(), is_blank);
    const std::string_view word(line.begin(), end);
    line = trimmed({end, line.end()});
    const std::size_t count = cells.size();
    // MATLAB displays a complex number as 1 + 2i.
    const bool is_imaginary_part =
        count >= 2 && (cells.back() == "+" || cells.back() == "-") &&
        (word.ends_with('i') || word.ends_with('j') || word.ends_with("im"));
    if (is_imaginary_part) {
      cells.pop_back();
      cells.back() = {cells.back().begin(), word.end()};
    } else {
      cells.push_back(unquoted(word));
    }
  }
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

Line Lines::take() {
  const std::string_view text(
      rest_.begin(), std::ranges::find_if(rest_, [](char c) { return c == '\n' || c == '\r'; }));
  rest_.remove_prefix(text.size());
  if (rest_.starts_with('\r')) rest_.remove_prefix(1);
  if (rest_.starts_with('\n')) rest_.remove_prefix(1);
  return {text, ++taken_};
}

std::optional<Line> Lines::take_content() {
  while (!has_ended()) {
    const Line line = take();
    const std::string_view text = trimmed(line.text);
    if (!is_empty_row(text) && !is_comment(text))
      return Line{without_comment(line.text), line.number};
  }
  return std::nullopt;
}

void split(std::string_view line, char delimiter, Cells& cells) {
  cells.clear();
  if (delimiter == ' ') {
    split_at_blanks(line, cells);
    return;
  }
  while (true) {
    while (line.starts_with(' ')) line.remove_prefix(1);
    const std::size_t end = line.find(delimiter, enclosed_length(line));
    cells.push_back(unquoted(line.substr(0, end)));
    if (end == nowhere) return;
    line.remove_prefix(end + 1);
  }
}

std::string quoted_cell(std::string_view cell) {
  std::string shown(cell.substr(0, 30));
  std::ranges::replace_if(shown, [](char c) { return c < ' ' || c > '~'; }, '?');
  return "'" + shown + (shown.size() < cell.size() ? "...'" : "'");
}

void fail_at(Index line, std::size_t column, std::string_view cause) {
  sparsop::detail::fail("line {}, column {}: {}", line, column + 1, cause);
}

}  // namespace sparsop::io::detail
