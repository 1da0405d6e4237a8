#include <vector>

#include <sparsop/operators/operators.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(threads)

static Vector<double> there_and_back(const Operator& A, const Vector<double>& x, int threads) {
  const int before = max_threads();
  set_max_threads(threads);
  Vector<double> y(A.rows());
  Vector<double> back(A.cols());
  A.apply(x, y);
  y.array() *= Eigen::ArrayXd::LinSpaced(y.size(), 1, 2);
  A.apply_adjoint(y, back);
  set_max_threads(before);
  return back;
}

BOOST_AUTO_TEST_CASE(shared_loops_give_the_bits_of_one_thread) {
  constexpr Index n = Index{1} << 20;
  Random random(1);
  for (const Operator& A : std::vector<Operator>{
           restriction(n, random.positions(n, n / 4)) * dct(n), dct2(1024, 768), wavelet(n),
           wavelet2(1024, 512), waveletn({64, 96, 128}), hcat(eye(n), 3 * adjoint(dct(n))),
           kron(dct(512), wavelet(1024)), packed_ensemble(Distribution::bernoulli, 1501, 2003)}) {
    const Vector<double> x = random.normal_vector(A.cols());
    const Vector<double> alone = there_and_back(A, x, 1);
    for (const int count : {2, 3})
      BOOST_TEST(close(there_and_back(A, x, count), alone, 0), A.name());
  }
  CHECK_REFUSES(set_max_threads(0), "at least 1");
}

BOOST_AUTO_TEST_CASE(long_sums_do_not_depend_on_the_threads) {
  const Vector<double> x = Random(2).normal_vector(1'000'003);
  const Space space(x.size());
  const int before = max_threads();
  set_max_threads(1);
  const Vector<double> alone = column({space.norm(x), space.one_norm(x), space.max_norm(x)});
  set_max_threads(2);
  BOOST_TEST(close(column({space.norm(x), space.one_norm(x), space.max_norm(x)}), alone, 0));
  set_max_threads(before);
  BOOST_TEST(alone[0] == x.norm(), boost::test_tools::tolerance(1e-12));
  BOOST_TEST(alone[1] == x.lpNorm<1>(), boost::test_tools::tolerance(1e-12));
  BOOST_TEST(alone[2] == x.cwiseAbs().maxCoeff());
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
