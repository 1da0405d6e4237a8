#pragma once

#include <string_view>

namespace sparsop::detail {

/// Throws an Error that names `what` unless the process could ever hold so many bytes. Ask before
/// work that allocates step by step: it would fail late, or be killed by the system.
void require_memory(std::string_view what, double bytes);

}  // namespace sparsop::detail
