#include "tuning.hpp"

#include <fstream>

#include <sparsop/base/error.hpp>
#include <sparsop/base/threads.hpp>
#include <sparsop/operators/fft/planning.hpp>

#include "printing.hpp"

namespace sparsop::cli {
namespace {

/// Wisdom that is cut short, or from another machine, may be replaced. Any other file is the
/// user's.
bool is_wisdom_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!is_regular_file(path, ignored)) return false;
  constexpr std::string_view opening = "(fftw-";
  std::string front(opening.size(), '\0');
  std::ifstream file(path);
  front.resize(file.read(front.data(), std::ssize(front)).gcount());
  return file.is_open() && opening.starts_with(front);
}

/// Loads the wisdom if the file exists, and returns whether the file may be written.
bool open_wisdom(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!exists(path, ignored)) return true;
  if (!is_wisdom_file(path)) {
    print_warning(path.string() + " is not FFT wisdom; it is ignored, and left as it is");
    return false;
  }
  try {
    load_fft_wisdom(path);
  } catch (const Error& error) {
    print_warning(fmt::format("{}; it is ignored, and will be replaced", error.what()));
  }
  return true;
}

}  // namespace

// The wisdom is a cache, so no fault of its file ends the command.
ExitCode run_tuned(const Command& command, const Arguments& arguments, bool writes_files) {
  const SolveArguments& given = arguments.solve;
  if (given.threads) set_max_threads(*given.threads);
  if (!given.fft_wisdom) return command(arguments);

  const bool may_write = open_wisdom(*given.fft_wisdom);
  measure_fft_plans();
  const ExitCode code = command(arguments);
  try {
    if (may_write && writes_files) save_fft_wisdom(*given.fft_wisdom);
  } catch (const Error& error) {
    print_warning(fmt::format("the FFT wisdom is not kept: {}", error.what()));
  }
  return code;
}

}  // namespace sparsop::cli
