// What the command line asks of its parser beyond CLI11's own checks.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>

#include <sparsop/base/error.hpp>
#include <sparsop/base/text.hpp>

namespace sparsop::cli {

/// Refuses what CLI11 alone would let through: signs, overflow and octal.
inline std::string require_count(std::string& text) {
  std::int64_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || *end != '\0' || count < 0) {
    return "expected a whole number from 0 to 2^63 - 1, got '" + text + "'";
  }
  text = std::to_string(count);
  return {};
}

inline CLI::Validator one_of(const std::vector<std::string>& words) {
  const auto objection = [words](const std::string& word) -> std::string {
    if (std::ranges::count(words, word) > 0) return {};
    const std::optional<std::string> closest = detail::closest_name(word, words);
    return fmt::format("'{}' is none of {}{}", word, detail::joined(words),
                       closest ? "; did you mean '" + *closest + "'?" : "");
  };
  return {objection, "{" + detail::joined(words, ",") + "}"};
}

/// Throws with a suggestion if a word that the parser left over is a mistyped command or option.
inline void refuse_mistyped_word(CLI::App& app) {
  const std::vector<CLI::App*> chosen = app.get_subcommands();
  std::vector<std::string> known;
  for (const CLI::App* command :
       app.get_subcommands([&](const CLI::App*) { return chosen.empty(); }))
    known.push_back(command->get_name());
  for (const CLI::Option* option : (chosen.empty() ? &app : chosen.front())->get_options()) {
    for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
  }
  for (const std::string& extra : app.remaining(true)) {
    const std::string word = extra.substr(0, extra.find('='));
    if (detail::closest_name(word, known).value_or(word) != word)
      detail::fail_unknown(word.starts_with('-') ? "option" : "command", word, known);
  }
}

}  // namespace sparsop::cli
