#include <algorithm>
#include <array>

#include <sparsop/base/error.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/io/table/octave.hpp>
#include <sparsop/io/text/lines.hpp>

namespace sparsop::io::detail {
namespace {

struct OctaveVariable {
  std::string name;
  std::string_view type;
  /// The variable's sizes are on one line, and then each entry has a line.
  bool is_flattened = false;
};

/// The value in the line "# key: value".
std::optional<std::string_view> keyword_value(const Line& line, std::string_view key) {
  std::string_view text = trimmed(line.text);
  if (!text.starts_with('#') && !text.starts_with('%')) return std::nullopt;
  text = trimmed(text.substr(1));
  if (!text.starts_with(key)) return std::nullopt;
  return trimmed(text.substr(key.size()));
}

std::vector<OctaveVariable> octave_variables(std::string_view text) {
  std::vector<OctaveVariable> variables;
  if (text.find("type:") == std::string_view::npos) return variables;
  for (Lines lines(text); !lines.has_ended();) {
    const auto name = keyword_value(lines.take(), "name:");
    if (!name) continue;
    Lines next = lines;
    const auto type = keyword_value(next.take(), "type:");
    if (!type) continue;
    // Other programs, too, put a name and a type above a table.
    const Line third = next.take();
    const auto is_there = [&](const char* key) { return keyword_value(third, key).has_value(); };
    constexpr std::array sizes{"rows:", "ndims:", "nnz:", "elements:", "size:", "length:", "base,"};
    if (type->ends_with("scalar") || type == "bool" || std::ranges::any_of(sizes, is_there))
      variables.push_back({std::string(*name), *type, is_there("ndims:")});
  }
  return variables;
}

}  // namespace

bool is_octave_text(std::string_view text) { return !octave_variables(text).empty(); }

void require_one_full_matrix(std::string_view text) {
  constexpr std::string_view advice = "in Octave's text format; write it with save -v7, as .mat";
  const std::vector<OctaveVariable> variables = octave_variables(text);
  require(variables.size() == 1, "it holds {} {}",
          sparsop::detail::joined(sparsop::detail::names_of(variables)), advice);
  const auto& [name, type, is_flattened] = variables.front();
  const auto is_a = [kind = type](const char* word) {
    return kind.find(word) != std::string_view::npos;
  };
  const bool is_full = is_a("matrix") && !is_flattened &&
                       std::ranges::none_of(std::array{"sparse", "diagonal", "permutation"}, is_a);
  require(is_full || type.ends_with("scalar") || type == "bool", "{} has the type '{}'{} {}", name,
          type, is_flattened ? ", flattened," : "", advice);
}

}  // namespace sparsop::io::detail
