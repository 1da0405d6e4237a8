#include "norm_options.hpp"

#include <sparsop/solvers/objective/gauges/factories.hpp>

namespace sparsop::cli {
namespace {

using detail::factory::GaugeEntry;

bool takes_groups(const GaugeEntry& entry) { return entry.takes("labels"); }
bool takes_shape(const GaugeEntry& entry) {
  return entry.takes("shape") || entry.takes("gradient") || entry.takes("cols");
}
/// The one-norm inside then gets the weights.
bool wraps_one_norm(const GaugeEntry& entry) { return entry.takes("norm"); }

std::vector<std::string> norms_where(bool (*holds)(const GaugeEntry&)) {
  std::vector<std::string> words;
  for (const GaugeEntry& entry : detail::factory::gauge_table()) {
    if (!entry.option.word.empty() && holds(entry)) words.emplace_back(entry.option.word);
  }
  return words;
}

/// "a, b or c"
std::string in_prose(std::vector<std::string> words, std::string_view conjunction) {
  if (words.size() < 2) return detail::joined(words);
  const std::string last = words.back();
  words.pop_back();
  return fmt::format("{} {} {}", detail::joined(words), conjunction, last);
}

}  // namespace

std::vector<std::string> norm_words() {
  return norms_where([](const GaugeEntry& /*entry*/) { return true; });
}

std::string norm_help() {
  std::string lines;
  for (const GaugeEntry& entry : detail::factory::gauge_table()) {
    if (entry.option.word.empty()) continue;
    lines += fmt::format("\n{}: {}", entry.option.word, entry.summary);
    const std::vector<std::string> keys = detail::names_of(norm_parameters(entry));
    if (!keys.empty()) lines += "; options: " + detail::joined(keys);
  }
  return lines;
}

std::string norms_with_groups() { return in_prose(norms_where(takes_groups), "or"); }

const GaugeEntry& norm_entry(const GaugeArguments& given) {
  if (given.norm.empty()) return detail::factory::gauge_entry("one_norm");
  for (const GaugeEntry& entry : detail::factory::gauge_table()) {
    if (entry.option.word == given.norm) return entry;
  }
  detail::fail_unknown("norm", given.norm, norm_words());
}

std::vector<ParameterInfo> norm_parameters(const GaugeEntry& entry) {
  using enum detail::factory::Kind;
  std::vector<ParameterInfo> settable;
  for (const detail::factory::Parameter& parameter : entry.parameters) {
    const detail::factory::Kind kind = parameter.kind;
    const bool is_scalar = kind == integer || kind == real || kind == flag || kind == word;
    if (is_scalar) settable.push_back({std::string(parameter.name), {}, {}});
  }
  return settable;
}

void refuse_unused(const GaugeArguments& given, bool shows_x) {
  const GaugeEntry& entry = norm_entry(given);
  const std::string_view word = entry.option.word;
  require(!given.groups || takes_groups(entry), "--groups needs --norm {}", norms_with_groups());
  require(!given.shape || shows_x || takes_shape(entry),
          "--shape needs --norm {}; or --op with --signal-out or --report",
          in_prose(norms_where(takes_shape), "or"));
  require(!given.weights || entry.takes("weights") || wraps_one_norm(entry),
          "--norm {} takes no --weights", word);
}

void require_distributable(const GaugeArguments& given) {
  const auto distributes = [](const GaugeEntry& entry) { return entry.option.distributes; };
  require(distributes(norm_entry(given)), "--norm {} cannot run distributed; {} can", given.norm,
          in_prose(norms_where(distributes), "and"));
  // Each rank holds whole rows only if the columns are the measurement vectors.
  require(!norm_entry(given).takes("cols") || (!given.shape && given.options.empty()),
          "{} with --norm {} cannot run distributed", given.shape ? "--shape" : "--norm-option",
          given.norm);
}

}  // namespace sparsop::cli
