#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <sparsop/base/error.hpp>
#include <sparsop/solvers/run/budget.hpp>

namespace sparsop::detail {
namespace {

template <class Amount>
void take_least_among_ranks(const Space& domain, std::optional<Amount>& limit) {
  constexpr double none = std::numeric_limits<double>::infinity();
  constexpr double plenty = 0x1p62;
  const double least = -domain.max(limit ? -static_cast<double>(*limit) : -none);
  if (least < none) limit = static_cast<Amount>(std::min(least, plenty));
}

}  // namespace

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

Budget::Budget(RunLog& log, Stopping stop, Space domain, Index vectors)
    : log_(log), stop_(stop), domain_(std::move(domain)), vectors_(vectors) {
  check_stopping(stop);
  if (domain_.reducer()) {
    take_least_among_ranks(domain_, stop_.max_iterations);
    take_least_among_ranks(domain_, stop_.max_products);
    take_least_among_ranks(domain_, stop_.max_time);
  }
  is_polled_ = domain_.max(log.monitor().is_interrupted ? 1 : 0) > 0;
  if (!stop_.max_iterations && !stop_.max_products && !stop_.max_time)
    stop_.max_iterations = default_max_iterations;
}

bool Budget::affords_iteration(Index products) {
  if (stop_.max_iterations && log_.iterations() >= *stop_.max_iterations) {
    log_.end(Status::limit,
             fmt::format("the budget of {} iterations ran out", *stop_.max_iterations));
  }
  return affords(products);
}

bool Budget::affords_total(double products) {
  const double total = log_.products() + products + (is_reserve_open_ ? 0 : reserve_);
  if (stop_.max_products && total > static_cast<double>(*stop_.max_products)) {
    log_.end(Status::limit, "the budget of products ran out");
    return false;
  }
  if (is_reserve_open_) return true;
  if (!has_time()) {
    log_.end(Status::limit, "the budget of time ran out");
  } else if (is_interrupted()) {
    log_.end(Status::interrupted, "stopped on request");
  }
  return !log_.ended();
}

bool Budget::has_room_for(double products, double seconds) const {
  return (!stop_.max_products ||
          log_.products() + products + reserve_ <= static_cast<double>(*stop_.max_products)) &&
         (!stop_.max_time || seconds_used() + seconds <= *stop_.max_time);
}

double Budget::share_used() const {
  const auto share = [](double used, const auto& limit) {
    return limit ? used / static_cast<double>(*limit) : 0;
  };
  return std::max({share(static_cast<double>(log_.iterations()), stop_.max_iterations),
                   share(log_.products(), stop_.max_products),
                   stop_.max_time ? share(seconds_used(), stop_.max_time) : 0});
}

void Budget::spend(double products) {
  if (!affords_total(products)) throw RunEnded();
  log_.count_products(products);
}

void Budget::checkpoint(double seconds) {
  if (seconds > 0 && !is_reserve_open_ && !has_room_for(0, seconds))
    log_.end(Status::limit, "the budget of time ran out");
  spend(0);
}

Stopping Budget::remaining(std::optional<double> tolerance) const {
  Stopping left = stop_;
  left.tolerance = tolerance;
  left.proof = true;
  if (left.max_iterations) *left.max_iterations -= log_.iterations();
  if (left.max_products) {
    const auto taken = static_cast<Index>(std::ceil(log_.products() + reserve_));
    left.max_products = std::max<Index>(*left.max_products - taken, 0);
  }
  if (left.max_time) left.max_time = std::max(*left.max_time - seconds_used(), 0.0);
  return left;
}

// Leaves the time of one recent step each for the next step, the result and the reserve, and half a
// percent of the limit in case a step is held up.
bool Budget::has_time() {
  if (!stop_.max_time) return true;
  const double now = seconds_used();
  step_seconds_ = std::max(now - std::exchange(last_check_, now), 0.9 * step_seconds_);
  return now + ((reserve_ > 0 ? 3 : 2) * step_seconds_) < 0.995 * *stop_.max_time;
}

bool Budget::is_interrupted() {
  // Over MPI each question is an exchange, so the ranks ask less often.
  constexpr Index split_interval = 32;
  if (!is_polled_ || log_.ended() || (domain_.reducer() && ++polls_ % split_interval != 0))
    return false;
  const auto& is_asked_to_stop = log_.monitor().is_interrupted;
  return domain_.max(is_asked_to_stop && is_asked_to_stop() ? 1 : 0) > 0;
}

}  // namespace sparsop::detail
