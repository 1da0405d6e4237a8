#include <algorithm>

#include <sparsop/operators/operators.hpp>
#include <sparsop/sparco/parts/bases.hpp>

namespace sparsop::sparco::detail {

Operator cosine_basis(Index n) { return adjoint(Operator(dct(n))); }

Operator wavelet_basis(const Shape& shape, Index taps) {
  return adjoint(Operator(waveletn(shape, {.taps = taps, .levels = 5})));
}

Operator curvelet_basis(Index rows, Index cols) { return adjoint(Operator(curvelet(rows, cols))); }

Operator overlapping_cosines(Index length) {
  constexpr Index block = 512;
  constexpr Index hop = block / 2;
  const Index count = std::max<Index>(1, ((length - block + hop - 1) / hop) + 1);
  return rows_of(repeat_diag(cosine_basis(block), count, block - hop), slice(0, length).indices());
}

Index wavelet_side(const Inputs& inputs, std::string_view name) {
  const Index side = inputs.parameters.integer(name, 32);
  require(side % 32 == 0, "{} must be a multiple of 32, for five levels of wavelets, got {}", name,
          side);
  return side;
}

Operator rows_of(const Operator& A, std::vector<Index> rows) {
  return product({restriction(A.rows(), std::move(rows)), A});
}

Operator centred_fourier(Index n) {
  return sparsop::detail::Named<true>(fmt::format("centred_dft2({0} x {0})", n),
                                      dftn({n, n}, {.centered = true, .centered_input = true}));
}

Operator blur(Index n) {
  constexpr Index reach = 4;
  Matrix<double> kernel((2 * reach) + 1, (2 * reach) + 1);
  for (Index p = -reach; p <= reach; ++p) {
    for (Index q = -reach; q <= reach; ++q) {
      kernel(p + reach, q + reach) = 1 / static_cast<double>(1 + (p * p) + (q * q));
    }
  }
  kernel /= kernel.sum();
  return convolution2(n, n, kernel, {.mode = ConvolutionMode::cyclic, .origin = {reach, reach}});
}

Operator mixing(const Matrix<double>& weights, Index length) {
  return kron({matrix(weights), eye(length)});
}

}  // namespace sparsop::sparco::detail
