// Octave's text format, which its `save` writes by default. Comments such as "# name: A" and
// "# type: matrix" announce each variable, and say what the numbers below them mean.
#pragma once

#include <string_view>

namespace sparsop::io::detail {

bool is_octave_text(std::string_view text);

/// Refuses Octave's text unless its numbers are a table: one variable, stored row by row.
void require_one_full_matrix(std::string_view text);

}  // namespace sparsop::io::detail
