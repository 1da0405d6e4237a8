#include <sparsop/base/build_settings.hpp>

namespace sparsop::detail {

const bool SPARSOP_CONTAINER_MODE = true;

}  // namespace sparsop::detail
