// What a gauge can tell solvers beyond its four functions, in the optional member
//
//     GaugeStructure structure() const;
//
// Solvers go by this statement alone, never by the type or the name of a gauge. An inherited
// structure() does not count, since a derived class may be another function than its base.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <sparsop/base/types.hpp>

namespace sparsop {

class Gauge;

/// k(x) = sum_g weights[g] |x_g|, with the Euclidean norms of blocks x_g that partition the
/// entries. By default each entry is a block and each weight is 1, which is the one-norm.
struct GaugeBlocks {
  /// The block of each entry. Blocks are counted from 0, and none is empty.
  std::optional<std::vector<Index>> groups{};
  /// Or x holds this many columns end to end, and the blocks are the rows.
  std::optional<Index> columns{};
  /// A weight for each block. One of 0 leaves its block unpenalised.
  std::optional<Vector<double>> weights{};

  bool are_entries() const { return !groups && !columns; }
};

enum class AllowedSign : char { any, nonnegative, nonpositive, zero };

/// The defaults claim nothing. Where x is split among ranks, each rank describes its own entries,
/// and all ranks set the same members.
struct GaugeStructure {
  /// The formula of k, wherever the signs below allow x.
  std::optional<GaugeBlocks> blocks{};
  /// k is infinite unless x is real and x >= 0.
  bool nonnegative = false;
  /// k is infinite unless x is real and each entry has its allowed sign.
  std::optional<std::vector<AllowedSign>> signs{};
  /// k is finite wherever the signs allow x, which `blocks` implies. Otherwise solvers probe for a
  /// cone outside of which k is infinite, and assume that such a cone couples the entries.
  bool finite = false;
  /// k is a function of the singular values of x, so its prox is costly, and cheaper at low rank.
  bool spectral = false;
  /// k cannot be computed from the parts of x that different ranks hold.
  bool needs_whole_vector = false;
  /// Solvers test the polar and this statement against `value`, unless the gauge vouches for both.
  bool tested = false;
  /// The word for a built-in gauge in SolverInfo's `norms` or `features`.
  std::string listed_as = "custom";
  /// k is this other gauge wherever the signs allow x, but has no prox or polar of its own. `auto`
  /// then takes the signs as a constraint.
  std::shared_ptr<const Gauge> without_signs{};
  /// k(x) = |x|
  bool is_two_norm = false;

  bool has_signs() const { return nonnegative || signs; }
  bool is_one_norm() const {
    return blocks && blocks->are_entries() && !blocks->weights && !has_signs();
  }
};

/// Keeps a slow gauge within the budgets of a run. A gauge that states its structure may have
///
///     MyGauge watched_by(GaugeWatch watch) const;
///
/// The copy that it returns calls watch(0) wherever it can stop, and watch(work) before a step that
/// cannot be cut short. A real m x n SVD is m n min(m, n) of work. The watch throws to end the run.
using GaugeWatch = std::function<void(double work)>;

namespace detail {

/// The squares of weights in this range neither overflow nor underflow.
inline bool is_usable_weight(double weight) { return weight >= 1e-100 && weight <= 1e100; }

inline bool has_separate_signs(const GaugeStructure& stated) {
  return stated.without_signs != nullptr;
}
/// Among the blocks that this rank holds.
bool has_zero_weights(const GaugeStructure& stated);

/// Refuses a malformed statement by the gauge's name, and fills in what a sound one implies.
GaugeStructure completed(const std::string& gauge, GaugeStructure stated);

/// Refuses a statement that does not describe vectors of this size.
void require_fit(const std::string& gauge, const GaugeStructure& stated, Index size);

Index block_count(const GaugeBlocks& blocks, Index size);
/// The block that holds this entry of a vector of this size.
Index block_index(const GaugeBlocks& blocks, Index entry, Index size);

/// Whether the signs allow a value of this sign at this entry.
bool allows_sign(const GaugeStructure& stated, Index entry, double sign);

}  // namespace detail
}  // namespace sparsop
