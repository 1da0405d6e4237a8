#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/diagnostics/coherence.hpp>
#include <sparsop/solvers/linear/dense/blas.hpp>

namespace sparsop {
namespace {

// Column j of A'A has |a_j|^2 on the diagonal, and above it the pairs whose lengths are known.
template <Scalar T>
Coherence closest_columns(const Operator& A) {
  const Index n = A.cols();
  const Index panel =
      std::clamp<Index>((Index{1} << 22) / std::max(n, A.rows()), 1, std::min<Index>(n, 64));
  Matrix<T> gram(n, panel);
  Matrix<T> columns(A.rows(), panel);
  Vector<double> lengths(n);
  Coherence found{.second = 1};
  for (Index first = 0; first < n; first += panel) {
    const Index width = std::min(panel, n - first);
    const OutBlock<T> products = detail::writable_block(gram).middle_cols(0, width);
    const OutBlock<T> A_units = detail::writable_block(columns).middle_cols(0, width);
    gram.setZero();
    for (Index k = 0; k < width; ++k) gram(first + k, k) = 1;
    detail::Access::run<T>(A, {}, products, A_units);
    detail::Access::run<T>(A, {.adjoint = true}, A_units, products);

    for (Index j = first; j < first + width; ++j) {
      lengths[j] = std::sqrt(std::real(gram(j, j - first)));
      require(lengths[j] > 0 && std::isfinite(lengths[j]),
              "mutual_coherence: column {} of {} is zero or not finite, so it has no direction", j,
              detail::short_name(A));
      for (Index i = 0; i < j; ++i) {
        const double cosine = std::abs(gram(i, j - first)) / (lengths[i] * lengths[j]);
        if (cosine > found.value) found = {.value = std::min(cosine, 1.0), .first = i, .second = j};
      }
    }
  }
  return found;
}

}  // namespace

Coherence mutual_coherence(const Operator& A) {
  detail::require_whole("mutual_coherence", A);
  require(A.cols() >= 2 && A.rows() >= 1,
          "mutual_coherence needs a row and two columns, but {} is {} x {}", detail::short_name(A),
          A.rows(), A.cols());
  require(!A.structure().real_linear, "mutual_coherence: {} has no columns of its own to compare",
          detail::short_name(A));
  Coherence found = A.is_complex() ? closest_columns<Complex>(A) : closest_columns<double>(A);
  const auto m = static_cast<double>(A.rows());
  const auto n = static_cast<double>(A.cols());
  found.lower_bound = std::sqrt(std::max(n - m, 0.0) / (m * (n - 1)));
  // The bound is strict, so rounding must not carry it past a whole number.
  const double limit = (1 - 1e-12) * (1 + (1 / found.value)) / 2;
  found.guaranteed_sparsity = static_cast<Index>(std::min(std::ceil(limit) - 1, n));
  return found;
}

}  // namespace sparsop
