#include <algorithm>
#include <cmath>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/random.hpp>
#include <sparsop/operators/interface/analysis.hpp>
#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/operators/interface/together.hpp>

namespace sparsop {
namespace {

using detail::safe_norm;

// Compares Re <Ax, y> with Re <x, A'y>. For random complex x and y this tests the imaginary parts
// too, and it is the right test for a map that is linear only over the reals.
template <Scalar T>
double adjoint_mismatch(const Operator& A, Random& random) {
  const Space& domain = A.domain();
  const Space& range = A.range();
  const Vector<T> x = random.normal_vector<T>(A.cols());
  const Vector<T> y = random.normal_vector<T>(A.rows());
  const Vector<T> forward = A * x;
  Vector<T> backward(A.cols());
  A.apply_adjoint(y, backward);

  const double mismatch = std::abs(range.dot(forward, y) - domain.dot(x, backward));
  double scale =
      (safe_norm(range, forward) * range.norm(y)) + (domain.norm(x) * safe_norm(domain, backward));
  // Where terms cancel, as in A'A - I, both products are rounding noise on the terms' scale.
  if (const double bound = A.structure().norm_bound; std::isfinite(bound)) {
    scale = std::max(scale, 1e-4 * bound * domain.norm(x) * range.norm(y));
  }
  return mismatch == 0 ? 0 : mismatch / scale;
}

template <Scalar T>
double power_iteration(const Operator& A, const NormEstimateOptions& options) {
  Vector<T> x = Random(options.seed, A.domain().rank()).normal_vector<T>(A.cols());
  Vector<T> y(A.rows());
  x /= A.domain().norm(x);
  double estimate = 0;
  for (Index iteration = 0; iteration < options.max_iterations; ++iteration) {
    A.apply(x, y);
    const double length = safe_norm(A.range(), y);
    if (length == 0 || !std::isfinite(length)) return length;
    y = y / length;  // Eigen's /= would divide by a complex number, which squares it.
    A.apply_adjoint(y, x);
    const double previous = std::exchange(estimate, safe_norm(A.domain(), x));
    x = x / estimate;
    if (!(std::abs(estimate - previous) > options.tolerance * estimate)) break;
  }
  return estimate;
}

template <Scalar T>
void require_entries(std::string_view who, const Operator& A) {
  detail::require_whole(who, A);
  if (A.structure().real_linear) {
    detail::fail("{}: {} is linear only over the reals, so no matrix stands for it", who,
                 detail::short_name(A));
  }
  if (RealScalar<T> && A.is_complex()) {
    detail::fail("{0}: {1} is complex; use {0}<std::complex<double>>", who, detail::short_name(A));
  }
}

/// Calls visit(first, units) with the leading `count` columns of the identity, some at a time.
template <Scalar T, class Visitor>
void for_each_panel(Index n, Index count, const Visitor& visit) {
  // Long columns come fewer at a time, to spare the memory.
  const Index panel_width = std::clamp<Index>((Index{1} << 24) / std::max<Index>(n, 1), 1, 64);
  Matrix<T> units = Matrix<T>::Zero(n, std::min(panel_width, count));
  for (Index first = 0; first < count; first += panel_width) {
    const Index width = std::min(panel_width, count - first);
    for (Index j = 0; j < width; ++j) units(first + j, j) = 1;
    visit(first, units.leftCols(width));
    for (Index j = 0; j < width; ++j) units(first + j, j) = 0;
  }
}

}  // namespace

DotTest dot_test(const Operator& A, const DotTestOptions& options) {
  constexpr int trials = 2;
  detail::require_memory("the dot test",
                         32 * (static_cast<double>(A.rows()) + static_cast<double>(A.cols())));
  Random random(options.seed, A.domain().rank());
  double error = 0;
  const auto record = [&](double mismatch) {
    if (std::isnan(mismatch) || mismatch > error) error = mismatch;
  };
  for (int trial = 0; trial < trials; ++trial) {
    if (!A.is_complex()) record(adjoint_mismatch<double>(A, random));
    record(adjoint_mismatch<Complex>(A, random));
  }
  return {.passed = error <= options.tolerance, .error = error};
}

double norm_estimate(const Operator& A, const NormEstimateOptions& options) {
  require(options.max_iterations >= 1, "norm_estimate: max_iterations must be at least 1, got {}",
          options.max_iterations);
  if (A.range().total() == 0 || A.domain().total() == 0) return 0;
  const Structure& structure = A.structure();
  if (structure.row_gram) return std::sqrt(*structure.row_gram);
  if (structure.column_gram) return std::sqrt(*structure.column_gram);
  return A.is_complex() || structure.real_linear ? power_iteration<Complex>(A, options)
                                                 : power_iteration<double>(A, options);
}

bool is_hermitian(const Operator& A, const DotTestOptions& options) {
  if (A.range().total() != A.domain().total()) return false;
  detail::require_split_alike("is_hermitian", A);
  const Vector<Complex> x =
      Random(options.seed, A.domain().rank()).normal_vector<Complex>(A.cols());
  const Vector<Complex> forward = A * x;
  Vector<Complex> difference(A.cols());
  A.apply_adjoint(x, difference);
  difference -= forward;
  return A.range().max_norm(difference) <= options.tolerance * A.range().max_norm(forward);
}

template <class T>
Matrix<T> detail::dense_matrix(const Operator& A) {
  require_entries<T>("dense", A);
  const auto count = static_cast<double>(checked_product("dense", A.rows(), A.cols()));
  require_memory(fmt::format("a dense {} x {} matrix", A.rows(), A.cols()), count * sizeof(T));
  Matrix<T> entries(A.rows(), A.cols());
  for_each_panel<T>(A.cols(), A.cols(), [&](Index first, const auto& units) {
    A.apply(units, entries.middleCols(first, units.cols()));
  });
  return entries;
}

template <class T>
Vector<T> detail::diagonal_entries(const Operator& A) {
  require_entries<T>("diagonal", A);
  Vector<T> entries(std::min(A.rows(), A.cols()));
  for_each_panel<T>(A.cols(), entries.size(), [&](Index first, const auto& units) {
    Matrix<T> columns(A.rows(), units.cols());
    A.apply(units, columns.leftCols(units.cols()));
    for (Index j = 0; j < units.cols(); ++j) entries[first + j] = columns(first + j, j);
  });
  return entries;
}

#define SPARSOP_INSTANTIATE(T)                                 \
  template Matrix<T> detail::dense_matrix<T>(const Operator&); \
  template Vector<T> detail::diagonal_entries<T>(const Operator&);
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop
