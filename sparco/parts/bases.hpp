// Operators that several problems share. A basis is a synthesis, from coefficients to signal.
#pragma once

#include <vector>

#include <sparsop/base/shape.hpp>
#include <sparsop/sparco/definition.hpp>

namespace sparsop::sparco::detail {

Operator cosine_basis(Index n);
/// Five levels of Daubechies wavelets. Two taps are Haar's.
Operator wavelet_basis(const Shape& shape, Index taps);
Operator curvelet_basis(Index rows, Index cols);
/// Cosines on blocks of 512 samples that overlap by half, with no window.
Operator overlapping_cosines(Index length);

/// The parameter as a side that five levels of wavelets divide.
Index wavelet_side(const Inputs& inputs, std::string_view name);

Operator rows_of(const Operator& A, std::vector<Index> rows);
/// The 2-D DFT with both pixels and frequencies counted from floor(n / 2).
Operator centred_fourier(Index n);
/// Circular convolution of an n x n picture with the 9 x 9 kernel 1 / (1 + p^2 + q^2), of sum 1.
Operator blur(Index n);
/// Mixture p of signals that lie end to end is the sum of weights(p, q) times signal q.
Operator mixing(const Matrix<double>& weights, Index length);

}  // namespace sparsop::sparco::detail
