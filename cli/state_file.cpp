#include "state_file.hpp"

#include <algorithm>

#include <sparsop/base/text.hpp>
#include <sparsop/io/formats.hpp>

#include "inputs.hpp"

namespace sparsop::cli {
namespace {

std::vector<std::string> state_names(std::size_t terms) {
  std::vector<std::string> names{"x"};
  for (std::size_t i = 1; i <= terms; ++i) names.push_back(fmt::format("u{}", i));
  return names;
}

const io::detail::Format& archive_format(const std::string& path) {
  const io::detail::FileName name = io::detail::parse_file_name(path);
  const io::detail::Format& format = io::detail::format_of(name, io::detail::Use::reading);
  require(format.list != nullptr && name.variable.empty() && name.options.empty(),
          "{}: a state has several arrays, so it needs a whole .npz, .mat or .h5 file", path);
  return format;
}

std::vector<std::string> arrays_in(const std::string& path) {
  const auto list = archive_format(path).list;
  require(std::filesystem::is_regular_file(path), "{}: there is no such file", path);
  try {
    return list(path);
  } catch (const Error& error) {
    detail::fail("{}: {}", path, error.what());
  }
}

}  // namespace

std::vector<std::filesystem::path> state_arrays(const std::string& path, std::size_t terms) {
  archive_format(path);
  std::vector<std::filesystem::path> arrays;
  for (const std::string& name : state_names(terms))
    arrays.emplace_back(fmt::format("{}:{}", path, name));
  return arrays;
}

std::vector<io::Output> state_outputs(const std::string& path, const SumResult& result) {
  std::vector<io::Output> outputs;
  for (const std::filesystem::path& name : state_arrays(path, result.duals.size()))
    outputs.push_back({name, outputs.empty() ? result.x : result.duals[outputs.size() - 1]});
  return outputs;
}

Start read_state(const std::string& path, std::size_t terms) {
  const std::vector<std::string> held = arrays_in(path);
  const auto holds = [&](const std::string& name) { return std::ranges::count(held, name) > 0; };
  require(std::ranges::all_of(state_names(terms), holds) && !holds(state_names(terms + 1).back()),
          "{} holds {}, but --start needs x and a dual for each term: {}; --x0 takes x alone", path,
          detail::joined(held), detail::joined(state_names(terms)));
  std::vector<Array> arrays;
  for (const std::filesystem::path& name : state_arrays(path, terms))
    arrays.push_back(io::dense_form(read_input(name, {.finite = true}).values));
  Array x = std::move(arrays.front());
  arrays.erase(arrays.begin());
  return {std::move(x), std::move(arrays)};
}

bool holds_only_state(const std::string& path) {
  const std::vector<std::string> held = arrays_in(path);
  return !held.empty() && std::ranges::is_permutation(held, state_names(held.size() - 1));
}

}  // namespace sparsop::cli
