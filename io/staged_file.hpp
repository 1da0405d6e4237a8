#pragma once

#include <filesystem>
#include <fstream>
#include <string>

namespace sparsop::io::detail {

/// A file beside its target, which replaces the target on `commit` and otherwise disappears.
class StagedFile {
 public:
  explicit StagedFile(const std::filesystem::path& path);
  ~StagedFile();
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  const std::filesystem::path& path() const { return staged_; }
  std::ostream& stream() { return stream_; }
  /// Throws unless all that was written is on the disk.
  void finish();
  void commit() const;

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path staged_;
  std::ofstream stream_;
};

/// The file that writing to this path would replace. A link keeps pointing at it.
std::filesystem::path target_of(const std::filesystem::path& path);

/// Throws unless the file, which is empty, can grow to this size now.
void claim_room(const std::filesystem::path& path, double bytes);

std::string last_system_error();

}  // namespace sparsop::io::detail
