// FFT plans are estimated unless asked otherwise: that takes microseconds, and gives the same plan,
// and so the same rounding, on every run. A measured plan is faster, but takes up to seconds to
// find.
#pragma once

#include <filesystem>

namespace sparsop {

/// Whether plans are measured from here on, in the whole process. Those made already stay.
void measure_fft_plans(bool is_wanted = true);

/// FFTW's record of the plans measured so far. Once it is loaded they cost no time, and repeat
/// exactly. It suits only the processor and the build of FFTW that wrote it.
void save_fft_wisdom(const std::filesystem::path& path);
void load_fft_wisdom(const std::filesystem::path& path);

}  // namespace sparsop
