#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "samples.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(distributed_manual)

// The data is constant, so its spectrum is one spike of sqrt(32 * 8).
BOOST_AUTO_TEST_CASE(the_example) {
#include <mpi_1.inc>
  BOOST_TEST(to_string(result.status) == "optimal");
  if (world.rank() == 0) BOOST_TEST(close(x, 16 * Vector<double>::Unit(256, 0), 2e-3));
}

// The data is 2 everywhere, so x is 1 everywhere, and each of its 8^3 entries is off by 1.
BOOST_AUTO_TEST_CASE(the_sum) {
  const mpi::Communicator& world = test::world();
#include <mpi_2.inc>
  BOOST_TEST(to_string(result.status) == "optimal");
  BOOST_TEST(close(column({result.objective}), column({256}), 1e-4));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
