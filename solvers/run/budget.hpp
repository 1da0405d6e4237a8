#pragma once

#include <sparsop/solvers/run/run_log.hpp>

namespace sparsop::detail {

/// Thrown by work that the budget does not allow, and caught where the method was called. So a
/// method needs no checks in its inner loops.
struct RunEnded {};

/// Refuses a tolerance or a budget that is out of range.
void check_stopping(const Stopping& stop);

/// The limits on a run's iterations, products and time, and the user's request to interrupt it.
class Budget {
 public:
  /// While one lives, the reserve may be spent, and only the limit on products applies.
  class OpenReserve {
   public:
    explicit OpenReserve(Budget& budget) : budget_(budget) { budget_.is_reserve_open_ = true; }
    ~OpenReserve() { budget_.is_reserve_open_ = false; }
    OpenReserve(const OpenReserve&) = delete;
    OpenReserve& operator=(const OpenReserve&) = delete;

   private:
    Budget& budget_;
  };

  /// The ranks that hold `domain` all take the tightest limits that any of them was given.
  Budget(RunLog& log, Stopping stop, Space domain, Index vectors);

  /// Keeps this many products for each measurement vector, and their time, for the final verdict.
  void reserve(Index products) { reserve_ = static_cast<double>(products * vectors_); }
  bool has_closed_reserve() const { return reserve_ > 0 && !is_reserve_open_; }

  /// Whether there is room for this many products for each measurement vector. If not, the run
  /// ends.
  bool affords(Index products) { return affords_total(static_cast<double>(products * vectors_)); }
  /// As `affords`, for a new iteration that takes at least this many.
  bool affords_iteration(Index products);
  /// As `affords`, for this many in all.
  bool affords_total(double products);
  /// Whether there is room for a task that cannot be cut short. The run goes on in either case.
  bool has_room_for(double products, double seconds) const;
  /// The largest share of any limit that has been used.
  double share_used() const;
  bool has_time_limit() const { return stop_.max_time.has_value(); }

  /// Counts products, or throws RunEnded if there is no room for them.
  void spend(double products);
  /// For long work without products. It throws RunEnded if the user has interrupted, or if there is
  /// no time for a task that cannot be cut short and takes so many seconds.
  void checkpoint(double seconds = 0);

  /// What is left, for a run within this one.
  Stopping remaining(std::optional<double> tolerance) const;
  /// Keeps the time since the last check, which such a run has used, from counting as one step.
  void restart_step_timer() { last_check_ = seconds_used(); }

 private:
  double seconds_used() const { return domain_.max(log_.seconds()); }
  bool has_time();
  bool is_interrupted();

  RunLog& log_;
  Stopping stop_;
  Space domain_;
  Index vectors_;
  double reserve_ = 0;
  bool is_reserve_open_ = false;
  /// Whether any rank has a Monitor::is_interrupted, and how often it was due to be asked.
  bool is_polled_ = false;
  Index polls_ = 0;
  /// In seconds: when the time was last checked, and the longest recent time between two checks.
  double last_check_ = 0;
  double step_seconds_ = 0;
};

}  // namespace sparsop::detail
