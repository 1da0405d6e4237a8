#include <cmath>

#include <sparsop/operators/algebra/scaling.hpp>
#include <sparsop/operators/interface/magnitudes.hpp>

namespace sparsop::detail {

Signature scaled_signature(Complex factor, bool is_complex, const Part& part) {
  const double size = std::abs(factor);
  if (!std::isfinite(size)) fail("scale: the factor of {} is NaN or infinite", part.name());
  Structure claims = part.structure();
  if (size == 0) claims = {.row_gram = 0, .column_gram = 0, .norm_bound = 0};
  claims.row_gram = gram_product(claims.row_gram, std::norm(factor));
  claims.column_gram = gram_product(claims.column_gram, std::norm(factor));
  claims.norm_bound = bound_product(claims.norm_bound, size);
  claims.identity = claims.identity && factor == 1.0;
  return {.range = part.signature.range,
          .domain = part.signature.domain,
          .structure = claims,
          .is_complex = is_complex,
          .capabilities = part.signature.capabilities};
}

Notation scaled_notation(Complex factor) {
  const std::string number = factor.imag() == 0
                                 ? fmt::format("{:g}", factor.real())
                                 : fmt::format("({:g}{:+g}i)", factor.real(), factor.imag());
  return {.label = "scale by " + number,
          .open = factor == -1.0 ? "-" : number + " * ",
          .binding = Binding::product,
          .children_binding = Binding::product};
}

std::optional<PseudoInverse> scaled_pseudo_inverse(Complex factor, const Operator& op) {
  if (factor.imag() != 0 && op.structure().real_linear) return std::nullopt;
  std::optional<PseudoInverse> inverse = direct_pseudo_inverse(op);
  if (!inverse) return std::nullopt;
  inverse->op = factor.imag() == 0 ? Operator(inverse->op / factor.real()) : inverse->op / factor;
  return inverse;
}

}  // namespace sparsop::detail
