#include <algorithm>
#include <list>

#include <sparsop/base/staged_file.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/io/formats.hpp>

namespace sparsop::io {
namespace {

/// What goes into one file: variables in a format, or without one the bytes of a single output.
struct Planned {
  const detail::Format* format = nullptr;
  std::vector<detail::Variable> variables;

  const std::filesystem::path& path() const { return variables.front().name.path; }
};

const detail::Format& checked_format(const detail::FileName& name) {
  const detail::Format& format = detail::format_of(name, detail::Use::writing);
  try {
    require(format.list != nullptr || name.variable.empty(), "a {} file has no variables",
            format.name);
    require(format.check_output != nullptr || name.options.empty(), "a {} file takes no options",
            format.name);
    if (format.check_output != nullptr) format.check_output(name);
  } catch (const Error& error) {
    sparsop::detail::fail("cannot write {}: {}", name.path.string(), error.what());
  }
  return format;
}

/// Whoever writes to data.mat:x does not mean to lose data.mat:A.
void require_no_loss(const Planned& file) {
  const auto is_named = [](const detail::Variable& one) { return !one.name.variable.empty(); };
  std::error_code ignored;
  if (std::ranges::none_of(file.variables, is_named) ||
      !std::filesystem::is_regular_file(file.path(), ignored) ||
      std::filesystem::is_empty(file.path(), ignored))
    return;
  std::vector<std::string> lost;
  try {
    lost = file.format->list(file.path());
  } catch (const Error& error) {
    sparsop::detail::fail("cannot write {}: {}", file.path().string(), error.what());
  }
  for (const detail::Variable& variable : file.variables)
    std::erase(lost, detail::written_name(variable.name));
  require(lost.empty(), "cannot write {}: it holds {}, which would be lost; name another file",
          file.path().string(), sparsop::detail::joined(lost));
}

/// Each output under the name of its file, or twice if it goes into a pair of files.
std::vector<detail::Variable> named(const std::vector<Output>& outputs) {
  std::vector<detail::Variable> variables;
  for (const Output& output : outputs) {
    if (std::holds_alternative<std::string>(output.contents)) {
      variables.push_back({{output.path}, &output});
      continue;
    }
    variables.push_back({detail::parse_file_name(output.path), &output});
    if (const auto partner = detail::partner_of(variables.back().name))
      variables.push_back({{*partner}, &output});
  }
  return variables;
}

std::vector<Planned> plan(const std::vector<Output>& outputs) {
  std::vector<Planned> files;
  for (const detail::Variable& variable : named(outputs)) {
    const detail::FileName& name = variable.name;
    const Output& output = *variable.output;
    const bool is_bytes = std::holds_alternative<std::string>(output.contents);
    const detail::Format* format = is_bytes ? nullptr : &checked_format(name);
    const auto place = std::ranges::find_if(files, [&](const Planned& earlier) {
      return sparsop::detail::is_same_file(earlier.path(), name.path);
    });
    const bool is_new = place == files.end();
    Planned& file = is_new ? files.emplace_back(Planned{format, {}}) : *place;
    const auto is_same = [&](const detail::Variable& other) {
      const std::string one = detail::written_name(name) + '/';
      const std::string two = detail::written_name(other.name) + '/';
      // Nor can a variable be the group of another.
      return one == two || (format->has_groups && (one.starts_with(two) || two.starts_with(one)));
    };
    // Replacing one of two hard links makes them separate files.
    const auto can_share = [&] {
      return format != nullptr && format == file.format && format->list != nullptr &&
             sparsop::detail::target_of(file.path()) == sparsop::detail::target_of(name.path) &&
             std::ranges::none_of(file.variables, is_same);
    };
    require(is_new || can_share(), "{} is named for two outputs", output.path.string());
    file.variables.push_back(variable);
  }
  for (const Planned& file : files) require_no_loss(file);
  return files;
}

void fill(sparsop::detail::StagedFile& staged, const Planned& file) {
  try {
    if (file.format != nullptr) {
      file.format->encode({file.variables, staged.stream(), staged.path()});
    } else {
      staged.stream() << std::get<std::string>(file.variables.front().output->contents);
    }
  } catch (const Error& error) {
    staged.refuse(error.what());
  }
  staged.finish();
}

}  // namespace

void detail::write_one(Output output) {
  std::vector<Output> outputs;
  outputs.push_back(std::move(output));
  write_files(outputs);
}

void write_array(const std::filesystem::path& path, Array values) {
  detail::write_one({path, std::move(values)});
}

void write_sparse(const std::filesystem::path& path, SparseArray values) {
  detail::write_one({path, std::move(values)});
}

void write_files(const std::vector<Output>& outputs) {
  std::list<sparsop::detail::StagedFile> staged;
  for (const Planned& file : plan(outputs)) fill(staged.emplace_back(file.path()), file);
  for (const sparsop::detail::StagedFile& file : staged) file.commit();
}

void detail::rehearse_writing(const std::vector<Output>& outputs) {
  for (const Planned& file : plan(outputs)) {
    sparsop::detail::StagedFile trial(file.path());
    fill(trial, file);
  }
}

void check_writable(const std::vector<std::filesystem::path>& for_arrays,
                    const std::vector<std::filesystem::path>& for_bytes,
                    const std::vector<std::filesystem::path>& for_signals) {
  std::vector<Output> outputs;
  outputs.reserve(for_arrays.size() + for_bytes.size() + for_signals.size());
  for (const std::filesystem::path& path : for_arrays) {
    const detail::Format& format = checked_format(detail::parse_file_name(path));
    require(
        !format.is_for_signals,
        "cannot write {}: a {} file rounds its values, so only --signal-out and convert write it",
        path.string(), format.name);
    outputs.push_back({path, Array()});
  }
  for (const std::filesystem::path& path : for_signals) outputs.push_back({path, Array()});
  for (const std::filesystem::path& path : for_bytes) outputs.push_back({path, std::string()});
  for (const Planned& file : plan(outputs)) {
    sparsop::detail::StagedFile trial(file.path());
    trial.stream() << '\n';  // An empty file fits on a full disk.
    trial.finish();
  }
}

}  // namespace sparsop::io
