#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <string>

namespace sparsop::io::detail {

/// A file in memory, for the C libraries that take functions to read and write one. `self` points
/// to the MemoryFile.
class MemoryFile {
 public:
  explicit MemoryFile(std::string bytes = {}) : bytes_(std::move(bytes)) {}
  void reserve(std::size_t size) { bytes_.reserve(size); }
  std::string take() { return std::move(bytes_); }

  static std::int64_t length(void* self) { return std::ssize(of(self).bytes_); }
  static std::int64_t tell(void* self) { return of(self).place_; }
  static std::int64_t seek(std::int64_t offset, int from, void* self) {
    if (from != SEEK_SET) offset += from == SEEK_CUR ? tell(self) : length(self);
    return of(self).place_ = std::max<std::int64_t>(offset, 0);
  }
  static std::int64_t read(void* into, std::int64_t wanted, void* self) {
    const std::int64_t count = std::min(wanted, length(self) - tell(self));
    if (count <= 0) return 0;
    std::memcpy(into, &of(self).bytes_[tell(self)], count);
    of(self).place_ += count;
    return count;
  }
  static std::int64_t write(const void* bytes, std::int64_t count, void* self) {
    of(self).bytes_.resize(std::max(length(self), tell(self) + count));
    std::memcpy(&of(self).bytes_[tell(self)], bytes, count);
    of(self).place_ += count;
    return count;
  }

 private:
  static MemoryFile& of(void* self) { return *static_cast<MemoryFile*>(self); }

  std::string bytes_;
  std::int64_t place_ = 0;
};

}  // namespace sparsop::io::detail
