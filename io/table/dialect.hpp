// Finding how a table separates its cells and spells its numbers.
#pragma once

#include <array>

#include <sparsop/io/table/options.hpp>
#include <sparsop/io/text/lines.hpp>
#include <sparsop/io/text/numbers.hpp>

namespace sparsop::io::detail {

/// Up to 16 lines from the end. A title or header stands at the top, so these lines hold numbers.
std::vector<Line> last_rows(Lines lines);

/// `header` is a line above the sample that the user has declared to be the header.
char find_delimiter(Lines lines, const std::vector<Line>& sample, const TableOptions& options,
                    const std::optional<Line>& header);

/// What the cells show about the decimal mark. 1,234 shows nothing, and 1,23 and 1.234,5 do.
class MarkEvidence {
 public:
  void observe(std::string_view number, Index line, std::size_t column);
  /// Throws if the cells disagree, or leave it open.
  Spelling verdict(char delimiter) const;

 private:
  struct Sighting {
    std::string_view text;
    Index line = 0;
    std::size_t column = 0;
  };

  /// The first cell that gave each kind of evidence, for the point and then for the comma.
  std::array<std::optional<Sighting>, 2> certain_;
  std::array<std::optional<Sighting>, 2> doubtful_;
  bool has_groups_ = false;
};

}  // namespace sparsop::io::detail
