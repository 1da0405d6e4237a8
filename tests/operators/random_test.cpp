#include <algorithm>
#include <array>
#include <set>

#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(randomness)

// Seed 0, stream 0 starts from the state 0. These are SplitMix64's published first outputs.
BOOST_AUTO_TEST_CASE(the_generator_is_splitmix64) {
  Random random(0);
  BOOST_TEST(random.bits() == 0xe220a8397b1dcdafU);
  BOOST_TEST(random.bits() == 0x6e789e6aa1b965f4U);
  BOOST_TEST(random.bits() == 0x06c45d188009454fU);
  BOOST_TEST(Random(1, 2).bits() != Random(2, 1).bits());
}

BOOST_AUTO_TEST_CASE(positions_are_distinct_and_uniform) {
  Random random(7);
  std::array<int, 5> hits{};
  for (int draw = 0; draw < 10'000; ++draw) {
    const std::vector<Index> chosen = random.positions(5, 2);
    BOOST_REQUIRE(std::set(chosen.begin(), chosen.end()).size() == 2);
    for (const Index position : chosen) ++hits.at(position);
  }
  // Five standard deviations of Binomial(10000, 0.4).
  for (const int count : hits) BOOST_TEST(std::abs(count - 4000) < 245);
  CHECK_REFUSES(random.positions(3, 4), "4 distinct positions out of 3");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
