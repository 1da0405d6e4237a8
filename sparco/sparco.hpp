// Named test problems: Sparco's (van den Berg, Friedlander, Hennenfent, Herrmann, Saab and Yilmaz),
// further sets, and those that you register.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sparsop/sparco/problem.hpp>

namespace sparsop::sparco {

struct LoadOptions {
  Parameters parameters{};
  /// Equal seeds give equal instances.
  std::uint64_t seed = 0;
  /// The folder of data files; by default, the one that SPARSOP_DATA names. With none, or an empty
  /// path, a problem that reads files builds a stand-in.
  std::optional<std::filesystem::path> data_dir{};
};

/// The built-in problems in order of number, and then those registered.
std::vector<ProblemInfo> list_problems();

/// By name, or by number written as text.
ProblemInfo problem_info(std::string_view name_or_number);

/// Builds an instance. A complex problem needs a complex T; a complex T takes any problem.
template <class T = double>
Problem<T> load(std::string_view name_or_number, const LoadOptions& options = {});

template <Scalar T = double>
Problem<T> load(int number, const LoadOptions& options = {}) {
  return load<T>(std::to_string(number), options);
}

/// Builds an instance in double precision, real or complex as the problem is.
AnyProblem load_any(std::string_view name_or_number, const LoadOptions& options = {});

}  // namespace sparsop::sparco
