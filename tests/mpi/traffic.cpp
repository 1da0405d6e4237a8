#include "traffic.hpp"

#include <mpi.h>

namespace {

sparsop::test::Traffic counted;

double bytes_of(MPI_Datatype type) {
  int size = 0;
  PMPI_Type_size(type, &size);
  return size;
}

/// count_for(rank) is the number of entries for that rank.
template <class Count>
void count_exchange(MPI_Comm ranks, MPI_Datatype type, const Count& count_for) {
  int own = 0;
  int size = 0;
  PMPI_Comm_rank(ranks, &own);
  PMPI_Comm_size(ranks, &size);
  counted.exchanges += 1;
  for (int rank = 0; rank < size; ++rank) {
    if (rank != own) counted.exchange_bytes += count_for(rank) * bytes_of(type);
  }
}

}  // namespace

sparsop::test::Traffic sparsop::test::traffic_so_far() { return counted; }

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): each MPI has its own names.
int MPI_Allreduce(const void* in, void* out, int count, MPI_Datatype type, MPI_Op op,
                  MPI_Comm ranks) {
  counted.reductions += 1;
  counted.reduction_bytes += count * bytes_of(type);
  return PMPI_Allreduce(in, out, count, type, op, ranks);
}

int MPI_Allgather(const void* in, int count, MPI_Datatype type, void* out, int out_count,
                  MPI_Datatype out_type, MPI_Comm ranks) {
  count_exchange(ranks, type, [&](int) { return count; });
  return PMPI_Allgather(in, count, type, out, out_count, out_type, ranks);
}

int MPI_Allgatherv(const void* in, int count, MPI_Datatype type, void* out, const int* counts,
                   const int* starts, MPI_Datatype out_type, MPI_Comm ranks) {
  count_exchange(ranks, type, [&](int) { return count; });
  return PMPI_Allgatherv(in, count, type, out, counts, starts, out_type, ranks);
}

int MPI_Reduce_scatter(const void* in, void* out, const int* counts, MPI_Datatype type, MPI_Op op,
                       MPI_Comm ranks) {
  count_exchange(ranks, type, [&](int rank) { return counts[rank]; });
  return PMPI_Reduce_scatter(in, out, counts, type, op, ranks);
}

int MPI_Alltoall(const void* in, int count, MPI_Datatype type, void* out, int out_count,
                 MPI_Datatype out_type, MPI_Comm ranks) {
  count_exchange(ranks, out_type, [&](int) { return out_count; });
  return PMPI_Alltoall(in, count, type, out, out_count, out_type, ranks);
}

int MPI_Alltoallv(const void* in, const int* counts, const int* starts, MPI_Datatype type,
                  void* out, const int* out_counts, const int* out_starts, MPI_Datatype out_type,
                  MPI_Comm ranks) {
  count_exchange(ranks, type, [&](int rank) { return counts[rank]; });
  return PMPI_Alltoallv(in, counts, starts, type, out, out_counts, out_starts, out_type, ranks);
}

int MPI_Sendrecv(const void* in, int count, MPI_Datatype type, int to, int tag, void* out,
                 int out_count, MPI_Datatype out_type, int from, int out_tag, MPI_Comm ranks,
                 MPI_Status* status) {
  count_exchange(ranks, type, [&](int rank) { return rank == to ? count : 0; });
  return PMPI_Sendrecv(in, count, type, to, tag, out, out_count, out_type, from, out_tag, ranks,
                       status);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
