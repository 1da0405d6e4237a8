#include <cmath>

#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/filters/filter.hpp>
#include <sparsop/operators/filters/toeplitz.hpp>
#include <sparsop/operators/leaves/diagonal.hpp>

namespace sparsop::detail {
namespace {

Vector<Complex> checked_edge(const std::string& what, const Array& edge) {
  require(edge.size() > 0 && (edge.rows() == 1 || edge.cols() == 1),
          "{} must be a vector with at least one entry, but it is {} x {}", what, edge.rows(),
          edge.cols());
  require_finite(what, edge);
  return edge.vector<Complex>();
}

/// The norm of every run of `length` taps. A run is the end of one block of that length and the
/// start of the next, so nothing is subtracted and a small run beside a large one stays accurate.
Vector<double> run_norms(const Vector<Complex>& taps, Index length) {
  const Index count = taps.size();
  Vector<double> to_end(count);
  for (Index i = count - 1; i >= 0; --i) {
    const bool is_last = i == count - 1 || (i + 1) % length == 0;
    to_end[i] = std::hypot(std::abs(taps(i)), is_last ? 0 : to_end[i + 1]);
  }
  Vector<double> norms(count - length + 1);
  double from_start = 0;
  for (Index i = 0; i < norms.size(); ++i) {
    from_start = i % length == 0 ? 0 : std::hypot(from_start, std::abs(taps(i + length - 1)));
    norms[i] = std::hypot(to_end[i], from_start);
  }
  return norms;
}

}  // namespace

Operator toeplitz_of(const Array& first_column, const Array& first_row, ToeplitzOptions options) {
  const Vector<Complex> column = checked_edge("toeplitz: the first column", first_column);
  const Vector<Complex> row = checked_edge("toeplitz: the first row", first_row);
  const Index m = column.size();
  const Index n = row.size();
  Stencil stencil{.taps = Vector<Complex>(m + n - 1),
                  .is_complex = first_column.is_complex() || first_row.is_complex(),
                  .axes = {{.taps = m + n - 1, .in = n, .out = m, .lag = 1 - n}}};
  for (Index lag = 1 - n; lag < m; ++lag) {
    stencil.taps(lag + n - 1) = lag < 0 ? row[-lag] : column[lag];
  }
  const std::string name =
      fmt::format("toeplitz({}, {}{})", m, n, options.normalized ? ", normalized" : "");
  Operator plain = filter_operator(name, stencil, ConvolutionMethod::automatic);
  if (!options.normalized) return plain;

  const Vector<double> norms = run_norms(stencil.taps, m).reverse();
  require(norms.minCoeff() > 0, "toeplitz: a column is zero, so it cannot be normalized");
  return Named<false>(name, product({plain, diag(norms.cwiseInverse())}));
}

Operator circulant_of(const Array& first_column, ToeplitzOptions options) {
  Vector<Complex> column = checked_edge("circulant: the first column", first_column);
  const Index n = column.size();
  if (options.normalized) {
    const double norm = run_norms(column, n)[0];
    require(norm > 0, "circulant: the column is zero, so it cannot be normalized");
    for (Complex& entry : column) entry /= norm;
  }
  const Stencil stencil{.taps = column,
                        .is_complex = first_column.is_complex(),
                        .axes = {{.taps = n, .in = n, .out = n}},
                        .boundary = ConvolutionBoundary::periodic};
  return filter_operator(
      fmt::format("circulant({}{})", n, options.normalized ? ", normalized" : ""), stencil,
      ConvolutionMethod::automatic);
}

}  // namespace sparsop::detail
