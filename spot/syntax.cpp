#include <algorithm>
#include <initializer_list>
#include <utility>

#include <sparsop/spot/syntax.hpp>

namespace sparsop::spot::detail {
namespace {

constexpr int max_nesting = 256;
constexpr std::size_t max_length = 1'000'000;

// Recursive descent, one function for each rule of the grammar in docs/spot-syntax.md.
class Parser {
 public:
  explicit Parser(std::string_view program) : program_(program), tokens_(tokenize(program)) {}

  std::vector<Syntax> program() {
    std::vector<Syntax> statements;
    while (true) {
      Syntax left = expression();
      if (!peek().is("=")) {
        statements.push_back(std::move(left));
        accept(";");
        if (peek().kind != Token::end_of_text) fail_expecting("the end of the expression");
        return statements;
      }
      if (left.kind != Syntax::name && left.kind != Syntax::call) {
        throw LocatedError(program_, peek().position, "only a name can be assigned to");
      }
      Syntax assignment{Syntax::assignment, take()};
      assignment.children.push_back(std::move(left));
      assignment.children.push_back(expression());
      statements.push_back(std::move(assignment));
      if (!accept(";")) fail_expecting("';' and then the expression to evaluate");
    }
  }

 private:
  using Symbols = std::initializer_list<std::string_view>;

  const Token& peek() const { return tokens_[next_]; }
  Token take() { return tokens_[next_++]; }
  bool at(Symbols symbols) const {
    return std::ranges::any_of(symbols, [&](std::string_view symbol) { return peek().is(symbol); });
  }
  bool accept(std::string_view symbol) {
    const bool found = peek().is(symbol);
    if (found) ++next_;
    return found;
  }
  [[noreturn]] void fail_expecting(std::string_view wanted) const {
    const std::string found =
        peek().kind == Token::end_of_text ? "the text ends" : "found '" + peek().text + "'";
    throw LocatedError(program_, peek().position, fmt::format("expected {} but {}", wanted, found));
  }

  static Syntax node(Syntax::Kind kind, Token token, Syntax first_child) {
    Syntax parent{kind, std::move(token)};
    parent.children.push_back(std::move(first_child));
    return parent;
  }

  Syntax expression() { return chain({"<="}, &Parser::range); }

  Syntax range() {
    Syntax first = sum();
    if (!peek().is(":")) return first;
    Syntax parts = node(Syntax::range, take(), std::move(first));
    parts.children.push_back(sum());
    if (accept(":")) parts.children.push_back(sum());
    return parts;
  }

  Syntax chain(Symbols operators, Syntax (Parser::*operand)()) {
    Syntax first = (this->*operand)();
    if (!at(operators)) return first;
    Syntax links = node(Syntax::chain, peek(), std::move(first));
    while (at(operators)) {
      Syntax link{Syntax::link, take()};
      if (link.token.text.ends_with('^')) {
        link.children.push_back(exponent());
      } else if (!link.token.text.ends_with('\'')) {
        link.children.push_back((this->*operand)());
      }
      links.children.push_back(std::move(link));
    }
    return links;
  }

  Syntax sum() { return chain({"+", "-"}, &Parser::product); }
  Syntax product() { return chain({"*", "/", "\\", ".*", "./", ".\\"}, &Parser::unary); }
  Syntax postfix() { return chain({"'", ".'", "^", ".^"}, &Parser::primary); }
  Syntax unary() { return with_sign(&Parser::unary, &Parser::postfix); }
  Syntax exponent() { return with_sign(&Parser::primary, &Parser::primary); }

  // Every cycle of the grammar passes through here, so this is where nesting is counted.
  Syntax with_sign(Syntax (Parser::*after_sign)(), Syntax (Parser::*otherwise)()) {
    if (++nesting_ > max_nesting) {
      throw LocatedError(program_, peek().position,
                         fmt::format("nested more than {} levels deep", max_nesting));
    }
    Syntax result;
    if (at({"+", "-"})) {
      result = {Syntax::sign, take()};
      result.children.push_back((this->*after_sign)());
    } else {
      result = (this->*otherwise)();
    }
    --nesting_;
    return result;
  }

  Syntax primary() {
    if (peek().kind == Token::name) return name_or_call();
    if (peek().is("[")) return brackets();
    if (accept("(")) {
      Syntax inner = expression();
      if (!accept(")")) fail_expecting("')'");
      return inner;
    }
    if (peek().kind == Token::symbol || peek().kind == Token::end_of_text) {
      fail_expecting("a number, a name or a bracket");
    }
    return {Syntax::literal, take()};
  }

  Syntax name_or_call() {
    Syntax result{Syntax::name, take()};
    if (!accept("(")) return result;
    result.kind = Syntax::call;
    if (accept(")")) return result;
    for (bool more = true; more; more = accept(",")) result.children.push_back(argument());
    if (!accept(")")) fail_expecting("',' or ')'");
    return result;
  }

  Syntax argument() {
    if (peek().is(":")) return {Syntax::colon, take()};
    if (peek().kind != Token::name || !tokens_[next_ + 1].is("=")) return expression();
    Syntax result{Syntax::named, take()};
    accept("=");
    result.children.push_back(expression());
    return result;
  }

  Syntax brackets() {
    Syntax result{Syntax::brackets, take()};
    while (!accept("]")) {
      Syntax row{Syntax::row, peek()};
      for (bool more = true; more; more = accept(",")) row.children.push_back(expression());
      result.children.push_back(std::move(row));
      if (!accept(";") && !peek().is("]")) fail_expecting("',', ';' or ']'");
    }
    return result;
  }

  std::string_view program_;
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  int nesting_ = 0;
};

}  // namespace

std::vector<Syntax> parse_statements(std::string_view program) {
  require(
      program.size() <= max_length,
      "an expression may have at most {} characters, but this has {}; bind its numbers to names",
      max_length, program.size());
  return Parser(program).program();
}

}  // namespace sparsop::spot::detail
