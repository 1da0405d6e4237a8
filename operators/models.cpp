// The handles that the headers mark with SPARSOP_COMPILED_MODEL.
#define SPARSOP_DEFINE_MODELS
#include <sparsop/operators/operators.hpp>
