#pragma once

#include <string_view>
#include <vector>

#include <sparsop/spot/lexer.hpp>

namespace sparsop::spot::detail {

/// A node of the syntax tree.
struct Syntax {
  enum Kind : char {
    /// A number or a string.
    literal,
    /// A name alone, and a name with its arguments or subscripts as children.
    name,
    call,
    /// The argument NAME=value, whose child is the value.
    named,
    /// The subscript ":".
    colon,
    /// a:b or a:step:b
    range,
    /// An operand and then links. A run of operations is a list, not a nest, however long it is.
    chain,
    /// One operation of a chain. Its child is the right operand, unless it is a transpose.
    link,
    /// A leading + or -.
    sign,
    /// [...] has rows as children, and a row has elements.
    brackets,
    row,
    /// The children are the target and the value.
    assignment,
  };

  Kind kind = literal;
  Token token;
  std::vector<Syntax> children{};
};

/// The assignments of a program, and last its expression.
std::vector<Syntax> parse_statements(std::string_view program);

}  // namespace sparsop::spot::detail
