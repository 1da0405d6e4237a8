#include <algorithm>
#include <cmath>
#include <utility>

#include <sparsop/base/memory.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/run/adjoint_check.hpp>
#include <sparsop/solvers/run/claim_check.hpp>
#include <sparsop/solvers/run/run.hpp>
#include <sparsop/solvers/vectors/work_vector.hpp>

namespace sparsop::detail {

void check_stopping(const Stopping& stop) {
  const double tolerance = stop.tolerance.value_or(0);
  require(tolerance >= 0 && tolerance < 1, "the tolerance must be at least 0 and below 1, got {}",
          tolerance);
  const auto check_budget = [](std::string_view what, auto budget) {
    require(budget >= 0, "the budget of {} must be at least 0, got {}", what, budget);
  };
  check_budget("iterations", stop.max_iterations.value_or(0));
  check_budget("products", stop.max_products.value_or(0));
  check_budget("time", stop.max_time.value_or(0));
}

Run::Run(std::string solver, Operator A, Stopping stop, Monitor monitor, Index vectors)
    : A_(std::move(A)),
      vectors_(vectors),
      domain_(checked_product(solver, A_.cols(), vectors), A_.domain().reducer()),
      range_(checked_product(solver, A_.rows(), vectors), A_.range().reducer()),
      stop_(stop),
      monitor_(std::move(monitor)) {
  require(vectors >= 1, "{}: b has no columns", solver);
  check_stopping(stop);
  outcome_.solver = std::move(solver);
  is_polled_ = static_cast<bool>(monitor_.is_interrupted);
  if (is_split(A_)) agree_on_terms();
  if (!stop_.max_iterations && !stop_.max_products && !stop_.max_time) {
    stop_.max_iterations = default_max_iterations;
  }
}

// A budget or a callback may be given to one rank alone.
void Run::agree_on_terms() {
  const std::string terms =
      fmt::format("{} {} {} {}", solver(), vectors_, stop_.tolerance.value_or(-1),
                  bool{monitor_.is_good_enough});
  require(domain_.agrees_on(terms),
          "the ranks were given different solvers, tolerances or numbers of measurement vectors");
  const auto take_least = [&]<class Amount>(std::optional<Amount>& budget) {
    constexpr double none = std::numeric_limits<double>::infinity();
    constexpr double plenty = 0x1p62;
    const double least = -domain_.max(budget ? -static_cast<double>(*budget) : -none);
    if (least < none) budget = static_cast<Amount>(std::min(least, plenty));
  };
  take_least(stop_.max_iterations);
  take_least(stop_.max_products);
  take_least(stop_.max_time);
  is_watched_ = domain_.max(monitor_.callback ? 1 : 0) > 0;
  is_polled_ = domain_.max(is_polled_ ? 1 : 0) > 0;
}

Index Run::vectors_in(const WorkVector& x, const WorkVector& y) const {
  // An empty part fits any count, and the methods that take single vectors need whole ones.
  return !is_split(A_) && x.size() == A_.cols() && y.size() == A_.rows() ? 1 : vectors_;
}

void Run::spend(double products) {
  if (!affords_total(products)) throw RunEnded();
  outcome_.products += products;
}

void Run::checkpoint(double seconds_needed) {
  if (seconds_needed > 0 && !is_audited_ && !has_room_for(0, seconds_needed))
    end(Status::limit, "the budget of time ran out");
  spend(0);
}

void Run::apply(const WorkVector& x, WorkVector& y) {
  const Index count = vectors_in(x, y);
  // Several vectors, or the two parts of a complex one, may go to a matrix-matrix product.
  const Index read =
      counts_parts_ && count == 1 && x.is_complex() == A_.is_complex() ? x.nonzeros() : x.size();
  spend(x.size() > 0 && is_sparse_enough(read, x.size())
            ? static_cast<double>(read) / static_cast<double>(x.size())
            : static_cast<double>(count));
  multiply(A_, x, y, count);
}

void Run::apply_adjoint(const WorkVector& y, WorkVector& x) {
  spend(static_cast<double>(vectors_in(x, y)));
  multiply_adjoint(A_, y, x, vectors_in(x, y));
}

double Run::residual(const WorkVector& b, const WorkVector& x, WorkVector& r) {
  apply(x, r);
  r = b - r;
  return finite(r.norm());
}

double Run::finite(double value) {
  if (!std::isfinite(value)) blame_overflow();
  return value;
}

void Run::blame_overflow() {
  if (reserve_ == 0 || is_audited_ || !is_operator_sound()) {
    fail("{}: a product with {} gave NaN or overflowed", solver(), short_name(A_));
  }
  end(Status::stalled, "the iteration has overflowed");
  throw RunEnded();
}

bool Run::is_operator_sound() {
  if (!affords_total(2)) throw RunEnded();
  outcome_.products += 2;
  return has_finite_products(A_);
}

bool Run::is_interrupted() {
  // Each question is an exchange among the ranks of split vectors, so they ask less often.
  constexpr Index split_interval = 32;
  if (!is_polled_ || ended_ || (is_split(A_) && ++polls_ % split_interval != 0)) return false;
  const bool asks_to_stop = monitor_.is_interrupted && monitor_.is_interrupted();
  return domain_.max(asks_to_stop ? 1 : 0) > 0;
}

// Leaves room for steps as long as the recent ones: the next, the result's, and the reserve. And a
// little for one that is held up.
bool Run::has_time() {
  if (!stop_.max_time) return true;
  const double now = domain().max(seconds());
  step_seconds_ = std::max(now - std::exchange(last_check_, now), 0.9 * step_seconds_);
  return now + ((reserve_ > 0 ? 3 : 2) * step_seconds_) < 0.995 * *stop_.max_time;
}

bool Run::affords(Index products) {
  return affords_total(static_cast<double>(products * vectors_));
}

bool Run::has_room_for(double products, double seconds_needed) const {
  return (!stop_.max_products || outcome_.products + products + reserved_products() <=
                                     static_cast<double>(*stop_.max_products)) &&
         (!stop_.max_time || domain().max(seconds()) + seconds_needed <= *stop_.max_time);
}

bool Run::affords_total(double products) {
  const double total = outcome_.products + products + (is_audited_ ? 0 : reserved_products());
  if (stop_.max_products && total > static_cast<double>(*stop_.max_products)) {
    end(Status::limit, "the budget of products ran out");
    return false;
  }
  if (is_audited_) return true;
  if (!has_time()) {
    end(Status::limit, "the budget of time ran out");
  } else if (is_interrupted()) {
    end(Status::interrupted, "stopped on request");
  }
  return !ended_;
}

bool Run::affords_iteration(Index products) {
  if (stop_.max_iterations && outcome_.iterations >= *stop_.max_iterations) {
    end(Status::limit, fmt::format("the budget of {} iterations ran out", *stop_.max_iterations));
  }
  return affords(products);
}

void Run::record(Progress progress) {
  progress.iteration = ++outcome_.iterations;
  progress.products = outcome_.products;
  progress.seconds = seconds();
  if (monitor_.keep_history) outcome_.history.push_back(progress);
  const bool asks_to_stop = monitor_.callback && !monitor_.callback(progress);
  if (is_watched_ ? domain_.max(asks_to_stop ? 1 : 0) > 0 : asks_to_stop)
    end(Status::interrupted, "stopped on request");
}

void Run::begin_phase(std::string_view name) {
  close_phase();
  phase_start_ = {std::string(name), outcome_.products, outcome_.iterations, seconds()};
}

void Run::close_phase() {
  if (phase_start_.name.empty()) return;
  std::vector<PhaseWork>& phases = outcome_.phases;
  auto phase = std::ranges::find(phases, phase_start_.name, &PhaseWork::name);
  if (phase == phases.end()) phase = phases.insert(phase, {phase_start_.name});
  phase->products += outcome_.products - phase_start_.products;
  phase->iterations += outcome_.iterations - phase_start_.iterations;
  phase->seconds += seconds() - phase_start_.seconds;
}

Stopping Run::remaining_budgets(std::optional<double> tolerance) const {
  Stopping left = stop_;
  left.tolerance = tolerance;
  if (left.max_iterations) *left.max_iterations -= outcome_.iterations;
  if (left.max_products) {
    const auto taken = static_cast<Index>(std::ceil(outcome_.products + reserved_products()));
    left.max_products = std::max<Index>(*left.max_products - taken, 0);
  }
  if (left.max_time) left.max_time = std::max(*left.max_time - domain().max(seconds()), 0.0);
  return left;
}

Monitor Run::inner_monitor() {
  products_before_inner_ = outcome_.products;
  return {.callback =
              [this](const Progress& progress) {
                outcome_.products = products_before_inner_ + progress.products;
                record(progress);
                return !ended_;
              },
          .is_interrupted = monitor_.is_interrupted};
}

void Run::absorb(const Outcome& inner) {
  outcome_.products = products_before_inner_ + inner.products;
  last_check_ = domain().max(seconds());
  if (inner.status == Status::interrupted) end(Status::interrupted, inner.message);
  if (inner.status != Status::limit) return;
  affords_iteration(0);  // Its message has the whole budget of iterations.
  end(Status::limit, inner.message);
}

void Run::end(Status status, std::string_view message) {
  require(status != Status::optimal && status != Status::infeasible,
          "{}: a solver may not call its own run {}", solver(), status);
  if (ended_ && status != Status::converged) return;
  ended_ = true;
  outcome_.status = status;
  outcome_.message = message;
}

Outcome Run::take_outcome(double residual_norm) {
  close_phase();
  outcome_.residual_norm = residual_norm;
  outcome_.seconds = seconds();
  return std::move(outcome_);
}

void Run::vet_adjoints(bool on_complex_vectors, const std::optional<Operator>& W) {
  if (W && needs_adjoint_check(*W)) check_adjoint(solver(), *W, on_complex_vectors);
  if (!needs_adjoint_check(A_) || !affords_total(2)) return;
  outcome_.products += 2;
  A_ = with_sound_claims(A_, check_adjoint(solver(), A_, on_complex_vectors));
}

void Run::vet_claims(double backward_gain) {
  A_ = with_sound_claims(A_, {.backward = backward_gain});
}

void Run::require_memory_for(int count, double entry_bytes) const {
  const double entries = static_cast<double>(domain_.size()) + static_cast<double>(range_.size());
  require_memory("the problem", count * entries * entry_bytes);
}

template <class T>
void Run::check_data(const Vector<T>& b) const {
  if (b.size() != range_.size()) {
    fail("{}: {} has {} rows but b has {} {}", solver(), short_name(A_), A_.rows(),
         b.size() / vectors_, vectors_ == 1 ? "entries" : "rows");
  }
  if (RealScalar<T> && A_.is_complex()) fail_real_output(Access::describe(A_));
  require_memory_for(3, sizeof(T));
  require_finite<T>(solver() + ": b", block_of(b));
  check_magnitude("b", range(), b);
}

template <class T>
void Run::check_magnitude(std::string_view what, const Space& space,
                          const Vector<T>& values) const {
  // Single precision is squared in double, so there only the entries themselves need headroom.
  constexpr double limit = is_single<T> ? 1e25 : 1e100;
  // Not Space::max_norm, which squares the parts of a complex entry.
  const In<RealOf<T>> reals(real_data(values.data()), values.size() * reals_per_entry<T>);
  const double largest = space.max(reals.size() == 0 ? 0 : reals.cwiseAbs().maxCoeff());
  require(largest == 0 || (largest >= 1 / limit && largest <= limit),
          "{}: the entries of {} reach {:g}, outside the workable range of {:g} to {:g}; rescale "
          "the problem",
          solver(), what, largest, 1 / limit, limit);
}

template <class T>
Vector<T> Run::starting_point(const Array& x0) const {
  if (x0.size() != domain_.size()) {
    fail("{}: {} has {} columns{} but x0 has {} entries", solver(), short_name(A_), A_.cols(),
         vectors_ == 1 ? "" : fmt::format(" and b has {},", vectors_), x0.size());
  }
  require(ComplexScalar<T> || !x0.is_complex(), "{}: x0 is complex but the problem is real",
          solver());
  Vector<T> x = x0.vector<T>();
  require_finite<T>(solver() + ": x0", block_of(x));
  return x;
}

#define SPARSOP_INSTANTIATE(T)                                                                   \
  template void Run::check_data<T>(const Vector<T>&) const;                                      \
  template void Run::check_magnitude<T>(std::string_view, const Space&, const Vector<T>&) const; \
  template Vector<T> Run::starting_point<T>(const Array&) const;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop::detail
