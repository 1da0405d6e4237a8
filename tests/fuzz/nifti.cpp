#include "harness.hpp"

SPARSOP_FUZZ_TARGET(bytes) {
  sparsop::test::decode_and_round_trip({{"a.nii"}, std::string(bytes)});
}
