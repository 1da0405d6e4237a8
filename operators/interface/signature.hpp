// What the parts of an expression tell each other.
#pragma once

#include <string>
#include <vector>

#include <sparsop/operators/interface/space.hpp>
#include <sparsop/operators/interface/structure.hpp>

namespace sparsop::detail {

/// What a kernel is asked for: y = Ax, y = A'x, y += Ax or y += A'x.
struct Action {
  bool adjoint = false;
  bool add = false;

  Action overwriting() const { return {.adjoint = adjoint, .add = false}; }
  Action adding() const { return {.adjoint = adjoint, .add = true}; }
};

/// How the library's own operators go about a product. Nothing is assumed of a user's.
struct Capabilities {
  /// The operator is a dense matrix that reads only the columns where x is not zero, if x is sparse
  /// enough.
  bool skips_zeros = false;
  /// The library may apply the operator from threads of its own.
  bool takes_threads = false;
  /// How many entries of explicit matrices the operator holds: a hint at what a product costs.
  double stored_entries = 0;
};

inline bool is_sparse_enough(Index nonzeros, Index size) { return 4 * nonzeros <= 3 * size; }

/// Everything about an operator but its arithmetic.
struct Signature {
  Space range{};
  Space domain{};
  Structure structure{};
  bool is_complex = false;
  /// y += Ax needs no temporary.
  bool adds_in_place = false;
  /// Levels of combinators above the deepest leaf.
  int depth = 0;
  /// How many products with leaves one product takes. Shared parts make the count grow
  /// exponentially.
  double leaf_products = 1;
  /// How often a product goes through each child. A rule sets this, and `inherit` resets it to 1.
  double repeats = 1;
  /// Every leaf declares that its adjoint has been tested.
  bool tested_adjoint = false;
  Capabilities capabilities{};
};

/// Applying, printing and destroying an expression recurse, so its depth is bounded.
inline constexpr int max_depth = 4096;

/// The claims, with the norm that a Gram constant implies.
Structure completed(Structure structure);

/// Refuses sizes and claims that no operator can have, naming the leaf that made them.
void check_leaf(const std::string& name, const Signature& signature, Index rows, Index cols);

/// How tightly a notation binds, which decides where a formula needs brackets.
enum class Binding : char { sum, product, atom };

/// How a node is written: open, then its children between separators, then close.
struct Notation {
  std::string label{};
  std::string open{};
  std::string separator{};
  std::string close{};
  Binding binding = Binding::atom;
  /// Children that bind less tightly than this are bracketed.
  Binding children_binding = Binding::sum;
};

/// An expression tree without its types, for printing.
struct Description {
  Notation notation{};
  Index rows = 0;
  Index cols = 0;
  std::vector<Description> children{};
};

/// On one line, such as "[eye(4), dct(4)']".
std::string formula(const Description& description);
/// The formula, cut to a length that suits a message.
std::string short_formula(const Description& description);
/// A line for each node, with its size.
std::string tree(const Description& description);

}  // namespace sparsop::detail
