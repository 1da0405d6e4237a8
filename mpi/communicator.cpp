#include <algorithm>
#include <cstdlib>

#include <sparsop/mpi/communicator.hpp>
#include <sparsop/mpi/team.hpp>

namespace sparsop::mpi {
namespace {

bool has_started() {
  int flag = 0;
  MPI_Initialized(&flag);
  return flag != 0;
}

MPI_Comm started_world() {
  if (!has_started()) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    static_cast<void>(std::atexit([] {
      if (!detail::has_ended()) MPI_Finalize();
    }));
  }
  return MPI_COMM_WORLD;
}

}  // namespace

Communicator::Communicator() : Communicator(started_world()) {}

Communicator::Communicator(MPI_Comm ranks) {
  require(has_started() && !detail::has_ended(), "mpi: MPI has not been started, or has ended");
  require(ranks != MPI_COMM_NULL, "mpi: this rank is not in the communicator");
  team_ = std::make_shared<const detail::Team>(ranks);
}

int Communicator::rank() const { return team_->rank(); }
int Communicator::size() const { return team_->size(); }

// FFTW divides an axis in the same way, so that shared slices line up with the DFT's.
Share Communicator::share(Index n) const {
  require(n >= 0, "mpi: cannot share {} items", n);
  const Index each = (n / size()) + (n % size() > 0 ? 1 : 0);
  const Index first = std::min(each * rank(), n);
  return {first, std::min(each, n - first)};
}

Space Communicator::space(Index held) const {
  require(held >= 0, "mpi: a rank cannot hold {} entries", held);
  return Space(held, team_);
}

}  // namespace sparsop::mpi
