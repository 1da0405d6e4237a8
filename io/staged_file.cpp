#include <atomic>
#include <cerrno>
#include <fcntl.h>
#include <system_error>
#include <unistd.h>

#include <sparsop/io/staged_file.hpp>
#include <sparsop/operators/base/error.hpp>

namespace sparsop::io::detail {

namespace fs = std::filesystem;

std::string last_system_error() { return std::generic_category().message(errno); }

fs::path target_of(const fs::path& path) {
  std::error_code error;
  fs::path target = fs::weakly_canonical(fs::absolute(path), error);
  require(!error, "cannot write {}: {}", path.string(), error.message());
  return target;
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
  if (fs::exists(old)) fs::permissions(staged_, old.permissions(), error);
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  fs::remove(staged_, ignored);
}

void StagedFile::finish() {
  stream_.close();
  if (!stream_) refuse(last_system_error());
  // Some file systems report a full disk only now.
  const int file = open(staged_.c_str(), O_WRONLY | O_CLOEXEC);
  const bool is_safe = file >= 0 && (fsync(file) == 0 || errno == EINVAL);
  const std::string cause = last_system_error();
  if (file >= 0) close(file);
  if (!is_safe) refuse(cause);
}

void StagedFile::commit() const {
  std::error_code error;
  fs::rename(staged_, target_, error);
  if (error) refuse(error.message());
}

void StagedFile::refuse(std::string_view cause) const {
  sparsop::detail::fail("cannot write {}: {}", name_, cause);
}

}  // namespace sparsop::io::detail
