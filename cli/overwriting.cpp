#include "overwriting.hpp"

#include <algorithm>
#include <cstdlib>
#include <fnmatch.h>

#include <sparsop/base/staged_file.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/io/formats.hpp>

#include "state_file.hpp"
#include "target.hpp"

namespace sparsop::cli {
namespace {

struct NamedFile {
  /// The option, as in "--b".
  std::string role;
  std::string name;

  io::detail::FileName parsed() const { return io::detail::parse_file_name(name); }
  std::vector<std::filesystem::path> paths() const {
    const io::detail::FileName file = parsed();
    if (const auto partner = io::detail::partner_of(file)) return {file.path, *partner};
    return {file.path};
  }
  bool shares_file_with(const NamedFile& other) const {
    const std::vector<std::filesystem::path> own = paths();
    return std::ranges::find_first_of(own, other.paths(), detail::is_same_file) != own.end();
  }
};

using FileOption = std::pair<const char*, std::optional<std::string>>;

std::vector<NamedFile> given_files(std::initializer_list<FileOption> options) {
  std::vector<NamedFile> files;
  for (const auto& [role, name] : options) {
    if (name && !name->empty()) files.push_back({role, *name});
  }
  return files;
}

std::optional<std::string> unless_number(const std::optional<std::string>& word) {
  return word && detail::parse_number(*word) ? std::nullopt : word;
}

/// Sparco's files that are present in the data folder.
std::vector<NamedFile> data_files(const TargetArguments& target) {
  const char* usual = std::getenv("SPARSOP_DATA");
  const std::filesystem::path folder = target.data_dir.value_or(usual != nullptr ? usual : "");
  std::vector<NamedFile> files;
  std::error_code is_absent;
  const std::vector<sparco::ProblemInfo> problems = sparco::list_problems();
  for (const auto& entry : std::filesystem::directory_iterator(folder, is_absent)) {
    const auto matches = [&](const std::string& pattern) {
      return fnmatch(pattern.c_str(), entry.path().filename().c_str(), 0) == 0;
    };
    for (const sparco::ProblemInfo& problem : problems) {
      if (std::ranges::any_of(problem.data_files, matches))
        files.push_back({"the data of " + problem.name, entry.path()});
    }
  }
  return files;
}

std::vector<NamedFile> inputs_of(const Arguments& arguments) {
  std::vector<NamedFile> files =
      given_files({{"--b", arguments.solve.b},
                   {"--known", arguments.solve.known},
                   {"--x0", arguments.solve.x0},
                   {"--start", arguments.solve.start},
                   {"--background", unless_number(arguments.solve.background)},
                   {"--lower", unless_number(arguments.solve.lower)},
                   {"--upper", unless_number(arguments.solve.upper)},
                   {"--groups", arguments.gauge.groups},
                   {"--weights", arguments.gauge.weights},
                   {"--signs", arguments.gauge.signs},
                   {"the input", arguments.x}});
  for (const auto& [name, path] : parse_pairs("--let", arguments.target.bindings))
    files.push_back({"--let " + name, path.text()});
  if (!arguments.target.expression)
    std::ranges::move(data_files(arguments.target), std::back_inserter(files));
  return files;
}

std::vector<NamedFile> outputs_of(const Arguments& arguments) {
  const SolveArguments& given = arguments.solve;
  std::vector<NamedFile> files = given_files({{"--out", given.out},
                                              {"--dual-out", given.dual_out},
                                              {"--analysis-dual-out", given.analysis_dual_out},
                                              {"--state-out", given.state_out},
                                              {"--signal-out", given.signal_out},
                                              {"--history-out", given.history_out},
                                              {"--report", given.report},
                                              {"the output", arguments.out}});
  for (const std::string& name : arguments.bench.outputs) files.push_back({"--out", name});
  return files;
}

/// Whether --out puts the new x where --x0 reads the old one, and nothing else in that file is
/// lost.
bool resumes_in_place(const SolveArguments& given, const std::vector<NamedFile>& outputs) {
  if (!given.x0 || !given.out) return false;
  const NamedFile start{"--x0", *given.x0};
  const NamedFile answer{"--out", *given.out};
  std::error_code ignored;
  const io::detail::FileName read = start.parsed();
  if (!start.shares_file_with(answer) || !is_regular_file(read.path, ignored)) return false;
  const auto list = io::detail::format_of(read, io::detail::Use::reading).list;
  if (list == nullptr) return read.variable.empty();

  std::vector<std::string> lost;
  try {
    lost = list(read.path);
  } catch (const Error& error) {
    detail::fail("{}: {}", start.name, error.what());
  }
  if (read.variable.empty()) return lost.size() == 1;
  for (const NamedFile& output : outputs) {
    if (output.shares_file_with(start)) std::erase(lost, io::detail::written_name(output.parsed()));
  }
  return lost.empty() && read.variable == io::detail::written_name(answer.parsed());
}

/// Whether --state-out puts the new state where --start reads the old one, and nothing is lost.
bool renews_state(const SolveArguments& given) {
  return given.start && given.state_out && detail::is_same_file(*given.start, *given.state_out) &&
         holds_only_state(*given.start);
}

}  // namespace

void refuse_overwriting(const Arguments& arguments) {
  std::vector<NamedFile> outputs = outputs_of(arguments);
  const bool resumes = resumes_in_place(arguments.solve, outputs);
  // The other outputs are written together, by code that refuses equal paths.
  if (arguments.solve.fft_wisdom) {
    const NamedFile wisdom{"--fft-wisdom", *arguments.solve.fft_wisdom};
    for (const NamedFile& output : outputs)
      require(!output.shares_file_with(wisdom), "{} is named for two outputs", wisdom.name);
    outputs.push_back(wisdom);
  }
  if (outputs.empty()) return;
  for (const NamedFile& input : inputs_of(arguments)) {
    if (resumes && input.role == "--x0") continue;
    for (const NamedFile& output : outputs) {
      if (input.role == "--start" && output.role == "--state-out" && renews_state(arguments.solve))
        continue;
      require(!output.shares_file_with(input),
              "{} ({}) would overwrite the input {} ({}); name another file", output.name,
              output.role, input.name, input.role);
    }
  }
}

}  // namespace sparsop::cli
