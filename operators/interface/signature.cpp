#include <algorithm>
#include <cmath>

#include <sparsop/base/error.hpp>
#include <sparsop/operators/interface/signature.hpp>

namespace sparsop::detail {
namespace {

void append_formula(const Description& node, std::string& text) {
  const Notation& notation = node.notation;
  if (node.children.empty()) {
    text += notation.label;
    return;
  }
  text += notation.open;
  for (const Description& child : node.children) {
    if (&child != &node.children.front()) text += notation.separator;
    const bool bracketed = child.notation.binding < notation.children_binding;
    if (bracketed) text += '(';
    append_formula(child, text);
    if (bracketed) text += ')';
  }
  text += notation.close;
}

void append_tree(const Description& node, std::size_t indent, std::string& text) {
  text.append(indent, ' ');
  text += fmt::format("{}  {} x {}\n", node.notation.label, node.rows, node.cols);
  for (const Description& child : node.children) append_tree(child, indent + 2, text);
}

}  // namespace

Structure completed(Structure structure) {
  if (structure.identity) structure.row_gram = structure.column_gram = 1;
  for (auto* gram : {&structure.row_gram, &structure.column_gram}) {
    // A Gram constant that overflowed or underflowed is dropped. A constant of 0 has underflowed if
    // the norm bound is above 0.
    const bool may_be_zero = structure.norm_bound == 0 || std::isinf(structure.norm_bound);
    if (*gram && !std::isnormal(**gram) && (**gram != 0 || !may_be_zero)) gram->reset();
    if (*gram) structure.norm_bound = std::min(structure.norm_bound, std::sqrt(**gram));
  }
  return structure;
}

void check_leaf(const std::string& name, const Signature& signature, Index rows, Index cols) {
  const Structure& claims = signature.structure;
  require(rows >= 0 && cols >= 0, "{}: the size {} x {} is negative", name, rows, cols);
  if (signature.range.size() != rows || signature.domain.size() != cols) {
    fail("{}: the size is {} x {}, but range() and domain() have {}{} and {}{} entries", name, rows,
         cols, signature.range.size(), shape_note(signature.range), signature.domain.size(),
         shape_note(signature.domain));
  }
  require(claims.norm_bound >= 0 && claims.row_gram.value_or(0) >= 0 &&
              claims.column_gram.value_or(0) >= 0,
          "{}: a norm bound or Gram constant is negative or NaN", name);
  if (signature.range.reducer()) return;  // The sizes of parts say nothing of the whole.
  require(rows <= cols || claims.row_gram.value_or(0) == 0,
          "{}: AA' = cI cannot hold with more rows ({}) than columns ({})", name, rows, cols);
  require(cols <= rows || claims.column_gram.value_or(0) == 0,
          "{}: A'A = cI cannot hold with more columns ({}) than rows ({})", name, cols, rows);
  require(rows == cols || !claims.identity, "{}: a {} x {} operator is not the identity", name,
          rows, cols);
}

std::string formula(const Description& description) {
  std::string text;
  append_formula(description, text);
  return text;
}

std::string short_formula(const Description& description) {
  constexpr std::size_t longest = 80;
  const std::string text = formula(description);
  return text.size() <= longest ? text : text.substr(0, longest) + "...";
}

std::string tree(const Description& description) {
  std::string text;
  append_tree(description, 0, text);
  return text;
}

}  // namespace sparsop::detail
