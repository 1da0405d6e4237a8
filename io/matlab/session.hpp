#pragma once

#include <filesystem>
#include <matio.h>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace sparsop::io::detail {

using MatFile = std::unique_ptr<mat_t, int (*)(mat_t*)>;
using MatVariable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

/// Holds matio for one thread, since its log and HDF5 are global.
class MatSession {
 public:
  MatSession();

  /// Throws if the call failed, or if matio logged a fault: it often logs one and goes on.
  static void check(bool succeeded);
  static MatFile open(const std::filesystem::path& path);
  static std::vector<std::string> names_in(mat_t* file);

 private:
  std::unique_lock<std::mutex> lock_;
};

}  // namespace sparsop::io::detail
