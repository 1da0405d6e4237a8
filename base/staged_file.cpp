#include <atomic>
#include <cerrno>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <system_error>
#include <unistd.h>

#include <sparsop/base/error.hpp>
#include <sparsop/base/staged_file.hpp>

namespace sparsop::detail {

namespace fs = std::filesystem;

namespace {

/// Follows links, also one to a file that does not exist, where `weakly_canonical` stops.
fs::path follow_links(const fs::path& path, std::error_code& error) {
  constexpr int most_links = 40;
  fs::path target = fs::absolute(path);
  for (int i = 0; i < most_links; ++i) {
    target = fs::weakly_canonical(target, error);
    std::error_code is_no_link;
    const fs::path next = fs::read_symlink(target, is_no_link);
    if (error || is_no_link) return target;
    target = target.parent_path() / next;
  }
  error = std::make_error_code(std::errc::too_many_symbolic_link_levels);
  return target;
}

/// Gives `to` the owner, group, mode and access control list of `from`, if that exists. Returns
/// false if it may not have that owner or group.
bool copy_access(const fs::path& from, const fs::path& to) {
  struct stat old = {};
  if (stat(from.c_str(), &old) != 0) return true;
  if (chown(to.c_str(), old.st_uid, old.st_gid) != 0) return false;
  chmod(to.c_str(), old.st_mode & ALLPERMS);
  constexpr const char* acl = "system.posix_acl_access";
  std::string list(1 << 16, '\0');
  const ssize_t size = getxattr(from.c_str(), acl, list.data(), list.size());
  return size <= 0 || setxattr(to.c_str(), acl, list.data(), size, 0) == 0;
}

}  // namespace

std::string last_system_error() { return std::generic_category().message(errno); }

fs::path target_of(const fs::path& path) {
  std::error_code error;
  fs::path target = follow_links(path, error);
  require(!error, "cannot write {}: {}", path.string(), error.message());
  return target;
}

bool is_same_file(const fs::path& one, const fs::path& other) {
  std::error_code error;
  const fs::path first = follow_links(one, error);
  if (error) return false;
  const fs::path second = follow_links(other, error);
  return !error && (first == second || fs::equivalent(first, second, error));
}

void claim_room(const fs::path& path, double bytes) {
  const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  const int code = file < 0 ? errno : posix_fallocate(file, 0, static_cast<off_t>(bytes));
  if (file >= 0) close(file);
  require(code == 0 || code == EOPNOTSUPP || code == EINVAL, "{}",
          std::generic_category().message(code));
}

StagedFile::StagedFile(const fs::path& path) : name_(path.string()), target_(target_of(path)) {
  std::error_code error;
  const fs::file_status old = fs::status(target_, error);
  if (error && error != std::errc::no_such_file_or_directory) refuse(error.message());
  if (fs::exists(old) && !fs::is_regular_file(old)) refuse("it is not a regular file");
  if (fs::exists(old) && access(target_.c_str(), W_OK) != 0) refuse(last_system_error());
  static std::atomic<unsigned> count = 0;
  staged_ = target_.parent_path() / fmt::format(".sparsop-{}-{}.part", getpid(), ++count);
  stream_.open(staged_, std::ios::binary);
  if (!stream_) refuse(last_system_error());
  // The old file may be private.
  if (fs::exists(old))
    fs::permissions(staged_, fs::perms::owner_read | fs::perms::owner_write, error);
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  fs::remove(staged_, ignored);
}

void StagedFile::finish() {
  stream_.close();
  if (!stream_) refuse(last_system_error());
  flush_to_disk(staged_);
  // Ownership is copied last, because a library that was given the path may have put another file
  // there.
  must_copy_ = !copy_access(target_, staged_);
}

void StagedFile::commit() const {
  if (must_copy_) {
    copy_into_target();
    return;
  }
  std::error_code error;
  fs::rename(staged_, target_, error);
  if (error) refuse(error.message());
}

void StagedFile::refuse(std::string_view cause) const { fail("cannot write {}: {}", name_, cause); }

/// Some file systems report a full disk only now.
void StagedFile::flush_to_disk(const fs::path& path) const {
  const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  const bool is_safe = file >= 0 && (fsync(file) == 0 || errno == EINVAL);
  const std::string cause = last_system_error();
  if (file >= 0) close(file);
  if (!is_safe) refuse(cause);
}

void StagedFile::copy_into_target() const {
  const std::uintmax_t old_size = fs::file_size(target_);
  const std::uintmax_t size = fs::file_size(staged_);
  try {
    claim_room(target_, static_cast<double>(size));
  } catch (const Error& error) {
    fs::resize_file(target_, old_size);
    refuse(error.what());
  }
  // Opened for reading too, so that it is not truncated and keeps its room.
  std::ofstream target(target_, std::ios::binary | std::ios::in);
  if (size > 0) target << std::ifstream(staged_, std::ios::binary).rdbuf();
  target.flush();
  if (!target || static_cast<std::uintmax_t>(target.tellp()) != size) refuse(last_system_error());
  fs::resize_file(target_, size);
  flush_to_disk(target_);
}

}  // namespace sparsop::detail
