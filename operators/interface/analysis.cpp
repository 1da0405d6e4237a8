#include <algorithm>
#include <cmath>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/random.hpp>
#include <sparsop/operators/interface/analysis.hpp>
#include <sparsop/operators/interface/dot_trial.hpp>
#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/operators/interface/spectral_norm.hpp>
#include <sparsop/operators/interface/together.hpp>

namespace sparsop {
namespace {

using detail::WorkVector;

double relative_mismatch(const Operator& A, bool on_complex_vectors, Random& random) {
  const auto [mismatch, norm_x, norm_y, norm_Ax, norm_At_y] =
      detail::dot_trial(A, on_complex_vectors, random);
  double scale = (norm_Ax * norm_y) + (norm_x * norm_At_y);
  // Where terms cancel, as in A'A - I, both products are rounding noise on the terms' scale.
  if (const double bound = A.structure().norm_bound; std::isfinite(bound))
    scale = std::max(scale, 1e-4 * bound * norm_x * norm_y);
  return mismatch == 0 ? 0 : mismatch / scale;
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
    if (!A.is_complex()) record(relative_mismatch(A, false, random));
    record(relative_mismatch(A, true, random));
  }
  return {.passed = error <= options.tolerance, .error = error};
}

double norm_estimate(const Operator& A, const NormEstimateOptions& options) {
  require(options.max_iterations >= 1, "norm_estimate: max_iterations must be at least 1, got {}",
          options.max_iterations);
  if (A.range().total() == 0 || A.domain().total() == 0) return 0;
  if (const std::optional<double> exact = detail::exact_norm(A.structure())) return *exact;

  // |A|^2 may leave the range of a double, so A is divided by a unit that the first product gives.
  double unit = 0;
  WorkVector Av = WorkVector::zeros(A.range(), A.is_complex() || A.structure().real_linear);
  const auto normal = [&](const WorkVector& v, WorkVector& At_Av) {
    multiply(A, v, Av);
    if (unit == 0) unit = detail::binary_unit(Av.safe_norm());
    Av *= 1 / unit;
    multiply_adjoint(A, Av, At_Av);
    At_Av *= 1 / unit;
  };
  const double in_units = detail::spectral_norm_estimate(normal, Av.zeros_in(A.domain()),
                                                         {.tolerance = options.tolerance,
                                                          .fewest_steps = 1,
                                                          .most_steps = options.max_iterations,
                                                          .seed = options.seed});
  return unit * in_units;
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
