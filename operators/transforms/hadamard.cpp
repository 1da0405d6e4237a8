#include <array>
#include <bit>
#include <cmath>

#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/operators/transforms/hadamard.hpp>

namespace sparsop {
namespace {

/// H_4 on four numbers, or on four short arrays entry by entry.
template <class Value>
EIGEN_ALWAYS_INLINE std::array<Value, 4> butterfly(const Value& a, const Value& b, const Value& c,
                                                   const Value& d) {
  const Value first_sum = a + b;
  const Value first_difference = a - b;
  const Value second_sum = c + d;
  const Value second_difference = c - d;
  return {first_sum + second_sum, first_difference + second_difference, first_sum - second_sum,
          first_difference - second_difference};
}

/// H_n = kron(H_4, H_n/4). Depth first, so that each part is finished while it is in cache.
template <class T>
void walsh_transform(const T* x, Index n, T scale, T* y) {
  using Chunk = Eigen::Array<T, 4, 1>;
  if (n == 1) {
    y[0] = scale * x[0];
  } else if (n == 2) {
    y[0] = scale * (x[0] + x[1]);
    y[1] = scale * (x[0] - x[1]);
  } else if (n <= 16) {
    for (Index i = 0; i < n; i += 4) {
      const std::array<T, 4> sums = butterfly(x[i], x[i + 1], x[i + 2], x[i + 3]);
      for (Index k = 0; k < 4; ++k) y[i + k] = scale * sums[k];
    }
  } else {
    for (Index i = 0; i < n; i += n / 4) walsh_transform(x + i, n / 4, scale, y + i);
  }

  if (n == 8) {
    const Chunk first = Chunk::Map(y);
    Chunk::Map(y) += Chunk::Map(y + 4);
    Chunk::Map(y + 4) = first - Chunk::Map(y + 4);
  } else if (n > 8) {
    const Index quarter = n / 4;
    for (T* at = y; at < y + quarter; at += 4) {
      const auto part = [&](Index k) { return Chunk::Map(at + (k * quarter)); };
      const auto [a, b, c, d] = butterfly<Chunk>(part(0), part(1), part(2), part(3));
      part(0) = a;
      part(1) = b;
      part(2) = c;
      part(3) = d;
    }
  }
}

}  // namespace

Hadamard::Hadamard(Index n, const HadamardOptions& options)
    : n_(n), normalized_(options.normalized) {
  require(n >= 1 && std::has_single_bit(static_cast<std::size_t>(n)),
          "hadamard: n must be a power of two, got {}", n);
}

Structure Hadamard::structure() const {
  const double gram = normalized_ ? 1 : static_cast<double>(n_);
  return {.row_gram = gram, .column_gram = gram, .norm_bound = std::sqrt(gram)};
}

template <class T>
void Hadamard::multiply(In<T> x, Out<T> y) const {
  const double scale = normalized_ ? 1 / std::sqrt(static_cast<double>(n_)) : 1;
  walsh_transform(x.data(), n_, static_cast<T>(scale), y.data());
}

template void Hadamard::multiply<float>(In<float>, Out<float>) const;
template void Hadamard::multiply<double>(In<double>, Out<double>) const;

Operator hadamardn(const Shape& shape, const HadamardOptions& options) {
  return detail::separable("hadamard", shape, options.axes,
                           [&](Index n) { return hadamard(n, options); });
}

}  // namespace sparsop
