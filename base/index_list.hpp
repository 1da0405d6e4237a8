#pragma once

#include <initializer_list>
#include <string_view>
#include <utility>
#include <vector>

#include <sparsop/base/types.hpp>

namespace sparsop {

/// Positions counted from 0. It converts from braces, and from any container or Eigen vector of
/// integers. Booleans are a mask, which stands for the positions where it is true.
class IndexList {
 public:
  IndexList() = default;
  IndexList(std::initializer_list<Index> indices) : indices_(indices) {}
  template <std::same_as<bool> Flag>
  IndexList(std::initializer_list<Flag> mask) {
    append(mask);
  }
  IndexList(std::vector<Index> indices) : indices_(std::move(indices)) {}
  template <class Range>
    requires std::integral<typename Range::value_type>
  IndexList(const Range& values) {
    if constexpr (requires { values.reshaped(); }) {
      const typename Range::PlainObject& plain = values;
      append(plain.reshaped());
    } else {
      append(values);
    }
  }

  const std::vector<Index>& indices() const { return indices_; }
  Index size() const { return std::ssize(indices_); }
  /// One more than the largest index.
  Index extent() const;
  /// Throws an Error that names `who` unless all of it lies within a vector of length n.
  void require_within(std::string_view who, Index n) const;

 private:
  template <class Range>
  void append(const Range& values) {
    for (const typename Range::value_type value : values) {
      if constexpr (std::same_as<typename Range::value_type, bool>) {
        if (value) indices_.push_back(mask_length_);
        ++mask_length_;
      } else {
        indices_.push_back(static_cast<Index>(value));
      }
    }
  }

  std::vector<Index> indices_;
  Index mask_length_ = 0;
};

/// first, first + step, ..., up to but not including `stop`, as in Python. The step may be
/// negative.
IndexList slice(Index first, Index stop, Index step = 1);

namespace detail {
/// The positions below n that are not in the list, in order.
IndexList complement(std::string_view who, const IndexList& list, Index n);
}  // namespace detail

}  // namespace sparsop
