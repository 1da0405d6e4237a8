// What the readers of the versions of MAT files share.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include <sparsop/io/files.hpp>

namespace sparsop::io::detail {

/// A variable, as far as it is known before its entries are read.
struct MatHeader {
  std::string name;
  Index rows = 0;
  Index cols = 0;
  bool is_logical = false;

  /// MATLAB ignores further axes of length 1.
  void set_size(const std::vector<std::uint64_t>& lengths);
  /// Refuses so many entries if the file or the memory cannot hold them.
  void require_room(double entries, double bytes_each, const std::filesystem::path& file,
                    bool may_be_compressed) const;

  Values dense(Array entries) const;
  /// A sparse matrix from its compressed columns.
  Values sparse(std::span<const Index> starts, std::span<const Index> row_indices,
                const Array& entries) const;
};

/// `kind` is its class in MATLAB, if that is known.
[[noreturn]] void refuse_mat_variable(std::string_view name, std::string_view kind = {});

}  // namespace sparsop::io::detail
