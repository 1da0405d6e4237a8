// The names of --let.
#pragma once

#include <map>
#include <string>

#include <sparsop/io/files.hpp>
#include <sparsop/spot/parse.hpp>

#include "arguments.hpp"

namespace sparsop::cli {

struct Bindings {
  /// The arrays, and the seed.
  spot::ParseOptions options;
  /// For each name, the rest of what its file held.
  std::map<std::string, io::Contents> facts{};
};

Bindings read_bindings(const TargetArguments& arguments);

}  // namespace sparsop::cli
