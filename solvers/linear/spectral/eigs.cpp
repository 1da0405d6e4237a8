// Spectra finds an invariant subspace, and the eigenpairs are A's Ritz pairs in it. Spectra works
// in real arithmetic, so a complex operator reaches it as a real one of twice the size. A Krylov
// space holds one eigenvector of each eigenvalue, so the search is repeated outside the subspace
// until it finds nothing better.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <exception>
#include <numeric>

#include <sparsop/operators/interface/analysis.hpp>
#include <sparsop/operators/interface/counted.hpp>
#include <sparsop/solvers/linear/inverse/inverse.hpp>
#include <sparsop/solvers/linear/spectral/dense_eigenpairs.hpp>
#include <sparsop/solvers/linear/spectral/derived_operators.hpp>
#include <sparsop/solvers/linear/spectral/eigs.hpp>
#include <sparsop/solvers/linear/spectral/leading_subspace.hpp>
#include <sparsop/solvers/linear/spectral/verdict.hpp>
#include <sparsop/solvers/run/operator_checks.hpp>

namespace sparsop::detail {
namespace {

double rough_norm(const Operator& A) {
  const double norm = norm_estimate(A, {.tolerance = 0.05});
  if (!std::isfinite(norm)) fail_not_finite("eigs", A);
  return norm;
}

WorkVector product_with(const Operator& A, const WorkVector& x) {
  WorkVector Ax = x.zeros();
  multiply(A, x, Ax);
  return Ax;
}

class EigenSearch {
 public:
  EigenSearch(const Operator& A, Index count, bool is_complex, bool is_hermitian,
              const EigenOptions& options)
      : A_(A),
        count_(count),
        is_hermitian_(is_hermitian),
        options_(options),
        random_(options.seed),
        basis_(A.domain(), is_complex),
        norm_(rough_norm(A_)) {
    if (options.which == Which::smallest_magnitude && !options.shift) options_.shift = 0;
  }

  EigenResult<Complex, Complex> run() {
    constexpr Index smallest_for_krylov = 64;
    constexpr Index largest_for_rescue = 1000;
    const Index n = A_.cols();
    const bool is_small = n < std::max(smallest_for_krylov, 3 * count_);
    if (is_small) return whole_result();
    if (options_.shift && !options_.inverse) return search_near_shift(n <= largest_for_rescue);
    search(options_.inverse.value_or(A_), 0);
    return rescued_result(n <= largest_for_rescue);
  }

 private:
  using Answer = EigenResult<Complex, Complex>;

  /// A tight cluster can defeat the search, which by then has cost more than the matrix does.
  Answer rescued_result(bool may_rescue) {
    return ran_out_ && may_rescue && A_.cols() <= A_.forward_products() ? whole_result() : result();
  }

  /// At an eigenvalue A - shift I has no inverse, and very near one no accurate inverse. Then a
  /// point beside the shift is the pole.
  Answer search_near_shift(bool may_rescue) {
    const double accurate = std::max(options_.tolerance, 1e-12) * norm_;
    std::optional<Answer> best;
    std::exception_ptr failure;
    for (const double step : {0.0, -1.1e-6, 1.7e-4}) {
      const double offset = step * (norm_ > 0 ? norm_ : 1);
      const Complex pole = options_.shift.value_or(0) + offset;
      try {
        search(inverse_of(pole == 0.0 ? Operator(A_) : Shifted(A_, pole), {}), offset);
      } catch (const NoInverse&) {
        failure = std::current_exception();
        continue;
      }
      Answer answer = rescued_result(may_rescue);
      if (answer.status != Status::stalled || answer.residual_norm <= accurate) return answer;
      if (!best || answer.residual_norm < best->residual_norm) best = std::move(answer);
    }
    if (may_rescue) return whole_result();
    if (!best) std::rethrow_exception(failure);
    count_work(*best);
    return *best;
  }

  /// The larger, the more wanted.
  double merit(Complex value) const {
    if (options_.shift) return -std::abs(value - *options_.shift);
    if (options_.which == Which::largest_magnitude) return std::abs(value);
    return options_.which == Which::largest_real ? value.real() : -value.real();
  }

  void forget() {
    basis_.truncate(0);
    AQ_.clear();
    ran_out_ = false;
  }

  /// Whether the values found lie so far round shift + offset that none nearer to the shift than
  /// the last one wanted can be missing.
  bool reaches_past_offset(double offset) const {
    if (offset == 0) return true;
    const Complex pole = options_.shift.value_or(0) + offset;
    double reach = 0;
    for (const Complex value : ritz_.values) reach = std::max(reach, std::abs(value - pole));
    const double last = -merit(ritz_.values[order_[count_ - 1]]);
    const double slack = options_.tolerance * norm_;
    return last <= slack || last + std::abs(offset) <= reach + slack;
  }

  /// The leading eigenvectors of B are the ones wanted. With a shift, B is the inverse of
  /// A - (shift + offset) I.
  void search(const Operator& B, double offset) {
    forget();
    const bool by_magnitude = options_.shift || options_.which == Which::largest_magnitude;
    const double norm = options_.shift ? rough_norm(B) : norm_;
    const double sign = !by_magnitude && options_.which == Which::smallest_real ? -1 : 1;
    // The offset lifts the spectrum above 0, which is where the deflated part lies.
    const Operator deflated = Deflated(B, norm > 0 ? sign / norm : 0, by_magnitude ? 0 : 2, basis_);
    double last = -std::numeric_limits<double>::infinity();
    while (basis_.size() < A_.cols()) {
      const Index known = basis_.size();
      if (!take_short_krylov_space(B, krylov_tolerance() * norm)) {
        explore(deflated, by_magnitude, std::max<Index>(count_ - known, 1));
      }
      update_ritz_pairs();
      if (basis_.size() == known || ran_out_) return;
      if (basis_.size() < count_) continue;
      const double sum =
          std::accumulate(order_.begin(), order_.begin() + count_, 0.0,
                          [&](double total, Index i) { return total + merit(ritz_.values[i]); });
      const bool is_settled = sum - std::exchange(last, sum) <= options_.tolerance * norm_;
      if (is_settled && reaches_past_offset(offset)) return;
    }
  }

  Answer whole_result() {
    forget();
    for (Index j = 0; j < A_.cols(); ++j) {
      WorkVector unit = basis_.zero();
      unit.visit([&](auto& entries) { entries[j] = 1; });
      basis_.extend(std::move(unit), 0);
    }
    update_ritz_pairs();
    return result();
  }

  double krylov_tolerance() const {
    return std::max(options_.tolerance / 100, 10 * epsilon<double>);
  }

  /// Where few eigenvalues are distinct, as for a projector or the DFT, a Krylov space soon stops
  /// growing. Spectra can fail on that, but such a space is invariant and can be taken whole.
  bool take_short_krylov_space(const Operator& B, double negligible) {
    constexpr Index most_steps = 30;
    const Index known = basis_.size();
    basis_.extend_at_random(random_);
    for (Index step = 0; step < most_steps; ++step) {
      if (!basis_.extend(product_with(B, basis_.vectors().back()), negligible)) return true;
    }
    basis_.truncate(known);
    return false;
  }

  void explore(const Operator& deflated, bool by_magnitude, Index wanted) {
    const Vector<double> start = random_.normal_vector(deflated.cols());
    // Seen as real, a complex operator has each eigenvalue's conjugate too.
    const Index copies = !is_hermitian_ && basis_.zero().is_complex() ? 2 : 1;
    const KrylovAnswer answer = leading_subspace(
        deflated, start,
        {copies * wanted, is_hermitian_, by_magnitude, krylov_tolerance(), options_.max_restarts});
    restarts_ += answer.restarts;
    ran_out_ = !answer.converged;
    // Normalising a short remainder magnifies its error. A Hermitian problem can leave it to the
    // next search, but a conjugate pair needs both its parts.
    const double shortest = is_hermitian_ ? 0.3 : 1e-6;
    WorkVector candidate = basis_.zero();
    for (Index j = 0; j < answer.vectors.cols(); ++j) {
      reals_of(candidate) = answer.vectors.col(j);
      basis_.extend(candidate, shortest);
    }
  }

  void update_ritz_pairs() {
    const std::vector<WorkVector>& Q = basis_.vectors();
    const Index size = basis_.size();
    if (size == 0) return;
    const Operator A = A_;
    while (std::ssize(AQ_) < size) AQ_.push_back(product_with(A, Q[AQ_.size()]));
    Matrix<Complex> projected(size, size);
    for (Index j = 0; j < size; ++j) {
      for (Index i = 0; i < size; ++i) projected(i, j) = inner(Q[i], AQ_[j]);
    }
    ritz_ = basis_.zero().is_complex()
                ? all_eigenpairs(projected, is_hermitian_)
                : all_eigenpairs(Matrix<double>(projected.real()), is_hermitian_);
    order_.resize(size);
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::sort(order_, std::greater(), [&](Index i) {
      return std::tuple(merit(ritz_.values[i]), ritz_.values[i].imag(), -i);
    });
  }

  Answer result() const {
    const Index found = std::min(count_, basis_.size());
    Answer result{{}, Vector<Complex>(found), Matrix<Complex>(A_.cols(), found)};
    for (Index j = 0; j < found; ++j) {
      Out<Complex> vector(result.vectors.col(j).data(), A_.cols());
      vector.setZero();
      for (Index i = 0; i < basis_.size(); ++i) {
        const Complex coordinate = ritz_.vectors(i, order_[j]);
        basis_.vectors()[i].visit([&](const auto& q) {
          for (Index k = 0; k < q.size(); ++k) vector[k] += coordinate * Complex(q[k]);
        });
      }
      result.values[j] = ritz_.values[order_[j]];
    }
    result.solver = is_hermitian_ ? "eigsh" : "eigs";
    judge_spectrum<Complex>(A_,
                            {.values = result.values,
                             .right = result.vectors,
                             .norm = norm_,
                             .tolerance = options_.tolerance,
                             .ran_out = found < count_ || ran_out_},
                            result);
    count_work(result);
    return result;
  }

  void count_work(Outcome& outcome) const {
    outcome.iterations = restarts_;
    outcome.products = static_cast<double>(A_.forward_products() + A_.adjoint_products());
    outcome.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Counted<false> A_;
  Index count_;
  bool is_hermitian_;
  EigenOptions options_;
  Random random_;
  Basis basis_;
  double norm_;
  /// A times each vector of the basis.
  std::vector<WorkVector> AQ_;
  Eigenpairs ritz_;
  /// Of the Ritz pairs, the most wanted first.
  std::vector<Index> order_;
  Index restarts_ = 0;
  bool ran_out_ = false;
};

void check_eigenproblem(std::string_view who, const Operator& A, Index count,
                        const EigenOptions& options) {
  const Index n = A.cols();
  if (A.rows() != n) fail("{}: {} is {} x {}, not square", who, short_name(A), A.rows(), n);
  check_spectral_request(who, A, count, options.tolerance, options.max_restarts);
  require(std::isfinite(std::abs(options.shift.value_or(0))), "{}: the shift is NaN or infinite",
          who);
  if (!options.inverse) return;
  require(options.shift || options.which == Which::smallest_magnitude,
          "{}: an inverse is used only with a shift or for the smallest magnitude", who);
  require(options.inverse->rows() == n && options.inverse->cols() == n,
          "{}: the inverse is {} x {}, not {} x {}", who, options.inverse->rows(),
          options.inverse->cols(), n, n);
}

}  // namespace

EigenResult<Complex, Complex> run_eigs(const Operator& A, Index count,
                                       const EigenOptions& options) {
  check_eigenproblem("eigs", A, count, options);
  const bool is_complex = A.is_complex() || options.shift.value_or(0).imag() != 0 ||
                          (options.inverse && options.inverse->is_complex());
  return EigenSearch(A, count, is_complex, false, options).run();
}

template <class T>
EigenResult<double, T> run_eigsh(const Operator& A, Index count, const EigenOptions& options) {
  check_eigenproblem("eigsh", A, count, options);
  if (RealScalar<T> && A.is_complex())
    fail("eigsh: {} is complex; use eigsh<std::complex<double>>", short_name(A));
  if (!is_hermitian(A, {.tolerance = std::max(options.tolerance, 1e-8)}))
    fail("eigsh: {} is not Hermitian; use eigs", short_name(A));
  require(options.shift.value_or(0).imag() == 0, "eigsh: the shift must be real");
  EigenResult<Complex, Complex> found =
      EigenSearch(A, count, ComplexScalar<T>, true, options).run();
  EigenResult<double, T> result{found, found.values.real(), {}};
  result.products += 2;  // The test for symmetry.
  if constexpr (RealScalar<T>) {
    result.vectors = found.vectors.real();
  } else {
    result.vectors.swap(found.vectors);
  }
  return result;
}

template EigenResult<double, double> run_eigsh<double>(const Operator&, Index, const EigenOptions&);
template EigenResult<double, Complex> run_eigsh<Complex>(const Operator&, Index,
                                                         const EigenOptions&);

}  // namespace sparsop::detail
