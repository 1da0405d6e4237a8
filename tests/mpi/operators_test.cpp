#include <sparsop/operators/operators.hpp>

#include "samples.hpp"
#include "traffic.hpp"

namespace sparsop::test {
namespace {

template <Scalar T>
void check_products(const Operator& A, const Dense& entries) {
  if (RealScalar<T> && A.is_complex()) return;
  const double tolerance = 100 * std::numeric_limits<RealOf<T>>::epsilon();
  Random random(2);
  for (const Index count : {1, 3}) {
    const Matrix<T> x = random_matrix<T>(entries.cols(), count, random);
    const Matrix<T> y = A * mpi::part_of(A.domain(), x);
    BOOST_TEST(close(whole(A.range(), y), times(entries, x.template cast<Complex>()), tolerance));
  }
}

void check_spread(const Operator& A, const Dense& entries) {
  for (const auto& [op, matrix] : {std::pair(A, entries), {adjoint(A), entries.adjoint()}}) {
    check_products<float>(op, matrix);
    check_products<double>(op, matrix);
    check_products<std::complex<float>>(op, matrix);
    check_products<Complex>(op, matrix);
    const Index rows = matrix.rows();
    if (const auto gram = op.structure().row_gram)
      BOOST_TEST(close(times(matrix, matrix.adjoint()), *gram * identity(rows, rows)));
  }
  const double norm = spectral_norm(entries);
  BOOST_TEST(A.structure().norm_bound >= (1 - 1e-12) * norm);
  BOOST_TEST(close(column({norm_estimate(A, {1e-12, 5000})}), column({norm}), 1e-6));
  BOOST_TEST(dot_test(A).passed);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(distributed_operators)

BOOST_AUTO_TEST_CASE(each_is_its_matrix) {
  for (const Spread& sample : wide_samples()) {
    BOOST_TEST_CONTEXT(sample.name) {
      check_spread(sample.A, sample.entries);
      check_spread(sample.A + (2 * sample.A), 3 * sample.entries);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_dft_of_awkward_shapes) {
  for (const Shape& shape : std::vector<Shape>{
           {1, 1}, {5, 1}, {1, 3, 5}, {2, 2}, {3, 7}, {6, 6}, {3, 1, 4}, {4, 3, 5}, {2, 3, 2, 3}}) {
    BOOST_TEST_CONTEXT(detail::shape_text(shape)) {
      const auto F = mpi::dftn(world(), shape);
      check_spread(F, dftn_matrix(shape));
      const mpi::Share slices = world().share(shape.back());
      BOOST_TEST(F.cols() * shape.back() == slices.count * F.domain().total());
    }
  }
}

// On three ranks, the last holds no slice of two or four, and only the first holds one of one.
BOOST_AUTO_TEST_CASE(differences_are_the_serial_ones) {
  using enum Boundary;
  for (const Shape& shape : std::vector<Shape>{{2}, {7}, {3, 1}, {2, 3}, {3, 4}, {2, 3, 5}}) {
    for (const Boundary boundary : {zero, valid, periodic, reflect}) {
      for (const auto scheme : {DifferenceScheme::forward, DifferenceScheme::backward}) {
        const Operator serial = gradient(shape, {boundary, scheme});
        const Operator D = mpi::gradient(world(), shape, {boundary, scheme});
        BOOST_TEST_INFO_SCOPE(D.name());
        check_spread(D, dense(serial).cast<Complex>());
        const mpi::Share slices = world().share(shape.back());
        BOOST_TEST(D.cols() * shape.back() == slices.count * serial.cols());
        BOOST_TEST(D.range().pieces().size() == shape.size());
      }
    }
  }
  const DifferenceOptions centered{.scheme = DifferenceScheme::centered};
  check_spread(mpi::difference(world(), {5, 4}, 0, centered),
               dense(difference({5, 4}, 0, centered)).cast<Complex>());
  check_spread(mpi::gradient(world(), {2, 3, 4}, {.axes = {-1, 0}}),
               dense(gradient({2, 3, 4}, {.axes = {-1, 0}})).cast<Complex>());
  const Operator D = mpi::difference(world(), {4}, -1, {periodic});
  BOOST_TEST(close(whole(D.range(), D * mpi::part_of(D.domain(), column({1, 4, 9, 16}))),
                   column({3, 5, 7, -15})));

  CHECK_REFUSES(mpi::gradient(world(), {5, 4}, centered), "centered scheme");
  CHECK_REFUSES(mpi::difference(world(), {5, 4}, 2), "axis");
  if (world().size() == 1) return;
  CHECK_REFUSES(mpi::gradient(world(), {2, 4 + world().rank()}), "different shapes");
  CHECK_REFUSES(mpi::difference(world(), {4, 4}, is_last_rank() ? 0 : 1), "different shapes");
}

BOOST_AUTO_TEST_CASE(a_gradient_passes_one_slice) {
  const Operator D = mpi::gradient(world(), {5, 6, 9});
  const Vector<double> x = Vector<double>::Ones(D.cols());
  const Traffic before = traffic_so_far();
  const Vector<double> y = D * x;
  const Traffic used = traffic_so_far() - before;
  BOOST_TEST(used.exchanges == 1);
  BOOST_TEST(used.exchange_bytes == (world().rank() == 0 ? 0 : 5 * 6 * 8));
}

BOOST_AUTO_TEST_CASE(a_rank_holds_its_own_entries) {
  const Operator A = mpi::block_diag(world(), own_blocks({eye(2), eye(1), eye(3), eye(1)}));
  const std::vector<std::vector<std::vector<Index>>> expected{
      {{0, 1, 2, 3, 4, 5, 6}}, {{0, 1, 2, 3, 4, 5}, {6}}, {{0, 1}, {}, {2, 3, 4, 5, 6}}};
  BOOST_TEST(mpi::positions(A.domain()) == expected.at(world().size() - 1).at(world().rank()));
  const Matrix<double> x = Vector<double>::LinSpaced(14, 1, 14).reshaped(7, 2);
  const Matrix<double> gathered = mpi::gather(A.domain(), mpi::part_of(A.domain(), x));
  BOOST_TEST(close(gathered, x.topRows(world().rank() == 0 ? 7 : 0)));
}

BOOST_AUTO_TEST_CASE(claims_are_those_of_the_whole) {
  const std::vector<Operator> frames = own_blocks({dct(6), eye(6), 2 * dct(6), eye(6)});
  const Operator side_by_side = mpi::hcat(world(), frames);
  BOOST_TEST((side_by_side.structure().row_gram == 7));
  BOOST_TEST((mpi::vcat(world(), frames).structure().column_gram == 7));
  const Operator unequal = mpi::block_diag(world(), frames);
  BOOST_TEST(!unequal.structure().row_gram);
  BOOST_TEST(unequal.structure().norm_bound == 2);
  const Operator equal = mpi::block_diag(world(), own_blocks({dct(6), eye(5), dct(7), eye(6)}));
  BOOST_TEST(((side_by_side * equal * mpi::dftn(world(), {4, 6})).structure().row_gram == 7));
  BOOST_TEST(is_hermitian(adjoint(side_by_side) * side_by_side));
  BOOST_TEST(!is_hermitian(equal));
}

BOOST_AUTO_TEST_CASE(misuse_is_refused_on_every_rank) {
  const Operator A = mpi::block_diag(world(), own_blocks({eye(2), eye(2), eye(2), eye(2)}));
  CHECK_REFUSES(mpi::hcat(world(), own_blocks({eye(2), eye(2), eye(2), eye(3)})), "has 3");
  CHECK_REFUSES(mpi::vcat(world(), {}), "no rank has a block");
  CHECK_REFUSES(mpi::block_diag(world(), {A}), "distributed already");
  CHECK_REFUSES(A * eye(A.cols()), "not distributed over the same ranks");
  CHECK_REFUSES(A * mpi::dftn(world(), {3, 3}), "has 8 columns");
  CHECK_REFUSES(A * mpi::dftn(mpi::Communicator(), {2, 4}), "same ranks");
  CHECK_REFUSES(mpi::dftn(world(), {8}), "two axes");
  CHECK_REFUSES(mpi::dftn(world(), {1, 8}), "two axes");
  CHECK_REFUSES(kron(A, eye(2)), "split");
  CHECK_REFUSES(dense(A), "needs whole vectors");
  CHECK_REFUSES(mpi::positions(Space(3)), "not that of a distributed operator");
  CHECK_REFUSES(mpi::part_of(A.domain(), column({1, 2})), "has 8 entries");
  if (world().size() == 1) return;
  CHECK_REFUSES(A + mpi::dftn(world(), {2, 4}), "split differently");
  CHECK_REFUSES(power(A * mpi::dftn(world(), {2, 4}), 2), "differently");
  CHECK_REFUSES(mpi::dftn(world(), {2, 4 + world().rank()}), "different shapes");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
