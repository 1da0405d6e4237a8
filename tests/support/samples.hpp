// Random operators, each beside its matrix, which comes from definitions and dense arithmetic.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "support/checks.hpp"

namespace sparsop::test {

struct Sample {
  Operator op;
  Dense entries;
  /// The size of the terms, which sets the rounding error where they cancel.
  double scale;
};

Sample sample_of(const Operator& op, const Array& entries);

/// Every leaf that has a matrix, by name. Each draws its options, and a size of about rows x cols.
using LeafMaker = std::function<Sample(Index rows, Index cols, Random&)>;
const std::map<std::string, LeafMaker>& leaf_makers();

/// How often each leaf and combinator has been drawn.
using Tally = std::map<std::string, int>;
std::size_t combinator_count();

/// An expression up to four combinators deep.
Sample random_tree(int seed, Tally& tally);

/// `count` indices below n, half the time without repeats if that is possible.
std::vector<Index> random_indices(Index count, Index n, Random& random);
inline bool coin(Random& random) { return random.below(2) == 0; }

}  // namespace sparsop::test
