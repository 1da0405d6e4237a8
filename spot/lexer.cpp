#include <algorithm>

#include <sparsop/spot/lexer.hpp>

namespace sparsop::spot::detail {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_name_part(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
bool is_one_of(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }
bool is_line_end(char c) { return is_one_of(c, "\r\n"); }
bool is_space(char c) { return is_one_of(c, " \t\r\n"); }

/// The text around a position, and under it a caret.
std::string excerpt(std::string_view program, std::size_t position) {
  constexpr std::size_t reach = 60;
  const std::size_t first = position > reach ? position - reach : 0;
  std::string text(program.substr(first, position - first + reach));
  std::ranges::replace_if(text, is_space, ' ');
  return fmt::format("  {}\n  {:>{}}", text, '^', position - first + 1);
}

class Lexer {
 public:
  explicit Lexer(std::string_view program) : program_(program) {}

  std::vector<Token> run() {
    while (true) {
      const std::size_t start = at_;
      const bool after_line = skip_blanks();
      const bool after_space = at_ > start;
      if (at_ == program_.size()) break;
      if (after_line && open_brackets_.ends_with('[')) end_row(start);
      if (after_space && space_separates_elements()) tokens_.push_back({Token::symbol, ",", at_});
      tokens_.push_back(read_token(after_space));
    }
    tokens_.push_back({Token::end_of_text, "", at_});
    return std::move(tokens_);
  }

 private:
  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < program_.size() ? program_[at_ + ahead] : '\0';
  }
  bool skip(bool (*wanted)(char)) {
    const std::size_t start = at_;
    while (at_ < program_.size() && wanted(peek())) ++at_;
    return at_ > start;
  }
  std::string since(std::size_t start) const {
    return std::string(program_.substr(start, at_ - start));
  }

  bool at_continuation() const { return program_.substr(at_).starts_with("..."); }
  /// At .' or an entrywise sign.
  bool at_dotted_sign() const { return peek() == '.' && is_one_of(peek(1), "'*/\\^"); }

  /// Skips space, and each "..." with the rest of its line. Returns whether another line ended.
  bool skip_blanks() {
    bool has_line_ended = false;
    while (true) {
      const std::size_t start = at_;
      skip(is_space);
      has_line_ended |= std::ranges::any_of(program_.substr(start, at_ - start), is_line_end);
      if (!at_continuation()) return has_line_ended;
      skip([](char c) { return !is_line_end(c); });
      if (peek() == '\r') ++at_;
      if (peek() == '\n') ++at_;
    }
  }

  /// As in MATLAB, the end of a line ends a row, even after a comma.
  void end_row(std::size_t position) {
    if (tokens_.back().is(",") && after_operand(1)) tokens_.pop_back();
    if (after_operand() && peek() != ';') tokens_.push_back({Token::symbol, ";", position});
  }

  bool at_number() const { return is_digit(peek()) || (peek() == '.' && is_digit(peek(1))); }
  bool after_operand(std::size_t tokens_back = 0) const {
    if (tokens_.size() <= tokens_back) return false;
    const Token& last = tokens_[tokens_.size() - 1 - tokens_back];
    return last.kind != Token::symbol || last.is(")") || last.is("]") || last.is("'") ||
           last.is(".'");
  }

  /// [A -B] and [A (B)] have two elements, but [A - B] has one.
  bool space_separates_elements() const {
    if (!open_brackets_.ends_with('[') || !after_operand()) return false;
    if (is_one_of(peek(), "+-")) return !is_space(peek(1));
    return at_number() || is_letter(peek()) || is_one_of(peek(), "(['");
  }

  Token read_token(bool after_space) {
    const std::size_t start = at_;
    if (at_number()) return read_number();
    if (is_letter(peek())) {
      skip(is_name_part);
      return {Token::name, since(start), start};
    }
    if (peek() == '\'' && (after_space || !after_operand())) return read_string();
    if (at_dotted_sign() || (peek() == '<' && peek(1) == '=')) {
      at_ += 2;
      return {Token::symbol, since(start), start};
    }
    const char symbol = peek();
    if (!is_one_of(symbol, "+-*/\\^'()[],;:=")) {
      const bool printable = symbol > ' ' && symbol <= '~';
      throw LocatedError(program_, at_,
                         printable ? fmt::format("unexpected character '{}'", symbol)
                                   : "unexpected character that is not plain ASCII");
    }
    if (is_one_of(symbol, "([")) open_brackets_ += symbol;
    if (is_one_of(symbol, ")]") && !open_brackets_.empty()) open_brackets_.pop_back();
    ++at_;
    return {Token::symbol, since(start), start};
  }

  Token read_number() {
    const std::size_t start = at_;
    skip(is_digit);
    // The dot of 1./x belongs to the sign.
    if (peek() == '.' && !at_dotted_sign() && !at_continuation()) {
      ++at_;
      skip(is_digit);
    }
    const std::size_t first_exponent_digit = is_one_of(peek(1), "+-") ? 2 : 1;
    if (is_one_of(peek(), "eE") && is_digit(peek(first_exponent_digit))) {
      at_ += first_exponent_digit;
      skip(is_digit);
    }
    Token token{Token::number, since(start), start};
    if (is_one_of(peek(), "ij") && !is_name_part(peek(1))) {
      ++at_;
      token.kind = Token::imaginary;
    }
    return token;
  }

  Token read_string() {
    const std::size_t start = at_;
    const std::size_t close = program_.find('\'', start + 1);
    if (close == std::string_view::npos) {
      throw LocatedError(program_, start,
                         "this quote opens a string that is never closed (a transpose must follow "
                         "its operand without a space)");
    }
    at_ = close + 1;
    return {Token::string, std::string(program_.substr(start + 1, close - start - 1)), start};
  }

  std::string_view program_;
  std::size_t at_ = 0;
  std::string open_brackets_;
  std::vector<Token> tokens_;
};

}  // namespace

std::vector<Token> tokenize(std::string_view program) { return Lexer(program).run(); }

LocatedError::LocatedError(std::string_view program, std::size_t position, std::string_view cause)
    : Error(fmt::format("at position {} of the expression: {}\n{}", position + 1, cause,
                        excerpt(program, position))) {}

}  // namespace sparsop::spot::detail
