#include <sparsop/operators/algebra/reshape.hpp>

namespace sparsop::detail {

Signature ReshapeRule::prepare(Parts parts) const {
  const Part& part = parts[0];
  const auto reshape = [&](Space& space, const Shape& shape, std::string_view unit) {
    if (shape.empty() || shape == space.shape()) return;
    if (space.reducer()) fail("with_shapes: the vectors of {} are split", part.name());
    if (entry_count("with_shapes", shape) != space.size()) {
      fail("with_shapes: {} has {} {}, which do not fill the shape {}", part.name(), space.size(),
           unit, shape_text(shape));
    }
    space = Space::shaped(shape);
  };
  Signature signature = part.signature;
  reshape(signature.domain, input_, "columns");
  reshape(signature.range, output_, "rows");
  return signature;
}

std::optional<PseudoInverse> ReshapeRule::pseudo_inverse(const OperatorList& children) const {
  std::optional<PseudoInverse> inverse = direct_pseudo_inverse(children[0]);
  if (inverse) inverse->op = with_shapes(inverse->op, output_, input_);
  return inverse;
}

}  // namespace sparsop::detail
