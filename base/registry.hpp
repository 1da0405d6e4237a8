#pragma once

#include <deque>
#include <functional>
#include <mutex>
#include <utility>
#include <vector>

namespace sparsop::detail {

/// Entries that any thread may read while another adds one. None is ever moved or removed.
template <class Entry>
class Registry {
 public:
  explicit Registry(std::vector<Entry> built_in)
      : entries_(std::make_move_iterator(built_in.begin()),
                 std::make_move_iterator(built_in.end())) {}

  std::vector<std::reference_wrapper<const Entry>> entries() const {
    const std::scoped_lock lock(mutex_);
    return {entries_.begin(), entries_.end()};
  }

  /// refuse_clash(new_entry, old_entry) throws if the two cannot stand together.
  void add(Entry entry, void (*refuse_clash)(const Entry&, const Entry&)) {
    const std::scoped_lock lock(mutex_);
    for (const Entry& old : entries_) refuse_clash(entry, old);
    entries_.push_back(std::move(entry));
  }

 private:
  mutable std::mutex mutex_;
  std::deque<Entry> entries_;
};

}  // namespace sparsop::detail
