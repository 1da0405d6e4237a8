// Counting, budgets, the callback and the history, for every solver.
#pragma once

#include <chrono>
#include <limits>
#include <string>
#include <string_view>

#include <sparsop/base/array.hpp>
#include <sparsop/operators/interface/operator.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop::detail {

template <Scalar T>
inline constexpr double epsilon = std::numeric_limits<RealOf<T>>::epsilon();
template <Scalar T>
inline constexpr bool is_single = std::same_as<RealOf<T>, float>;

class WorkVector;

/// Thrown by a product of WorkVectors that the run cannot afford, and caught where the method was
/// called. So a method needs no budget checks in its inner loops.
struct RunEnded {};

/// Refuses a tolerance or a budget that is out of range.
void check_stopping(const Stopping& stop);

/// One run of a solver. Products go through it, so that none is left uncounted.
class Run {
 public:
  /// While one lives, products may use the reserve, and only the budget of products stops them.
  class Audit {
   public:
    explicit Audit(Run& run) : run_(run) { run_.is_audited_ = true; }
    ~Audit() { run_.is_audited_ = false; }
    Audit(const Audit&) = delete;
    Audit& operator=(const Audit&) = delete;

   private:
    Run& run_;
  };

  /// With several measurement vectors, x and b hold them end to end, and each counts a product.
  Run(std::string solver, Operator A, Stopping stop, Monitor monitor, Index vectors = 1);

  const std::string& solver() const { return outcome_.solver; }
  Index iterations() const { return outcome_.iterations; }
  double products() const { return outcome_.products; }
  const Operator& op() const { return A_; }
  Index vectors() const { return vectors_; }
  const Space& domain() const { return domain_; }
  const Space& range() const { return range_; }

  /// y = A x and x = A' y. Ask `affords` first.
  template <Scalar T>
  void apply(const Vector<T>& x, Vector<T>& y) {
    outcome_.products += 1;
    A_.apply(x, y);
  }
  template <Scalar T>
  void apply_adjoint(const Vector<T>& y, Vector<T>& x) {
    outcome_.products += 1;
    A_.apply_adjoint(y, x);
  }
  /// r = b - A x, and its norm.
  template <Scalar T>
  double residual(const Vector<T>& b, const Vector<T>& x, Vector<T>& r) {
    apply(x, r);
    r = b - r;
    return finite(range().norm(r));
  }
  /// The same three, which throw RunEnded rather than pass a budget. They also take a single one
  /// of several measurement vectors.
  void apply(const WorkVector& x, WorkVector& y);
  void apply_adjoint(const WorkVector& y, WorkVector& x);
  double residual(const WorkVector& b, const WorkVector& x, WorkVector& r);
  /// From here on, a product that reads k of a dense matrix's n columns counts k / n.
  void count_partial_products() { counts_parts_ = Access::signature(A_).capabilities.skips_zeros; }
  /// Counts work that did not go through the functions above. It throws as they do.
  void spend(double products);
  /// For long work without products. It throws RunEnded if the user has interrupted, or if there is
  /// no time for a task that cannot be cut short and takes so many seconds.
  void checkpoint(double seconds_needed = 0);
  bool has_time_limit() const { return stop_.max_time.has_value(); }
  /// Passes on a reduction over a product's result, if it is finite.
  double finite(double value);
  /// After NaN or overflow, refuses the operator. But if that gives finite products of tame
  /// vectors, the iteration has diverged, and a run with a reserve ends with its best point.
  [[noreturn]] void blame_overflow();

  /// Keeps this many products for each vector, and their time, out of the budgets, for an Audit.
  void reserve(Index products) { reserve_ = products; }

  /// Whether the budgets allow this many more products. If not, the run ends.
  bool affords(Index products);
  /// The same, for a new iteration that takes at least this many.
  bool affords_iteration(Index products);
  /// Whether they would allow a task that cannot be cut short, and takes at most this long.
  bool has_room_for(double products, double seconds_needed) const;
  bool is_good_enough(double residual_norm, double gauge_value) const {
    return monitor_.is_good_enough && monitor_.is_good_enough(residual_norm, gauge_value);
  }
  /// Counts an iteration and reports it. The counts and the time are filled in here.
  void record(Progress progress);

  /// The work from here on belongs to this phase.
  void begin_phase(std::string_view name);

  /// For a run within this one: what is left of the budgets, and a monitor that reports here.
  Stopping remaining_budgets(std::optional<double> tolerance) const;
  Monitor inner_monitor();
  /// Counts that run's products, and ends this one too if it was cut short.
  void absorb(const Outcome& inner);

  /// The first status set is final, except that `converged` replaces it. `optimal` and `infeasible`
  /// are the Judge's to give, and are refused.
  void end(Status status, std::string_view message);
  bool ended() const { return ended_; }
  bool has_converged() const { return ended_ && outcome_.status == Status::converged; }
  Outcome take_outcome(double residual_norm);

  /// Refuses a user's operator whose adjoint is wrong, be it A or an analysis operator W, and drops
  /// A's claims of structure if the same products refute them. Where the budgets do not allow the
  /// test, the run ends.
  void vet_adjoints(bool on_complex_vectors, const std::optional<Operator>& W = std::nullopt);
  /// Drops them too if a product has shown |A'y| / |y| to be this, and they say otherwise.
  void vet_claims(double backward_gain);
  /// Refuses a problem for which so many vectors like x, and as many like b, cannot be held.
  void require_memory_for(int count, double entry_bytes) const;
  /// Refuses data that does not fit the operator, or is not finite.
  template <class T>
  void check_data(const Vector<T>& b) const;
  /// Refuses a vector whose squares would leave the range of its type.
  template <class T>
  void check_magnitude(std::string_view what, const Space& space, const Vector<T>& values) const;
  /// The caller's starting point, checked.
  template <class T>
  Vector<T> starting_point(const Array& x0) const;

 private:
  using Clock = std::chrono::steady_clock;
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  void agree_on_terms();
  bool has_time();
  bool is_interrupted();
  bool is_operator_sound();
  double reserved_products() const { return static_cast<double>(reserve_ * vectors_); }
  bool affords_total(double products);
  /// How many measurement vectors each of these holds.
  Index vectors_in(const WorkVector& x, const WorkVector& y) const;
  void close_phase();

  Clock::time_point start_ = Clock::now();
  Operator A_;
  Index vectors_;
  Space domain_;
  Space range_;
  Stopping stop_;
  Monitor monitor_;
  Outcome outcome_;
  bool ended_ = false;
  /// The vectors are split, and some rank has a callback.
  bool is_watched_ = false;
  /// Some rank has a Monitor::is_interrupted, and how often that was due to be asked.
  bool is_polled_ = false;
  Index polls_ = 0;
  Index reserve_ = 0;
  bool is_audited_ = false;
  bool counts_parts_ = false;
  /// The phase that is running, and the totals when it began.
  PhaseWork phase_start_{};
  double products_before_inner_ = 0;
  double last_check_ = 0;
  double step_seconds_ = 0;
};

/// A solver works in b's precision, on complex vectors if b is complex or A's type says so.
template <Operand A, NumericData B>
using SolverScalar = ComplexIf<ExpressionOf<A>::complex_valued, StoredScalar<ScalarOf<B>>>;

template <Operand A, NumericData B>
Matrix<SolverScalar<A, B>> data_matrix(const B& b) {
  return as_eigen(b).template cast<SolverScalar<A, B>>();
}

template <Operand A, NumericData B>
Vector<SolverScalar<A, B>> data_vector(const B& b) {
  const auto& values = as_eigen(b);
  require(values.cols() == 1, "b must be one column, but it is {} x {}", values.rows(),
          values.cols());
  return values.col(0).template cast<SolverScalar<A, B>>();
}

}  // namespace sparsop::detail
