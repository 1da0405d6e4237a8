// The pieces from which the further sets are drawn.
#pragma once

#include <sparsop/sparco/definition.hpp>

namespace sparsop::sparco::detail {

/// Filled column by column.
Matrix<double> normal_matrix(Index rows, Index cols, Random& random);

/// m distinct random rows of the DCT.
Operator partial_dct(Index m, Index n, Random& random);

/// k entries of random sign and size 10^(u decades), u uniform, through a partial DCT, with normal
/// noise of this deviation. Sigma squared is the mean of |r|^2 plus two of its deviations.
Instance high_dynamic_range(Index m, Index n, Index k, double decades, double noise,
                            Random& random);

/// b = A x0 + r, for a normal r with |r| = share |A x0|, and sigma = allowance |r|.
Instance with_noise(const Operator& A, const Matrix<double>& x0, double share, double allowance,
                    Random& random);

/// As above, with the parameters `noise` and `allowance`, which the next function declares.
Instance with_noise(const Operator& A, const Matrix<double>& x0, Inputs& inputs);
std::vector<ParameterInfo> and_noise(std::vector<ParameterInfo> others, double share,
                                     double allowance);

}  // namespace sparsop::sparco::detail
