// The reductions over MPI, and how a failure on one rank reaches the others.
//
// Every reduction is the same call on a message of the same size, which also says whether its
// sender has failed. Every other exchange comes straight after one, with its buffers ready. So the
// next thing that any rank waits in is such a reduction, and a rank that fails has only to join it.
#pragma once

#include <array>
#include <memory>
#include <mpi.h>
#include <string>
#include <vector>

#include <sparsop/operators/interface/together.hpp>

namespace sparsop::mpi::detail {

using namespace sparsop::detail;

/// Whether MPI_Finalize has been called, after which nothing of MPI's may be freed.
bool has_ended();

/// MPI counts with an int. Refuses a count beyond that.
int as_count(Index count);

template <Scalar T>
MPI_Datatype datatype_of() {
  if constexpr (std::same_as<T, float>) return MPI_FLOAT;
  if constexpr (std::same_as<T, double>) return MPI_DOUBLE;
  if constexpr (std::same_as<T, std::complex<float>>) return MPI_C_FLOAT_COMPLEX;
  if constexpr (std::same_as<T, Complex>) return MPI_C_DOUBLE_COMPLEX;
}

class Team final : public Reducer {
 public:
  explicit Team(MPI_Comm ranks);
  /// Tells the ranks that still wait for this rank that it has left.
  ~Team() override;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  /// Refuses a space that is not split over MPI.
  static const Team& of(std::string_view who, const Space& space);

  int size() const { return size_; }
  int rank() const override { return rank_; }
  void sum(std::span<double> partials) const override;
  double max(double partial) const override;
  void report_failure(std::string_view cause) const override;
  std::optional<Operator> regrouping(const Space& to, const Space& from) const override;

  /// The communicator, for one exchange, once every rank is known to be about to join it.
  MPI_Comm ready() const;

  /// Every rank's values, end to end. All give equally many.
  template <class Plain>
  std::vector<Plain> all_of(std::span<const Plain> own) const {
    static_assert(std::is_trivially_copyable_v<Plain>);
    std::vector<Plain> all(own.size() * size_);
    const int bytes = as_count(static_cast<Index>(own.size_bytes()));
    MPI_Allgather(own.data(), bytes, MPI_BYTE, all.data(), bytes, MPI_BYTE, ready());
    return all;
  }

 private:
  struct Message {
    std::array<double, 4> sums{};
    double largest = 0;
    /// Counts of ranks, and the lowest rank among those that failed or left.
    double failed = 0;
    double left = 0;
    double culprit = std::numeric_limits<double>::infinity();
  };

  static void combine(void* from, void* into, int* count, MPI_Datatype* type);
  /// Refuses a call from a thread that the level of thread support does not allow.
  void require_permitted_thread() const;
  Message exchange(Message own) const;
  /// Throws a SharedError on every rank if any has failed or left.
  Message reduce(const Message& own, std::string_view cause = {}) const;

  MPI_Comm ranks_ = MPI_COMM_NULL;
  MPI_Datatype message_type_ = MPI_DATATYPE_NULL;
  MPI_Op combination_ = MPI_OP_NULL;
  int rank_ = 0;
  int size_ = 0;
  int thread_level_ = MPI_THREAD_SINGLE;
  /// Once a rank has left, nothing more can be exchanged.
  mutable std::optional<int> deserter_;
};

}  // namespace sparsop::mpi::detail
