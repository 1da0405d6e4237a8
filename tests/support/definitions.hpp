// The matrices of the operators, entry by entry from their definitions.
#pragma once

#include <sparsop/operators/filters/convolution.hpp>
#include <sparsop/operators/filters/difference.hpp>
#include <sparsop/operators/leaves/padding.hpp>
#include <sparsop/operators/matrices/matrix.hpp>
#include <sparsop/operators/multiscale/wavelet.hpp>

#include "support/checks.hpp"

namespace sparsop::test {

detail::Sparse<double> sparse_copy(const Matrix<double>& a);
detail::Sparse<Complex> sparse_copy(const Dense& a);

Dense hadamard_matrix(Index n);
Dense half_spectrum_matrix(Index n);
Dense packed_dft_matrix(Index n);
Dense toeplitz_matrix(const Dense& first_column, const Dense& first_row);
Dense with_unit_columns(const Dense& a);
Dense padding_matrix(Index n, Index before, Index after, PadMode mode);
Dense difference_matrix(Index n, const DifferenceOptions& options);
/// kron(I, a, I)
Dense matrix_along(const Dense& a, const Shape& shape, Index axis);

/// Of the image x, which may have any size.
Dense convolved(const Dense& x, const Dense& kernel, const ConvolutionOptions& options);
Dense convolution_matrix(Index rows, Index cols, const Dense& kernel,
                         const ConvolutionOptions& options);

/// The filter is the library's, which is tested on its own.
Dense wavelet_matrix(const Shape& shape, const WaveletOptions& options);
/// `transform` takes each frame to its coefficients.
Dense gabor_matrix(Index n, const Vector<double>& window, Index hop, const Dense& transform);
Dense radon_matrix(Index rows, Index cols, const Vector<double>& angles, Index detectors,
                   double spacing);

}  // namespace sparsop::test
