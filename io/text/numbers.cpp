#include <algorithm>
#include <array>
#include <string>

#include <sparsop/base/text.hpp>
#include <sparsop/io/text/lines.hpp>
#include <sparsop/io/text/numbers.hpp>

namespace sparsop::io::detail {
namespace {

using sparsop::detail::parse_number;

bool is_sign(char c) { return c == '+' || c == '-'; }
bool is_exponent_letter(char c) { return (c | ' ') == 'e' || (c | ' ') == 'd' || (c | ' ') == 'q'; }

/// Moves the leading digits, and returns how many there were.
std::size_t move_digits(std::string_view& text, std::string& plain) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
  plain += digits;
  text.remove_prefix(digits.size());
  return digits.size();
}

/// Moves the digits before the decimal mark. Returns false if they are grouped wrongly.
bool move_whole_part(std::string_view& text, Spelling spelling, std::string& plain) {
  const char between = spelling.decimal_mark == '.' ? ',' : '.';
  const bool starts_with_zero = text.starts_with('0');
  const std::size_t leading = move_digits(text, plain);
  while (text.starts_with('\'') || (spelling.has_groups && text.starts_with(between))) {
    text.remove_prefix(1);
    if (leading == 0 || leading > 3 || starts_with_zero || move_digits(text, plain) != 3)
      return false;
  }
  return true;
}

std::optional<double> parse_respelled(std::string_view text, Spelling spelling) {
  std::string plain;
  if (text.starts_with("+-")) text.remove_prefix(1);  // As NumPy once wrote (1+-2j).
  if (!text.empty() && is_sign(text[0])) {
    plain += text[0];
    text = trimmed(text.substr(1));
  }
  if (text.empty() || text[0] == ',') return std::nullopt;
  if (!is_digit(text[0]) && text[0] != '.') return parse_number(plain.append(text));  // Inf or NaN.
  if (!move_whole_part(text, spelling, plain)) return std::nullopt;
  const bool has_mark = text.starts_with(spelling.decimal_mark);
  if (has_mark) {
    text.remove_prefix(1);
    plain += '.';
    if (move_digits(text, plain) == 0 && spelling.decimal_mark == ',') return std::nullopt;
  }
  if (text.empty()) return parse_number(plain);
  if (is_exponent_letter(text[0])) {
    text.remove_prefix(1);
  } else if (!has_mark || !is_sign(text[0]) || text.size() != 4) {
    return std::nullopt;
  }
  return parse_number(plain.append("e").append(text));
}

}  // namespace

std::optional<double> parse_real(std::string_view text, Spelling spelling) {
  const std::optional<double> plain =
      spelling.decimal_mark == '.' ? parse_number(text) : std::nullopt;
  return plain ? plain : parse_respelled(text, spelling);
}

Parts parts_of(std::string_view cell) {
  if (cell.empty() || is_digit(cell.back())) return {cell};
  const bool is_bracketed = cell.starts_with('(') && cell.ends_with(')');
  std::string_view text = is_bracketed ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
  if (text.ends_with("im")) text.remove_suffix(1);  // Julia's.
  if (text.size() < 2 || ((text.back() | ' ') != 'i' && (text.back() | ' ') != 'j')) {
    const std::size_t gap = text.find(text.find(';') == std::string_view::npos ? ',' : ';');
    if (!is_bracketed || gap >= text.size() - 1 || text.empty()) return {cell};
    return {trimmed(text.substr(0, gap)), trimmed(text.substr(gap + 1))};
  }
  text.remove_suffix(1);
  for (std::size_t i = text.size() - 1; i > 0; --i) {
    if (!is_sign(text[i]) || is_sign(text[i - 1]) || is_exponent_letter(text[i - 1])) continue;
    const std::string_view real = trimmed(text.substr(0, i));
    if (i + 1 < text.size()) return {real, text.substr(i)};
    return {real, text[i] == '+' ? "1" : "-1"};  // Excel's 1+i.
  }
  return {"0", text};
}

std::optional<Complex> parse_cell(std::string_view cell, Spelling spelling) {
  const Parts parts = parts_of(cell);
  const std::optional<double> real = parse_real(parts.real, spelling);
  const std::optional<double> imaginary =
      parts.is_complex() ? parse_real(parts.imaginary, spelling) : 0;
  if (!real || !imaginary) return std::nullopt;
  return Complex(*real, *imaginary);
}

bool is_number(std::string_view cell) {
  return parse_cell(cell, {'.', true}) || parse_cell(cell, {',', true});
}

bool resembles_number(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("(+-.");
  if (first <= 3 && is_digit(cell[first])) return true;
  const std::string_view rest(std::ranges::find_if(cell, is_digit), cell.end());
  return !is_whole(rest) && is_number(rest);
}

bool is_whole(std::string_view cell) {
  if (!cell.empty() && is_sign(cell[0])) cell.remove_prefix(1);
  return !cell.empty() && std::ranges::all_of(cell, is_digit);
}

bool is_missing(std::string_view cell) {
  constexpr std::array words{"", "na", "n/a", "<na>", "null", "none", "missing", "-", ".", "?"};
  return (cell.size() > 3 && (cell.starts_with('#') || cell.starts_with("***"))) || cell == "#NV" ||
         std::ranges::count(words, sparsop::detail::lower_case(cell.substr(0, 8))) > 0;
}

}  // namespace sparsop::io::detail
