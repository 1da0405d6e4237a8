#include <algorithm>
#include <bit>
#include <numbers>

#include <sparsop/operators/operators.hpp>

#include "support/definitions.hpp"
#include "support/samples.hpp"

namespace sparsop::test {
namespace {

using Makers = std::map<std::string, LeafMaker>;

template <class Enum>
Enum any_of(Index count, Random& random) {
  return static_cast<Enum>(random.below(count));
}

/// A shape of about n entries, with up to three axes.
Shape shape_near(Index n, Random& random) {
  Shape shape;
  for (Index axes = random.below(3); axes > 0; --axes) {
    shape.push_back(1 + random.below(std::min<Index>(n, 4)));
    n = ((n - 1) / shape.back()) + 1;
  }
  shape.push_back(n);
  return shape;
}

Dense along_all(const Shape& shape, const std::function<Dense(Index)>& transform) {
  Dense a = identity(1, 1);
  for (const Index n : shape) a = kronecker(transform(n), a);
  return a;
}

/// Calls `make` with real or complex normal entries.
template <class Make>
Sample with_entries(Index rows, Index cols, Random& random, const Make& make) {
  if (coin(random)) return make(random_matrix<Complex>(rows, cols, random));
  return make(random_matrix(rows, cols, random));
}

/// Hermitian, positive definite and well conditioned.
template <class T>
Matrix<T> made_definite(const Matrix<T>& a) {
  Matrix<T> sum = a + Matrix<T>(a.adjoint());
  for (Index i = 0; i < a.rows(); ++i)
    sum(i, i) = 3 * (1 + spectral_norm(a.template cast<Complex>()));
  return sum;
}

/// Of a dense or a sparse matrix that every factorisation takes, and in which nothing is dropped.
template <class Factor>
LeafMaker inverse_maker(const Factor& factor) {
  return [factor](Index /*rows*/, Index n, Random& random) {
    return with_entries(n, n, random, [&](const auto& entries) {
      const auto M = made_definite(entries);
      return sample_of(coin(random) ? factor(M) : factor(sparse_copy(M)),
                       pseudo_inverse_matrix(M.template cast<Complex>()));
    });
  };
}

void add_elementary(Makers& makers) {
  makers["zeros"] = [](Index m, Index n, Random&) {
    return sample_of(zeros(m, n), Dense::Zero(m, n));
  };
  makers["ones"] = [](Index m, Index n, Random&) {
    return sample_of(ones(m, n), Dense::Ones(m, n));
  };
  makers["eye"] = [](Index m, Index n, Random&) { return sample_of(eye(m, n), identity(m, n)); };
  makers["diag"] = [](Index, Index n, Random& random) {
    return with_entries(n, 1, random, [&](auto d) {
      if (coin(random)) d = d.cwiseSign();
      return sample_of(diag(d), Dense(d.col(0).template cast<Complex>().asDiagonal()));
    });
  };
  makers["restriction"] = [](Index m, Index n, Random& random) {
    const std::vector<Index> kept = random_indices(m, n, random);
    return sample_of(restriction(n, kept), selection(n, kept));
  };
  makers["permutation"] = [](Index, Index n, Random& random) {
    const std::vector<Index> order = random.positions(n, n);
    return sample_of(permutation(order), selection(n, order));
  };
  makers["permute_axes"] = [](Index m, Index n, Random&) {
    const Index rows = (m % 3) + 1;
    const Index cols = ((n - 1) / rows) + 1;
    std::vector<Index> by_rows(rows * cols);
    for (Index k = 0; k < rows * cols; ++k) by_rows[k] = (k / cols) + (k % cols * rows);
    return sample_of(permute_axes({rows, cols}), selection(rows * cols, by_rows));
  };
  makers["mask"] = [](Index m, Index n, Random& random) {
    const std::vector<Index> kept = random_indices(m, n, random);
    return sample_of(mask(n, kept), tabulate(n, n, [&](Index i, Index j) {
                       return i == j && std::ranges::count(kept, i) > 0 ? 1 : 0;
                     }));
  };
  makers["heaviside"] = [](Index, Index n, Random& random) {
    const bool normalized = coin(random);
    return sample_of(heaviside(n, {normalized}), heaviside_matrix(n, normalized));
  };
  makers["pad"] = [](Index m, Index n, Random& random) {
    const auto mode = any_of<PadMode>(5, random);
    const Index before = random.below(m + 1) - random.below(n);
    const Index after = std::max(m - n - before, -n);
    return sample_of(pad(n, before, after, mode), padding_matrix(n, before, after, mode));
  };
  makers["extension"] = [](Index m, Index n, Random&) {
    return sample_of(extension({n, 2}, {m, 3}),
                     kronecker(padding_matrix(2, 0, 1, PadMode::symmetric),
                               padding_matrix(n, 0, m - n, PadMode::symmetric)));
  };
  makers["from_functions"] = [](Index, Index n, Random&) {
    const auto reverse = [](In<double> x, Out<double> y) { y = x.reverse(); };
    return sample_of(from_functions(n, n, reverse, reverse), identity(n, n).rowwise().reverse());
  };
}

void add_filters(Makers& makers) {
  makers["window"] = [](Index, Index n, Random&) {
    return sample_of(
        window(n + 1, "bartlett"), tabulate(n + 1, n + 1, [&](Index i, Index j) {
          return i == j ? 2 * static_cast<double>(std::min(i, n - i)) / static_cast<double>(n) : 0;
        }));
  };
  makers["convolution"] = [](Index, Index n, Random& random) {
    const Index cols = 1 + random.below(3);
    const Index rows = ((n - 1) / cols) + 1;
    const ConvolutionOptions options{any_of<ConvolutionMode>(4, random),
                                     {random.below(7) - 2, random.below(3) - 1},
                                     any_of<ConvolutionMethod>(3, random)};
    const Index spare = options.mode == ConvolutionMode::valid ? 0 : 2;
    const Index taps = 1 + random.below(rows + spare);
    return with_entries(taps, 1 + random.below(cols + spare), random, [&](const auto& kernel) {
      return Sample{convolution2(rows, cols, kernel, options),
                    convolution_matrix(rows, cols, kernel.template cast<Complex>(), options),
                    kernel.norm() * 2};
    });
  };
  makers["toeplitz"] = [](Index m, Index n, Random& random) {
    const Matrix<double> row = random_matrix(n, 1, random);
    return with_entries(m + 2, 1, random, [&](const auto& first) {
      const Dense entries = toeplitz_matrix(first.template cast<Complex>(), row);
      if (coin(random)) return sample_of(toeplitz(first, row), entries);
      return sample_of(toeplitz(first, row, {.normalized = true}), with_unit_columns(entries));
    });
  };
  makers["circulant"] = [](Index, Index n, Random& random) {
    return with_entries(n, 1, random, [&](const auto& c) {
      return sample_of(circulant(c),
                       tabulate(n, n, [&](Index j, Index k) { return c((j - k + n) % n); }));
    });
  };
  makers["difference"] = [](Index, Index n, Random& random) {
    const Shape shape = shape_near(n, random);
    const Index axis = random.below(std::ssize(shape));
    const DifferenceOptions options{any_of<Boundary>(3, random),
                                    any_of<DifferenceScheme>(3, random)};
    return sample_of(difference(shape, axis, options),
                     matrix_along(difference_matrix(shape[axis], options), shape, axis));
  };
  makers["gradient and laplacian"] = [](Index, Index n, Random& random) {
    const Shape shape = shape_near(n, random);
    const auto boundary = any_of<Boundary>(3, random);
    Dense slopes(0, detail::checked_size("", shape));
    for (Index axis = 0; axis < std::ssize(shape); ++axis) {
      slopes =
          stacked(slopes, matrix_along(difference_matrix(shape[axis], {boundary}), shape, axis));
    }
    if (coin(random)) return sample_of(gradient(shape, {boundary}), slopes);
    return sample_of(laplacian(shape, boundary), -times(slopes.adjoint(), slopes));
  };
}

void add_transforms(Makers& makers) {
  makers["dct"] = [](Index, Index n, Random& random) {
    const Shape shape = shape_near(n, random);
    const Index axis = random.below(std::ssize(shape));
    if (coin(random))
      return sample_of(dctn(shape, {{axis}}), matrix_along(dct_matrix(shape[axis]), shape, axis));
    return sample_of(dctn(shape), along_all(shape, dct_matrix));
  };
  makers["dft"] = [](Index, Index n, Random& random) {
    const Shape shape = shape_near(n, random);
    const bool centered = coin(random);
    return sample_of(dftn(shape, {centered}),
                     along_all(shape, [&](Index k) { return dft_matrix(k, centered); }));
  };
  makers["packed_dft"] = [](Index, Index n, Random&) {
    return sample_of(packed_dft(n), packed_dft_matrix(n));
  };
  makers["hadamard"] = [](Index, Index about, Random& random) {
    const auto n = static_cast<Index>(std::bit_ceil(static_cast<std::size_t>(about)));
    if (coin(random)) return sample_of(hadamard(n), hadamard_matrix(n));
    return sample_of(hadamard(n, {.normalized = true}), with_unit_columns(hadamard_matrix(n)));
  };
  makers["wavelet"] = [](Index, Index n, Random& random) {
    const Shape shape = shape_near(n, random);
    const WaveletOptions options{2 + (2 * random.below(5)), random.below(4), coin(random),
                                 any_of<Phase>(3, random), coin(random)};
    return sample_of(waveletn(shape, options), wavelet_matrix(shape, options));
  };
  // No formula is short enough to be a check, so this tests the adjoint, the claims and the
  // scalars.
  makers["curvelet"] = [](Index, Index n, Random& random) {
    const Operator op = curvelet((n / 2) + 1, 2, {.scales = 1 + random.below(2), .angles = 8});
    return sample_of(op, dense(op));
  };
  makers["gabor"] = [](Index, Index n, Random& random) {
    const Vector<double> taper = random.normal_vector(1 + random.below(5));
    const Index hop = 1 + random.below(taper.size());
    const Index channels = taper.size() + random.below(2);
    if (coin(random)) {
      return sample_of(gabor(n, taper, {hop, channels}),
                       gabor_matrix(n, taper, hop, dft_matrix(channels)));
    }
    return sample_of(real_gabor(n, taper, {hop, channels}),
                     gabor_matrix(n, taper, hop, packed_dft_matrix(channels)));
  };
  makers["radon"] = [](Index m, Index n, Random& random) {
    const Index cols = 1 + random.below(3);
    const Index rows = ((n - 1) / cols) + 1;
    const Vector<double> angles = 3 * random.normal_vector(1 + random.below(3));
    const double spacing = 0.3 + (2 * random.uniform());
    return sample_of(radon(rows, cols, angles, {m, spacing}),
                     radon_matrix(rows, cols, angles, m, spacing));
  };
}

// The entries of an ensemble are what was drawn; their distribution is tested elsewhere.
void add_matrices(Makers& makers) {
  makers["matrix"] = [](Index m, Index n, Random& random) {
    return with_entries(m, n, random, [&](const auto& a) {
      return sample_of(coin(random) ? Operator(a) : sparse_copy(a), a);
    });
  };
  makers["hermitian"] = [](Index, Index n, Random& random) {
    return with_entries(n, n, random, [&](const auto& a) {
      auto lower = made_definite(a);
      const Dense entries = lower.template cast<Complex>();
      for (Index j = 1; j < n; ++j) lower(0, j) = 9;
      return sample_of(coin(random) ? Operator(hermitian(lower)) : hermitian(sparse_copy(lower)),
                       entries);
    });
  };
  makers["ensemble"] = [](Index m, Index n, Random& random) {
    const auto kind = any_of<Distribution>(3, random);
    const EnsembleOptions options{random.bits(), any_of<Normalization>(m <= n ? 3 : 2, random)};
    const auto stored = stored_ensemble(kind, m, n, options);
    const bool is_stored = options.normalization == Normalization::orthonormal_rows || coin(random);
    return sample_of(is_stored ? stored : implicit_ensemble(kind, m, n, options), stored.entries());
  };
  makers["sparse_binary"] = [](Index m, Index n, Random& random) {
    const auto op = sparse_binary(m, n, {2, random.bits()});
    return sample_of(op,
                     tabulate(m, n, [&](Index i, Index j) { return op.entries().coeff(i, j); }));
  };
  makers["random_toeplitz"] = [](Index m, Index n, Random& random) {
    const Operator op =
        random_toeplitz(Distribution::bernoulli, m, n, {coin(random), false, random.bits()});
    const Dense signs = dense(op).cwiseSign();
    return sample_of(op, toeplitz_matrix(signs.col(0), signs.row(0)));
  };
  makers["lu"] = inverse_maker([](const auto& M) { return Operator(lu(M)); });
  makers["qr"] = inverse_maker([](const auto& M) { return Operator(qr(M)); });
  makers["cholesky"] = inverse_maker([](const auto& M) { return Operator(cholesky(M)); });
  makers["incomplete_lu"] = inverse_maker([](const auto& M) { return Operator(incomplete_lu(M)); });
  makers["incomplete_cholesky"] =
      inverse_maker([](const auto& M) { return Operator(incomplete_cholesky(M)); });
  makers["ldl"] = [](Index, Index n, Random& random) {
    Matrix<double> M = made_definite(random_matrix(n, n, random));
    M(0, 0) *= -1;
    return sample_of(coin(random) ? ldl(M) : ldl(sparse_copy(M)), pseudo_inverse_matrix(M));
  };
}

}  // namespace

Sample sample_of(const Operator& op, const Array& entries) {
  return {op, entries.matrix<Complex>(), std::max(spectral_norm(entries.matrix<Complex>()), 1.0)};
}

std::vector<Index> random_indices(Index count, Index n, Random& random) {
  if (count <= n && coin(random)) return random.positions(n, count);
  std::vector<Index> list(count);
  std::ranges::generate(list, [&] { return random.below(n); });
  return list;
}

const std::map<std::string, LeafMaker>& leaf_makers() {
  static const Makers all = [] {
    Makers makers;
    for (const auto add : {add_elementary, add_filters, add_transforms, add_matrices}) add(makers);
    return makers;
  }();
  return all;
}

}  // namespace sparsop::test
