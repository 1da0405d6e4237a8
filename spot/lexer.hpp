#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <sparsop/base/error.hpp>

namespace sparsop::spot::detail {

struct Token {
  enum Kind : char { number, imaginary, name, string, symbol, end_of_text };

  Kind kind = end_of_text;
  /// As written, but a string without its quotes and an imaginary number without its i.
  std::string text;
  std::size_t position = 0;

  bool is(std::string_view spelling) const { return kind == symbol && text == spelling; }
};

/// The tokens of a program, then an end_of_text. Where a space separates the elements of a
/// bracket, it becomes a comma, and where the end of a line separates its rows, a semicolon.
std::vector<Token> tokenize(std::string_view program);

/// An Error that already says where in the program it arose.
class LocatedError : public Error {
 public:
  LocatedError(std::string_view program, std::size_t position, std::string_view cause);
};

}  // namespace sparsop::spot::detail
