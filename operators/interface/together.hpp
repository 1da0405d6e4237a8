// Work on split vectors, in which a failure of one rank must not leave the others waiting.
#pragma once

#include <type_traits>

#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::detail {

/// A failure that all the ranks have been told of.
class SharedError : public Error {
 public:
  SharedError(const std::string& cause, const Reducer* ranks) : Error(cause), ranks_(ranks) {}
  bool is_known_to(const Reducer& ranks) const { return ranks_ == &ranks; }

 private:
  const Reducer* ranks_;
};

/// Tells the other ranks of the exception that is being handled, and throws the SharedError that
/// they will throw too.
[[noreturn]] void share_failure(const Reducer& ranks);

/// Returns work(), unless that throws for any rank of the space's vectors. Then all throw.
template <class Work>
auto together(const Space& space, const Work& work) {
  if (!space.reducer()) return work();
  try {
    // One more reduction tells the other ranks of a failure that came after the work's own last
    // one.
    if constexpr (std::is_void_v<decltype(work())>) {
      work();
      space.max(0);
    } else {
      auto result = work();
      space.max(0);
      return result;
    }
  } catch (...) {
    share_failure(*space.reducer());
  }
}

inline bool is_split(const Operator& A) { return A.domain().reducer() || A.range().reducer(); }

/// Throws an Error that names `who` if A's vectors are split.
void require_whole(std::string_view who, const Operator& A);
/// Throws an Error that names `who` unless A's input and output are split alike, which comparing
/// the two requires.
void require_split_alike(std::string_view who, const Operator& A);

}  // namespace sparsop::detail
