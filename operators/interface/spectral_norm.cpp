#include <sparsop/operators/interface/lanczos.hpp>
#include <sparsop/operators/interface/spectral_norm.hpp>

namespace sparsop::detail {

std::optional<double> exact_norm(const Structure& structure) {
  const std::optional<double> gram =
      structure.row_gram ? structure.row_gram : structure.column_gram;
  return gram ? std::optional(std::sqrt(*gram)) : std::nullopt;
}

double spectral_norm_estimate(const LinearMap& normal, const WorkVector& like,
                              const NormAccuracy& accuracy) {
  Random random(accuracy.seed, like.space().rank());
  WorkVector start = like;
  start.set_random(random);
  Lanczos lanczos(normal, std::move(start), Lanczos::Keep::last_two_vectors);
  double estimate = 0;
  for (Index step = 1;; ++step) {
    const bool can_go_on = lanczos.step() && step < accuracy.most_steps;
    // The Ritz values of a long run are costly, so it looks at them less often.
    if (can_go_on && step % (1 + (step / 64)) != 0) continue;
    const double before =
        std::exchange(estimate, std::sqrt(std::max(lanczos.largest_ritz_value(), 0.0)));
    const bool is_steady =
        step >= accuracy.fewest_steps && estimate - before <= accuracy.tolerance * estimate;
    if (!can_go_on || is_steady || estimate >= accuracy.enough) return estimate;
  }
}

double spectral_norm_bound(const Structure& structure, const LinearMap& normal,
                           const WorkVector& like) {
  constexpr double margin = 1.02;
  if (const std::optional<double> exact = exact_norm(structure)) return *exact;
  const double estimate =
      spectral_norm_estimate(normal, like, {.enough = structure.norm_bound / margin});
  return std::min(margin * estimate, structure.norm_bound);
}

double spectral_norm_bound(const Operator& W, const WorkVector& like) {
  WorkVector Wv = like.zeros_in(W.range());
  const auto normal = [&](const WorkVector& v, WorkVector& Wt_Wv) {
    multiply(W, v, Wv);
    multiply_adjoint(W, Wv, Wt_Wv);
  };
  return spectral_norm_bound(W.structure(), normal, like);
}

}  // namespace sparsop::detail
