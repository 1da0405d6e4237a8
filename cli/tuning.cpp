#include "tuning.hpp"

#include <sparsop/io/files.hpp>
#include <sparsop/operators/base/threads.hpp>
#include <sparsop/operators/fft/planning.hpp>

namespace sparsop::cli {

ExitCode run_tuned(const std::function<ExitCode(const Arguments&)>& command,
                   const Arguments& arguments) {
  const SolveArguments& given = arguments.solve;
  if (given.threads) set_max_threads(*given.threads);
  if (!given.fft_wisdom) return command(arguments);

  const std::filesystem::path wisdom = *given.fft_wisdom;
  io::check_writable({}, {wisdom});
  if (std::filesystem::exists(wisdom)) load_fft_wisdom(wisdom);
  measure_fft_plans();
  const ExitCode code = command(arguments);
  save_fft_wisdom(wisdom);
  return code;
}

}  // namespace sparsop::cli
