#pragma once

#include <string_view>

namespace sparsop::detail {

/// Throws an Error that names `what` unless the process could ever hold so many bytes. Ask before
/// work that allocates step by step: it would fail late, or be killed by the system.
void require_memory(std::string_view what, double bytes);

/// require_memory for a table of so many doubles, and for the two vectors of that length that a
/// product needs.
inline void require_room_for_table(std::string_view what, double entries) {
  require_memory(what, 3 * entries * sizeof(double));
}

}  // namespace sparsop::detail
