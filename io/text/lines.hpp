// Taking text apart into lines and cells.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sparsop/base/types.hpp>

namespace sparsop::io::detail {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
std::string_view trimmed(std::string_view text);

struct Line {
  std::string_view text;
  /// Counted from 1.
  Index number = 0;
};

/// A place in a text. A copy goes on by itself.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  bool has_ended() const { return rest_.empty(); }
  std::size_t bytes_left() const { return rest_.size(); }
  /// The next line, whether it ends in \n, \r\n or \r.
  Line take();
  /// The next that is neither a comment nor an empty row, without a comment at its end.
  std::optional<Line> take_content();

 private:
  std::string_view rest_;
  Index taken_ = 0;
};

using Cells = std::vector<std::string_view>;

/// For a table of one column, whose commas may be decimal marks.
inline constexpr char no_delimiter = '\n';

/// Fills `cells`, without their quotes and padding. A space stands for any run of blanks.
void split(std::string_view line, char delimiter, Cells& cells);

/// The start of a cell in quotes, fit to print.
std::string quoted_cell(std::string_view cell);

/// Throws an Error that begins with the line and the column, which here counts from 0.
[[noreturn]] void fail_at(Index line, std::size_t column, std::string_view cause);

}  // namespace sparsop::io::detail
