#include <sparsop/operators/interface/facade.hpp>

namespace sparsop::detail {

template ModelPointer make_model(Named<false>);
template ModelPointer make_model(Named<true>);

}  // namespace sparsop::detail
