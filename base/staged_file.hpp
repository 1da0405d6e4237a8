#pragma once

#include <filesystem>
#include <fstream>
#include <string>

namespace sparsop::detail {

/// A file beside its target, which replaces the target on `commit` and otherwise disappears. The
/// target keeps its owner, group and permissions.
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
  void flush_to_disk(const std::filesystem::path& path) const;
  void copy_into_target() const;

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path staged_;
  std::ofstream stream_;
  /// Only root can give a file away, so another user's file is overwritten instead of replaced.
  bool must_copy_ = false;
};

/// The file that writing to this path would replace or make. A link keeps pointing at it.
std::filesystem::path target_of(const std::filesystem::path& path);

/// Whether two paths lead to one file, which need not exist yet.
bool is_same_file(const std::filesystem::path& one, const std::filesystem::path& other);

/// Throws unless the file can grow to this size now. Its contents stay as they are.
void claim_room(const std::filesystem::path& path, double bytes);

std::string last_system_error();

}  // namespace sparsop::detail
