#pragma once

#include <memory>
#include <mpi.h>

#include <sparsop/operators/interface/together.hpp>

namespace sparsop::mpi {

namespace detail {
class Team;
}

/// The indices first, ..., first + count - 1.
struct Share {
  Index first = 0;
  Index count = 0;

  Index end() const { return first + count; }
};

/// The ranks that work together. A copy, such as the one that each operator keeps, is the same
/// communicator.
class Communicator {
 public:
  /// All ranks. If the program has not started MPI, this does, and ends it when the program exits.
  Communicator();
  /// Works on a duplicate of `ranks`, so sparsop's messages never meet yours.
  explicit Communicator(MPI_Comm ranks);

  int rank() const;
  int size() const;

  /// This rank's items, if each in turn takes n / size, rounded up. The last ranks may get none.
  Share share(Index n) const;
  /// The space of vectors of which this rank holds so many entries.
  Space space(Index held) const;

  /// Runs the work on every rank. If it throws on any, all throw an Error with its message.
  template <class Work>
  auto together(const Work& work) const {
    return sparsop::detail::together(space(0), work);
  }

 private:
  std::shared_ptr<const detail::Team> team_;
};

}  // namespace sparsop::mpi
