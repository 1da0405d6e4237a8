// Temporary memory that belongs to a call, not to an operator.
#pragma once

#include <cstddef>

#include <sparsop/base/types.hpp>

namespace sparsop {

namespace detail {
void* push_scratch(Index rows, Index cols, std::size_t entry_bytes);
void pop_scratch() noexcept;
}  // namespace detail

/// Uninitialised, 64-byte aligned workspace, for use as a local variable. Each thread keeps a stack
/// of buffers that only grow, so a repeated call allocates nothing and threads share nothing.
template <class T>
class Scratch {
 public:
  explicit Scratch(Index rows, Index cols = 1)
      : block_{static_cast<T*>(detail::push_scratch(rows, cols, sizeof(T))), rows, cols, rows} {}
  ~Scratch() { detail::pop_scratch(); }
  Scratch(const Scratch&) = delete;
  Scratch(Scratch&&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  Scratch& operator=(Scratch&&) = delete;

  T* data() const { return block_.data; }
  OutBlock<T> block() const { return block_; }
  Out<T> vector() const { return {block_.data, block_.rows * block_.cols}; }

 private:
  OutBlock<T> block_;
};

/// Frees the workspace that the calling thread has kept and is not using.
void release_scratch();

}  // namespace sparsop
