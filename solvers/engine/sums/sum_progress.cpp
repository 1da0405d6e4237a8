#include <sparsop/solvers/engine/sums/sum_progress.hpp>

namespace sparsop::detail {

std::optional<std::string> SumProgress::cause_of_stall(Index iteration, double error,
                                                       bool has_denoiser) {
  constexpr int most_idle_periods = 3;
  constexpr int most_falling_periods = 4;
  // Along a ray the objective at least doubles as the run does, and a bounded one soon stops that.
  constexpr double steady_fall = 1.5;
  latest_.error = std::min(latest_.error, std::max(error, epsilon<double>));
  if (iteration < period_end_) return std::nullopt;
  period_end_ = 2 * iteration;
  latest_.gap = best_.gap();
  latest_.point = best_.measures();
  const double earlier = before_.point.objective;
  const bool falls =
      earlier < 0 && latest_.point.objective < steady_fall * earlier && std::isinf(best_.bound());
  falling_periods_ = falls ? falling_periods_ + 1 : 0;
  idle_periods_ = has_gained() ? 0 : idle_periods_ + 1;
  latest_.error = std::min(latest_.error, before_.error);
  before_ = std::exchange(latest_, {});
  if (falling_periods_ == most_falling_periods)
    return "the objective keeps falling, so the problem seems to be unbounded";
  if (idle_periods_ == most_idle_periods) return diagnosis(has_denoiser);
  return std::nullopt;
}

bool SumProgress::has_gained() const {
  // An error that falls as 1 / sqrt(k) passes.
  constexpr double gain = 0.75;
  // A smaller change of the objective, as a share of the tolerance or of 1e-10, is none.
  constexpr double least_share = 0.1;
  const double least_change = least_share * std::max(best_.tolerance(), 1e-10);
  const PointMeasures& point = latest_.point;
  return latest_.error < gain * before_.error || latest_.gap < gain * before_.gap ||
         point.infeasibility < gain * before_.point.infeasibility ||
         (best_.is_feasible() && std::isfinite(point.objective) &&
          relative_gap(point.objective, before_.point.objective) > least_change);
}

std::string SumProgress::diagnosis(bool has_denoiser) const {
  const std::vector<double>& values = best_.measures().values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isinf(values[i]))
      return fmt::format("no x was found at which {} is finite", sum_.terms[i].name());
  }
  if (!best_.is_feasible())
    return "no x was found that meets the constraints, nor proof that none does";
  if (has_denoiser) return "the iteration with the denoiser does not settle";
  if (before_.error <= best_.tolerance())
    return "x seems optimal, but no bound could be found that proves it";
  return "no further progress at this precision";
}

}  // namespace sparsop::detail
