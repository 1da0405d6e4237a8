// Which entries of an n x n array are seen. Each list is of flat indices, in rising order.
#pragma once

#include <vector>

#include <sparsop/base/random.hpp>
#include <sparsop/sparco/parts/twister.hpp>

namespace sparsop::sparco::detail {

/// Half of each of so many lines through the origin of the plain DFT.
std::vector<Index> radial_lines(Index n, Index lines);

/// A third of the centred frequencies: all the lowest, and ever fewer further out.
std::vector<Index> variable_density(Index n, Twister twister);

/// The pixels that n / 2 random lines across the picture miss.
std::vector<Index> unscratched(Index n, Random& random);

/// k of the positions below n, chosen uniformly.
std::vector<Index> sorted_positions(Index n, Index k, Random& random);

}  // namespace sparsop::sparco::detail
