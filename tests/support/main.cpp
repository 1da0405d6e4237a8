#define BOOST_TEST_MODULE sparsop
#include <cstdlib>
#include <string_view>

#include <boost/test/unit_test.hpp>
#include <hwy/targets.h>

namespace {

/// SPARSOP_TEST_SIMD keeps the kernels to a narrower instruction set than the processor has.
struct InstructionSet {
  InstructionSet() {
    const char* setting = std::getenv("SPARSOP_TEST_SIMD");
    if (setting == nullptr) return;
    const std::string_view name = setting;
    // Wider targets have lower bits.
    if (name == "avx2") hwy::DisableTargets(HWY_AVX2 - 1);
    if (name == "sse4") hwy::DisableTargets(HWY_SSE4 - 1);
    if (name == "none") hwy::DisableTargets(HWY_EMU128 - 1);
  }
};

}  // namespace

BOOST_TEST_GLOBAL_FIXTURE(InstructionSet);
