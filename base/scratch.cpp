#include <algorithm>
#include <memory>
#include <new>
#include <vector>

#include <sparsop/base/error.hpp>
#include <sparsop/base/scratch.hpp>

namespace sparsop {
namespace {

constexpr std::align_val_t alignment{64};

struct AlignedDelete {
  void operator()(void* memory) const { ::operator delete(memory, alignment); }
};

struct Buffer {
  std::unique_ptr<void, AlignedDelete> memory;
  std::size_t bytes = 0;
};

struct Stack {
  std::vector<Buffer> buffers;
  std::size_t in_use = 0;
};

thread_local Stack stack;

}  // namespace

void* detail::push_scratch(Index rows, Index cols, std::size_t entry_bytes) {
  require(rows >= 0 && cols >= 0, "scratch: the size {} x {} is negative", rows, cols);
  const Index entries = std::max<Index>(checked_product("scratch", rows, cols), 1);
  const std::size_t bytes = checked_product("scratch", entries, static_cast<Index>(entry_bytes));
  if (stack.in_use == stack.buffers.size()) stack.buffers.emplace_back();
  Buffer& buffer = stack.buffers[stack.in_use];
  if (buffer.bytes < bytes) {
    buffer = {};  // Free first, so that old and new are never held together.
    buffer.memory.reset(::operator new(bytes, alignment));
    buffer.bytes = bytes;
  }
  ++stack.in_use;
  return buffer.memory.get();
}

void detail::pop_scratch() noexcept { --stack.in_use; }

void release_scratch() { stack.buffers.resize(stack.in_use); }

}  // namespace sparsop
