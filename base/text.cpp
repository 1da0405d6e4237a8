#include <algorithm>
#include <cerrno>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdlib>

#include <fmt/format.h>

#include <sparsop/base/error.hpp>
#include <sparsop/base/text.hpp>

namespace sparsop::detail {
namespace {

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& distance = table[i][j];
      distance = i + j;
      if (i == 0 || j == 0) continue;
      distance = std::min({table[i - 1][j] + 1, table[i][j - 1] + 1,
                           table[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        distance = std::min(distance, table[i - 2][j - 2] + 1);
      }
    }
  }
  return table.back().back();
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
#ifdef __cpp_lib_to_chars
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end()) return std::nullopt;
#else  // libc++ before version 20 reads only whole numbers so. strtod takes more forms than we do.
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  const std::string copy(text);
  char* end = nullptr;
  errno = 0;
  value = strtod_l(copy.c_str(), &end, plain);
  const bool is_out_of_range = errno == ERANGE && (value == 0 || std::isinf(value));
  if (text.empty() || text.starts_with('+') ||
      text.find_first_of(" \t\n\v\f\rxX") != std::string_view::npos ||
      end != copy.c_str() + copy.size() || is_out_of_range) {
    return std::nullopt;
  }
#endif
  return value;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string joined(const std::vector<std::string>& words, std::string_view separator) {
  return fmt::to_string(fmt::join(words, separator));
}

std::optional<std::string> closest_name(std::string_view name,
                                        const std::vector<std::string>& known) {
  constexpr std::size_t longest = 100;  // The distance takes quadratic time.
  if (known.empty() || name.size() > longest) return std::nullopt;
  const auto distance = [&](const std::string& candidate) {
    return edit_distance(lower_case(name), lower_case(candidate.substr(0, 2 * longest)));
  };
  const std::string& closest = *std::ranges::min_element(known, {}, distance);
  return distance(closest) <= name.size() / 3 ? std::optional(closest) : std::nullopt;
}

void fail_unknown(std::string_view kind, std::string_view name,
                  const std::vector<std::string>& known) {
  if (known.empty()) fail("unknown {} '{}'; there are none", kind, name);
  if (const std::optional<std::string> closest = closest_name(name, known))
    fail("unknown {} '{}'; did you mean '{}'?", kind, name, *closest);
  fail("unknown {} '{}'; choose from {}", kind, name, joined(known));
}

}  // namespace sparsop::detail
