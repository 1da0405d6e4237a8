// sparsop-mpi, which `sparsop` turns into when it is given --distribute. That keeps MPI out of the
// command itself.
#include <algorithm>
#include <cstdio>
#include <thread>

#include <sparsop/base/threads.hpp>

#include "dispatch.hpp"
#include "mpi/distributed_solve.hpp"

namespace {

/// The ranks on one machine would each take all its cores.
void share_cores() {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int neighbours = 1;
  MPI_Comm_size(machine, &neighbours);
  MPI_Comm_free(&machine);
  const int cores = static_cast<int>(std::thread::hardware_concurrency()) / neighbours;
  sparsop::set_max_threads(std::clamp(cores, 1, sparsop::max_threads()));
}

}  // namespace

int main(int argc, char** argv) {
  using namespace sparsop;
  const mpi::Communicator world;
  share_cores();
  // Every rank comes to the same message, and one is enough.
  if (world.rank() != 0) {
    for (std::FILE* stream : {stdout, stderr})
      static_cast<void>(std::freopen("/dev/null", "w", stream) != nullptr);
  }
  return cli::run_with(
      [&](const cli::Arguments& arguments) { return cli::distributed_solve(world, arguments); },
      argc, argv, world.rank() == 0);
}
