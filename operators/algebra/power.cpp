#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/operators/algebra/power.hpp>

namespace sparsop::detail {

Signature PowerRule::prepare(Parts parts) const {
  const Part& base = parts[0];
  const Space& domain = base.signature.domain;
  if (domain.max(domain.is_split_like(base.signature.range) ? 0 : 1) > 0)
    fail("power: {} splits its input and its output differently", base.name());
  if (base.rows() != base.cols()) {
    fail("power: only a square operator has powers, but {} is {} x {}", base.name(), base.rows(),
         base.cols());
  }
  require(exponent_ >= 0, "power: the exponent {} is negative; take a power of inv(A)", exponent_);
  const auto p = static_cast<double>(exponent_);
  Structure claims = base.structure();
  if (claims.row_gram) claims.row_gram = std::pow(*claims.row_gram, p);
  if (claims.column_gram) claims.column_gram = std::pow(*claims.column_gram, p);
  // A bound that underflowed to 0 would say that the power is zero.
  const double least = claims.norm_bound > 0 ? std::numeric_limits<double>::min() : 0;
  claims.norm_bound = std::max(std::pow(claims.norm_bound, p), least);
  claims.identity = claims.identity || exponent_ == 0;
  return {.range = base.signature.range,
          .domain = base.signature.domain,
          .structure = claims,
          .repeats = std::max(p, 1.0)};
}

Notation PowerRule::notation() const {
  return {.label = fmt::format("power {}", exponent_),
          .close = fmt::format("^{}", exponent_),
          .children_binding = Binding::atom};
}

std::optional<PseudoInverse> PowerRule::pseudo_inverse(const OperatorList& children) const {
  const std::optional<PseudoInverse> base = direct_pseudo_inverse(children[0]);
  if (!base || !base->is_inverse()) return std::nullopt;
  return PseudoInverse::inverse(power(base->op, exponent_));
}

}  // namespace sparsop::detail
