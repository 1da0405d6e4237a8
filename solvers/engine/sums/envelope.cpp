#include <sparsop/operators/interface/spectral_norm.hpp>
#include <sparsop/solvers/engine/sums/envelope.hpp>

namespace sparsop::detail {

double Envelope::length(const WorkVector& change) const {
  if (!columns) return gain * change.norm();
  return gain * change.space().norm(Vector<double>(moduli_of(change).cwiseProduct(*columns)));
}

// The estimates of even columns scatter too, by about 0.26 in the logarithm.
bool has_uneven_columns(WorkTerm& term, const Space& domain) {
  constexpr double most_spread = 0.6;
  constexpr double most_outlier = 5;
  if (term.K().structure().column_gram) return false;
  const Vector<double>& norms = term.column_norms();
  const double longest = domain.max_norm(norms);
  std::array<double, 3> moments{};
  for (const double norm : norms) {
    if (norm == 0) continue;
    const double shortfall = std::log(longest / norm);
    moments = {moments[0] + 1, moments[1] + shortfall, moments[2] + (shortfall * shortfall)};
  }
  domain.sum(moments);
  const double mean = moments[1] / moments[0];
  return mean > std::log(most_outlier) ||
         (moments[2] / moments[0]) - (mean * mean) > most_spread * most_spread;
}

Envelope find_envelope(WorkTerm& term, const WorkVector& like, bool follows_columns) {
  Envelope envelope;
  Structure claims = term.K().structure();
  Vector<double> inverse;
  if (follows_columns) envelope.columns = term.penalised_entries();
  if (follows_columns && !claims.column_gram) {
    const Vector<double>& norms = term.column_norms();
    if (has_uneven_columns(term, like.space())) {
      envelope.columns = norms;
      inverse = (norms.array() > 0).select(norms.cwiseInverse(), 0);
      claims = {};
    } else if (like.space().nonzeros(norms) < like.space().total()) {
      envelope.columns = (norms.array() > 0).cast<double>();  // K sees only a slice of x.
    }
  }
  WorkVector Kv = term.zeros(like);
  WorkVector scaled = like;
  const auto normal = [&](const WorkVector& v, WorkVector& Kt_Kv) {
    scaled = 1 * v;
    if (inverse.size() > 0) scaled.scale_by(inverse);
    term.apply(scaled, Kv);
    term.apply_adjoint(Kv, Kt_Kv);
    if (inverse.size() > 0) Kt_Kv.scale_by(inverse);
  };
  envelope.gain = spectral_norm_bound(claims, normal, like);
  return envelope;
}

}  // namespace sparsop::detail
