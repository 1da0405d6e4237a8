#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <iconv.h>
#include <memory>

#include <sparsop/base/error.hpp>
#include <sparsop/io/text/encoding.hpp>
#include <sparsop/io/text/lines.hpp>

namespace sparsop::io::detail {
namespace {

using namespace std::string_view_literals;

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
}

/// The text in UTF-8, or nothing if the bytes are not in the given encoding.
std::optional<std::string> converted(std::string& bytes, const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  require(reinterpret_cast<std::intptr_t>(opened) != -1,
          "unknown encoding '{}'; 'iconv --list' names those that there are", encoding);
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::array<char, 1 << 14> piece{};
  char* rest = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* end = piece.data();
    std::size_t room = piece.size();
    const bool stopped = iconv(opened, &rest, &left, &end, &room) == static_cast<std::size_t>(-1);
    if (stopped && errno != E2BIG) return std::nullopt;
    text.append(piece.data(), end);
  }
  return text;
}

/// Recognises UTF-16 or UTF-32 by the byte-order mark, or else by where the zero bytes of ASCII
/// characters fall.
std::optional<std::string> wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  if (bytes.find('\0') == std::string_view::npos) return std::nullopt;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros.at(i % 2) += bytes[i] == '\0' ? 1 : 0;
  if (4 * std::max(zeros[0], zeros[1]) < bytes.size()) return std::nullopt;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

std::string in_utf8(std::string bytes, const std::optional<std::string>& given) {
  if (const std::optional<std::string> encoding = given ? given : wide_encoding(bytes)) {
    std::optional<std::string> text = converted(bytes, *encoding);
    if (!text) sparsop::detail::fail("the file is not text in {}", *encoding);
    return std::move(*text);
  }
  if (is_ascii(bytes)) return bytes;
  // Code pages agree on digits and signs, so the wrong one can only garble a heading.
  for (const char* encoding : {"UTF-8", "CP1252", "ISO-8859-1"}) {
    if (std::optional<std::string> text = converted(bytes, encoding)) return std::move(*text);
  }
  return bytes;
}

/// The ASCII character of a full-width one at the start, as Chinese and Japanese keyboards type
/// them.
std::optional<char> narrow_form(std::string_view text) {
  const std::string_view wide = text.substr(0, 3);
  if (wide.size() < 3 || wide < "\uFF01" || wide > "\uFF5E") return std::nullopt;
  return static_cast<char>(' ' + (64 * (wide[1] & 1)) + (wide[2] & 63));
}

std::string without_typography(std::string_view text) {
  using Pair = std::pair<std::string_view, std::string_view>;
  constexpr std::array plain_forms{Pair{"\uFEFF", ""},  Pair{"\u2212", "-"},  Pair{"\u2013", "-"},
                                   Pair{"\u2019", "'"}, Pair{"\u00A0", " "},  Pair{"\u202F", " "},
                                   Pair{"\u2009", " "}, Pair{"\u0085", "\n"}, Pair{"\u2028", "\n"},
                                   Pair{"\u2029", "\n"}};
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    if (const std::optional<char> narrow = narrow_form(text)) {
      plain += *narrow;
      text.remove_prefix(3);
      continue;
    }
    const auto is_next = [&](const Pair& form) { return text.starts_with(form.first); };
    const auto* form = is_ascii(text.substr(0, 1)) ? plain_forms.end()
                                                   : std::ranges::find_if(plain_forms, is_next);
    if (form == plain_forms.end()) {
      plain += text[0];
      text.remove_prefix(1);
      continue;
    }
    text.remove_prefix(form->first.size());
    const bool groups_digits = form->second == " " && !plain.empty() && is_digit(plain.back()) &&
                               !text.empty() && is_digit(text[0]);
    plain += groups_digits ? "'" : form->second;
  }
  return plain;
}

}  // namespace

std::string plain_text(std::string bytes, const std::optional<std::string>& encoding) {
  require(!bytes.starts_with("PK\3\4") && !bytes.starts_with("\xD0\xCF\x11\xE0"),
          "this is a workbook or an archive, not text; save the sheet as CSV");
  std::string text = in_utf8(std::move(bytes), encoding);
  require(text.find('\0') == std::string::npos, "this is a binary file, not text");
  if (text.ends_with('\x1A')) text.pop_back();  // DOS ended a file so.
  if (is_ascii(text)) return text;
  return without_typography(text);
}

}  // namespace sparsop::io::detail
