#pragma once

#include <filesystem>
#include <matio.h>
#include <memory>

#include <sparsop/io/hdf5/file.hpp>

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

 private:
  Hdf5Session hdf5_;
};

}  // namespace sparsop::io::detail
