#include <array>
#include <barrier>
#include <cmath>
#include <thread>

#include <sparsop/operators/interface/leaf.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/methods.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(own_operator)

// This program links the solvers and the operator interface, and no operator library.
#if __has_include(<sparsop/operators/transforms/dct.hpp>)
#error "a concrete operator is visible to the solvers"
#endif

/// [I, D], where D x = (x[0], x[0], x[1], x[1], ...) spreads each entry over a pair.
class SpikesAndPairs : public Leaf<SpikesAndPairs> {
 public:
  explicit SpikesAndPairs(Index pairs, std::shared_ptr<const detail::Reducer> reducer = nullptr)
      : pairs_(pairs), reducer_(std::move(reducer)) {}

  Index rows() const { return 2 * pairs_; }
  Index cols() const { return 3 * pairs_; }
  static std::string name() { return "spikes and pairs"; }
  Space range() const { return Space(rows(), reducer_); }
  Space domain() const { return Space(cols(), reducer_); }

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    for (Index i = 0; i < rows(); ++i) y[i] = x[i] + x[rows() + (i / 2)];
  }
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    x.head(rows()) = y;
    for (Index k = 0; k < pairs_; ++k) x[rows() + k] = y[2 * k] + y[(2 * k) + 1];
  }

 private:
  Index pairs_;
  std::shared_ptr<const detail::Reducer> reducer_;
};

// A pair (u, v) costs |u - p| + |v - p| + |p|, which is least at the median p of 0, u and v.
BOOST_AUTO_TEST_CASE(the_solvers_work_with_it) {
  for (const char* solver :
       {"spgl1", "pqn", "parnes", "nesta", "proximity", "csalsa", "homotopy"}) {
    const auto result = solve(SpikesAndPairs(3), column({5, 5, 1, -2, -3, -7}),
                              {.stop = {.tolerance = 1e-8}, .solver = solver});
    BOOST_TEST((result.status == Status::optimal), result.summary());
    BOOST_TEST(close(result.x, column({0, 0, 1, -2, 0, -4, 5, 0, -3}), 1e-7), solver);
    BOOST_TEST(close(column({result.dual_objective}), column({15}), 1e-7), solver);
  }
}

/// Joins the partial results of two threads.
class TwoRanks final : public detail::Reducer {
 public:
  struct Meeting {
    std::barrier<> barrier{2};
    std::array<double, 2> values{};
  };

  TwoRanks(Meeting& meeting, int rank) : meeting_(meeting), rank_(rank) {}

  void sum(std::span<double> partials) const override {
    for (double& partial : partials) {
      const auto [first, second] = exchange(partial);
      partial = first + second;
    }
  }
  double max(double partial) const override { return std::ranges::max(exchange(partial)); }

 private:
  std::array<double, 2> exchange(double value) const {
    meeting_.values.at(rank_) = value;
    meeting_.barrier.arrive_and_wait();
    const std::array<double, 2> both = meeting_.values;
    meeting_.barrier.arrive_and_wait();
    return both;
  }

  Meeting& meeting_;
  int rank_;
};

// The halves are coupled through sigma or tau alone, so a reduction that bypassed the Space would
// show.
BOOST_AUTO_TEST_CASE(every_reduction_goes_through_the_space) {
  const Vector<double> b = column({5, 4, 1, -2, -3, -7});
  TwoRanks::Meeting meeting;
  const SpikesAndPairs first(1, std::make_shared<TwoRanks>(meeting, 0));
  const SpikesAndPairs second(2, std::make_shared<TwoRanks>(meeting, 1));

  for_every_method([&](const Method& method) {
    SolveOptions options = method.options({.sigma = 2, .tau = 5, .lambda = 1});
    options.stop.tolerance = 1e-8;
    if (!method.takes("custom")) {
      CHECK_REFUSES(solve(first, b.head(2), options), "needs whole vectors");
      return;
    }
    const auto whole = solve(SpikesAndPairs(3), b, options);
    Result<double> head;
    std::thread other([&] { head = solve(first, b.head(2), options); });
    const Result<double> tail = solve(second, b.tail(4), options);
    other.join();

    BOOST_TEST((head.status == Status::optimal && tail.status == Status::optimal));
    BOOST_TEST(head.objective == tail.objective);
    BOOST_TEST(close(column({tail.objective}), column({whole.objective}), 2e-8));
    BOOST_TEST(close(stacked(first * head.x, second * tail.x), SpikesAndPairs(3) * whole.x, 1e-3));
  });
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
