#include "samples.hpp"

#include <sparsop/operators/operators.hpp>

namespace sparsop::test {
namespace {

using Join = Dense (*)(const Dense&, const Dense&);
using Distribute = Operator (*)(const mpi::Communicator&, std::vector<Operator>);

Spread of_blocks(std::string name, Distribute distribute, Join join,
                 const std::vector<Dense>& parts, bool last_holds_all = false) {
  std::vector<Operator> blocks;
  Dense entries;
  for (const Dense& part : parts) {
    blocks.push_back(part.imag().isZero(0) ? Operator(Matrix<double>(part.real()))
                                           : Operator(part));
    entries = blocks.size() == 1 ? part : join(entries, part);
  }
  return {std::move(name), distribute(world(), own_blocks(blocks, last_holds_all)), entries};
}

std::vector<Dense> drawn(const std::vector<std::array<Index, 2>>& sizes, Random& random) {
  std::vector<Dense> blocks;
  blocks.reserve(sizes.size());
  for (const auto [rows, cols] : sizes) blocks.emplace_back(random_matrix(rows, cols, random));
  return blocks;
}

Spread operator*(const Spread& left, const Spread& right) {
  return {left.name + " * " + right.name, left.A * right.A, times(left.entries, right.entries)};
}

}  // namespace

const mpi::Communicator& world() {
  static const mpi::Communicator ranks;
  return ranks;
}

std::vector<Operator> own_blocks(const std::vector<Operator>& all, bool last_holds_all) {
  const std::vector<std::array<int, 4>> owners{{0, 0, 0, 0}, {0, 0, 0, 1}, {0, 2, 2, 2}};
  std::vector<Operator> own;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (last_holds_all ? is_last_rank() : owners.at(world().size() - 1).at(i) == world().rank())
      own.push_back(all[i]);
  }
  return own;
}

std::vector<Spread> wide_samples() {
  Random random(1);
  const std::vector<Dense> diagonal_blocks = drawn({{3, 7}, {2, 9}, {1, 3}, {4, 9}}, random);
  const Spread diagonal = of_blocks("block_diag", mpi::block_diag, down_diagonal, diagonal_blocks);
  const Spread alone =
      of_blocks("one rank's", mpi::block_diag, down_diagonal, diagonal_blocks, true);
  const Spread tall =
      of_blocks("vcat", mpi::vcat, stacked, drawn({{3, 28}, {2, 28}, {1, 28}, {4, 28}}, random));
  std::vector<Dense> columns = drawn({{10, 7}, {10, 9}, {10, 3}, {10, 9}}, random);
  const Spread wide = of_blocks("hcat", mpi::hcat, side_by_side, columns);
  columns[0] *= Complex(1, 1);
  const Spread mixed = of_blocks("partly complex", mpi::hcat, side_by_side, columns);
  // On three ranks the last has no slice.
  const Spread fourier{"dftn", mpi::dftn(world(), {7, 4}), dftn_matrix({7, 4})};
  const Spread kept{
      "restriction",
      mpi::block_diag(world(), own_blocks({restriction(7, {0, 3, 4}), restriction(9, {1, 8}),
                                           restriction(3, {2}), restriction(9, {0, 2, 5, 6})})),
      selection(28, {0, 3, 4, 8, 15, 18, 19, 21, 24, 25})};
  const Spread joined{
      "[block_diag, one rank's]",
      hcat(diagonal.A, mpi::redistribution(diagonal.A.range(), alone.A.range()) * alone.A),
      side_by_side(diagonal.entries, alone.entries)};
  const Spread pair{"[dftn; 2 dftn]", vcat(fourier.A, 2 * fourier.A),
                    stacked(fourier.entries, 2 * fourier.entries)};
  const Spread back{"hcat' * vcat", adjoint(wide.A) * tall.A,
                    times(wide.entries.adjoint(), tall.entries)};
  return {diagonal,       alone,          tall,   wide,          mixed,
          kept * fourier, tall * fourier, joined, joined * pair, diagonal * back};
}

Dense dftn_matrix(const Shape& shape) {
  Dense entries = identity(1, 1);
  for (const Index n : shape) entries = kronecker(dft_matrix(n), entries);
  return entries;
}

Dense whole(const Space& space, const Array& part) {
  Dense all = Dense::Zero(space.total(), part.cols());
  all(mpi::positions(space), Eigen::all) = part.matrix<Complex>();
  MPI_Allreduce(MPI_IN_PLACE, all.data(), static_cast<int>(all.size()), MPI_C_DOUBLE_COMPLEX,
                MPI_SUM, MPI_COMM_WORLD);
  return all;
}

}  // namespace sparsop::test
