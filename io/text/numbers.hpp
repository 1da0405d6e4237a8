// Numbers as people and programs spell them.
#pragma once

#include <optional>
#include <string_view>

#include <sparsop/base/types.hpp>

namespace sparsop::io::detail {

struct Spelling {
  char decimal_mark = '.';
  /// Whether thousands may be separated, by whichever of point and comma is not the decimal mark.
  bool has_groups = false;
};

/// Also with Fortran's exponents: 1.5D+03 and 1.5+103.
std::optional<double> parse_real(std::string_view text, Spelling spelling = {});

struct Parts {
  std::string_view real;
  std::string_view imaginary{};

  bool is_complex() const { return !imaginary.empty(); }
};

/// The real and imaginary parts of 1.5, 2i, 1-2i, 1 + 2i, (1+2j), or Fortran's (1.0,2.0).
Parts parts_of(std::string_view cell);
std::optional<Complex> parse_cell(std::string_view cell, Spelling spelling);

/// Whether the cell is a number in any spelling.
bool is_number(std::string_view cell);
/// True of cells such as 1.5x and ~1.5, which are more likely to be faulty numbers than headings.
bool resembles_number(std::string_view cell);
/// Digits alone, perhaps after a sign.
bool is_whole(std::string_view cell);
/// Empty, or a word such as NA.
bool is_missing(std::string_view cell);

}  // namespace sparsop::io::detail
