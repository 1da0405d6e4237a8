// Settings for Highway, included first by every file that it compiles once per instruction set.
#pragma once

// SSSE3 without SSE4 is too rare to repay its compile time.
#define HWY_DISABLED_TARGETS HWY_SSSE3
