// Something happens on the last rank alone. All must end alike, and be able to go on.
#include <future>
#include <optional>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "samples.hpp"

static std::optional<int> pretended_thread_level;

int MPI_Query_thread(int* provided) {
  const int code = PMPI_Query_thread(provided);
  *provided = pretended_thread_level.value_or(*provided);
  return code;
}

namespace sparsop::test {
namespace {

struct Slow {
  Operator A = mpi::block_diag(world(), {heaviside(200)});
  Vector<double> b = Random(0).normal_vector(200);
  SolveOptions options{.lambda = 1e-6, .stop = {.tolerance = 0}, .solver = "ista"};
};

std::string on_last_rank(std::string_view cause) {
  return world().size() == 1 ? std::string(cause)
                             : fmt::format("rank {}: {}", world().size() - 1, cause);
}

/// On the last rank, its product number `fatal` throws.
Operator failing_block(Index fatal) {
  const auto calls = std::make_shared<Index>(0);
  const Operator sums = heaviside(6);
  const auto kernel = [=](bool is_adjoint) {
    return [=](In<double> x, Out<double> y) {
      if (is_last_rank() && ++*calls == fatal) throw std::runtime_error("the disk is gone");
      is_adjoint ? sums.apply_adjoint(x, y) : sums.apply(x, y);
    };
  };
  return from_functions(6, 6, kernel(false), kernel(true));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(distributed_failures)

BOOST_AUTO_TEST_CASE(an_operator_throws) {
  for (const auto distribute : {mpi::block_diag, mpi::vcat, mpi::hcat}) {
    for (Index fatal = 1; fatal <= 6; ++fatal) {
      const auto made = [&] {
        const Operator blocks = distribute(world(), {failing_block(fatal)});
        return Operator(blocks * mpi::dftn(world(), {2, blocks.domain().total() / 2}));
      };
      const Vector<Complex> b = Random(world().rank()).normal_vector<Complex>(made().rows());
      const std::string cause = on_last_rank("the disk is gone");
      CHECK_REFUSES(solve(made(), b), cause);
      CHECK_REFUSES(lsqr(made(), b), cause);
    }
  }
}

BOOST_AUTO_TEST_CASE(bad_data) {
  Slow problem;
  const Vector<double> shorter = problem.b.head(is_last_rank() ? 199 : 200);
  CHECK_REFUSES(solve(problem.A, shorter), on_last_rank("auto: "));
  CHECK_REFUSES(cg(problem.A, shorter), "b has 199");
  if (is_last_rank()) problem.b[7] = std::nan("");
  CHECK_REFUSES(solve(problem.A, problem.b), "NaN");
  CHECK_REFUSES(pareto(problem.A, problem.b), "NaN");
}

BOOST_AUTO_TEST_CASE(a_wrong_adjoint) {
  const auto copy = [](In<double> x, Out<double> y) { y = x; };
  const auto twice = [](In<double> x, Out<double> y) { y = 2 * x; };
  const Operator A = mpi::block_diag(
      world(), {is_last_rank() ? Operator(from_functions(3, 3, copy, twice)) : eye(3)});
  CHECK_REFUSES(solve(A, column({1, 2, 3})), "is wrong");
}

BOOST_AUTO_TEST_CASE(budgets) {
  const auto run_with = [](const Stopping& stop) {
    Slow problem;
    if (is_last_rank()) problem.options.stop = stop;
    const auto result = solve(problem.A, problem.b, problem.options);
    BOOST_TEST(to_string(result.status) == "limit");
    BOOST_TEST(problem.A.domain().agrees_on(result.products));
    return result;
  };
  BOOST_TEST(run_with({.tolerance = 0, .max_iterations = 7}).iterations == 7);
  BOOST_TEST(run_with({.tolerance = 0, .max_products = 30}).products <= 30);
  BOOST_TEST(run_with({.tolerance = 0, .max_time = 0.05}).message == "the budget of time ran out");
}

BOOST_AUTO_TEST_CASE(an_interrupt) {
  Slow problem;
  if (is_last_rank())
    problem.options.monitor.callback = [](const Progress& now) { return now.iteration < 4; };
  const auto result = solve(problem.A, problem.b, problem.options);
  BOOST_TEST(to_string(result.status) == "interrupted");
  BOOST_TEST(result.iterations == 4);
}

BOOST_AUTO_TEST_CASE(different_problems) {
  const Slow problem;
  BOOST_TEST(solve(problem.A, problem.b, {.sigma = 100}).converged());
  if (world().size() == 1) return;
  CHECK_REFUSES(solve(problem.A, problem.b, {.sigma = is_last_rank() ? 1 : 2}), "different");
  CHECK_REFUSES(solve(problem.A, problem.b, {.solver = is_last_rank() ? "auto" : "spgl1"}),
                "different");
}

BOOST_AUTO_TEST_CASE(the_users_own_code) {
  const auto work = [] {
    if (is_last_rank()) throw std::bad_alloc();
    return mpi::block_diag(world(), {eye(2)}).rows();
  };
  CHECK_REFUSES(world().together(work), on_last_rank("the problem is too large"));
  CHECK_REFUSES(world().together([] { require(!is_last_rank(), "at the very end"); }),
                on_last_rank("at the very end"));
  BOOST_TEST(world().together([] { return world().space(1).total(); }) == world().size());
}

BOOST_AUTO_TEST_CASE(a_rank_leaves) {
  const mpi::Communicator ranks;
  BOOST_TEST(ranks.space(1).total() == ranks.size());
  if (is_last_rank()) return;
  const std::string cause = fmt::format("rank {} has left", world().size() - 1);
  CHECK_REFUSES(mpi::dftn(ranks, {4, 4}), cause);
  CHECK_REFUSES(ranks.space(1).total(), cause);
}

BOOST_AUTO_TEST_CASE(slabs_that_fftw_cannot_count) {
  const Index ranks = world().size();
  BOOST_TEST(mpi::dftn(world(), {1 << 14, ranks << 15}).rows() == Index{1} << 29);
  if (ranks == 1) return;
  CHECK_REFUSES(mpi::dftn(world(), {1 << 15, ranks << 15}), "use more ranks");
  // The slices are shared evenly, but one rank holds half of the transposed array.
  if (ranks == 3) CHECK_REFUSES(mpi::dftn(world(), {2, 5 << 28}), "use more ranks");
}

BOOST_AUTO_TEST_CASE(a_thread_that_mpi_does_not_allow) {
  const auto total_from_another_thread = [](const mpi::Communicator& ranks) {
    return std::async(std::launch::async, [&] { return ranks.space(1).total(); }).get();
  };
  BOOST_TEST(total_from_another_thread(world()) == world().size());
  pretended_thread_level = MPI_THREAD_FUNNELED;
  const mpi::Communicator funneled;
  pretended_thread_level.reset();
  CHECK_REFUSES(total_from_another_thread(funneled), "MPI_THREAD_SERIALIZED");
  BOOST_TEST(funneled.space(1).total() == world().size());
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
