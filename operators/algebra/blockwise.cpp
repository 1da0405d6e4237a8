#include <algorithm>
#include <cmath>

#include <sparsop/operators/algebra/blockwise.hpp>

namespace sparsop {
namespace detail {
namespace {

using Gram = std::optional<double> Structure::*;

/// [A, B] [A, B]' = AA' + BB', so the constants add.
std::optional<double> summed_gram(Parts parts, Gram gram) {
  double total = 0;
  for (const Part& part : parts) {
    const std::optional<double>& constant = part.structure().*gram;
    if (!constant) return std::nullopt;
    total += *constant;
  }
  return total;
}

/// The Gram matrix of a block diagonal is cI only if each block's is.
std::optional<double> common_gram(Parts parts, Gram gram) {
  const std::optional<double> first = parts.front().structure().*gram;
  const auto agrees = [&](const Part& part) { return part.structure().*gram == first; };
  return std::ranges::all_of(parts, agrees) ? first : std::nullopt;
}

Structure structure_of(Layout layout, Parts parts) {
  if (parts.size() == 1) return parts.front().structure();
  double sum = 0;
  double root_sum_of_squares = 0;
  double largest = 0;
  bool all_identities = true;
  for (const Part& part : parts) {
    const double bound = part.structure().norm_bound;
    sum += bound;
    root_sum_of_squares = std::hypot(root_sum_of_squares, bound);
    largest = std::max(largest, bound);
    all_identities = all_identities && part.structure().identity;
  }
  switch (layout) {
    case Layout::hcat:
      return {.row_gram = summed_gram(parts, &Structure::row_gram),
              .norm_bound = root_sum_of_squares};
    case Layout::vcat:
      return {.column_gram = summed_gram(parts, &Structure::column_gram),
              .norm_bound = root_sum_of_squares};
    case Layout::block_diag:
      return {.row_gram = common_gram(parts, &Structure::row_gram),
              .column_gram = common_gram(parts, &Structure::column_gram),
              .norm_bound = largest,
              .identity = all_identities};
    case Layout::sum:
      break;
  }
  return {.norm_bound = sum};
}

/// A side that the blocks share has the shape that all the shaped ones agree on. Blocks end to end
/// get one more axis, the last, if they all have one shape. Any other side is flat.
Space joined_shape(Parts parts, Space Signature::* side, bool shared, Index size) {
  std::optional<Shape> common;
  for (const Part& part : parts) {
    const Space& space = part.signature.*side;
    if (space.is_flat() && shared) continue;
    if (space.is_flat() || (common && *common != space.shape())) return Space(size);
    common = space.shape();
  }
  if (common && !shared && parts.size() > 1) common->push_back(std::ssize(parts));
  return common && common->size() <= max_axes ? Space::shaped(*common) : Space(size);
}

/// The range or domain of the whole operator: one block's if all the blocks share it, and otherwise
/// all the blocks' end to end.
Space joined_space(const std::string& who, Parts parts, Space Signature::* side, bool shared) {
  const Part& first = parts.front();
  const Space& space = first.signature.*side;
  const char* unit = side == &Signature::range ? "rows" : "columns";
  Space whole = space;
  for (const Part& part : parts.subspan(1)) {
    const Space& other = part.signature.*side;
    if (other.reducer() != space.reducer() ||
        (shared && space.max(other.is_split_like(space) ? 0 : 1) > 0)) {
      fail("{}: the {} of {} and {} are split differently; see mpi::redistribution", who, unit,
           first.name(), part.name());
    }
    if (shared && other.size() != space.size()) {
      fail("{}: {} has {} {}{} but {} has {}{}", who, first.name(), space.size(), unit,
           shape_note(space), part.name(), other.size(), shape_note(other));
    }
    if (shared) continue;
    checked_sum(who, whole.size(), other.size());
    whole = whole.followed_by(other);
  }
  return whole.reducer() ? whole : joined_shape(parts, side, shared, whole.size());
}

}  // namespace

Signature Placement::prepare(Layout layout, Parts parts) {
  shares_rows_ = layout == Layout::sum || layout == Layout::hcat;
  shares_cols_ = layout == Layout::sum || layout == Layout::vcat;
  const std::string who = layout_notation(layout).label;
  Signature whole{.range = joined_space(who, parts, &Signature::range, shares_rows_),
                  .domain = joined_space(who, parts, &Signature::domain, shares_cols_),
                  .structure = structure_of(layout, parts)};

  Index row = 0;
  Index col = 0;
  for (const Part& part : parts) {
    places_.push_back({places_.size(), {row, part.rows()}, {col, part.cols()}});
    if (!shares_rows_) row += part.rows();
    if (!shares_cols_) col += part.cols();
  }

  // The first block to run overwrites a shared output and the others add to it. So lead with one
  // that would need a temporary for adding: [I, DCT'] x is then a transform and one pass.
  const auto lead = std::ranges::find_if(
      places_, [&](const Place& place) { return !parts[place.child].signature.adds_in_place; });
  whole.adds_in_place = lead == places_.end();
  if (!whole.adds_in_place) std::rotate(places_.begin(), lead, lead + 1);
  return whole;
}

Notation layout_notation(Layout layout) {
  switch (layout) {
    case Layout::hcat:
      return {.label = "hcat", .open = "[", .separator = ", ", .close = "]"};
    case Layout::vcat:
      return {.label = "vcat", .open = "[", .separator = "; ", .close = "]"};
    case Layout::block_diag:
      return {.label = "block_diag", .open = "block_diag(", .separator = ", ", .close = ")"};
    case Layout::sum:
      break;
  }
  return {.label = "sum", .separator = " + ", .binding = Binding::sum};
}

std::optional<PseudoInverse> block_diag_pseudo_inverse(const OperatorList& blocks) {
  return combined_pseudo_inverse(blocks, block_diag);
}

}  // namespace detail

using detail::BlockwiseRule;
using detail::Composite;
using detail::Layout;

Operator sum(std::vector<Operator> terms) {
  return Composite(BlockwiseRule<Layout::sum>(), std::move(terms));
}

Operator hcat(std::vector<Operator> blocks) {
  return Composite(BlockwiseRule<Layout::hcat>(), std::move(blocks));
}

Operator vcat(std::vector<Operator> blocks) {
  return Composite(BlockwiseRule<Layout::vcat>(), std::move(blocks));
}

Operator block_diag(std::vector<Operator> blocks) {
  return Composite(BlockwiseRule<Layout::block_diag>(), std::move(blocks));
}

Operator block_array(const std::vector<std::vector<Operator>>& rows) {
  std::vector<Operator> joined;
  joined.reserve(rows.size());
  for (const std::vector<Operator>& row : rows) joined.push_back(hcat(row));
  return vcat(std::move(joined));
}

}  // namespace sparsop
