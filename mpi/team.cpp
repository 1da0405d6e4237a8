#include <algorithm>
#include <cmath>

#include <sparsop/mpi/team.hpp>

namespace sparsop::mpi::detail {

bool has_ended() {
  int flag = 0;
  MPI_Finalized(&flag);
  return flag != 0;
}

int as_count(Index count) {
  require(count <= std::numeric_limits<int>::max(), "mpi: {} entries are too many for one exchange",
          count);
  return static_cast<int>(count);
}

Team::Team(MPI_Comm ranks) {
  MPI_Query_thread(&thread_level_);
  require_permitted_thread();
  MPI_Comm_dup(ranks, &ranks_);
  // No result is checked, and a broken network leaves no way to agree on anything.
  MPI_Comm_set_errhandler(ranks_, MPI_ERRORS_ARE_FATAL);
  MPI_Comm_rank(ranks_, &rank_);
  MPI_Comm_size(ranks_, &size_);
  MPI_Type_contiguous(sizeof(Message) / sizeof(double), MPI_DOUBLE, &message_type_);
  MPI_Type_commit(&message_type_);
  MPI_Op_create(&combine, 1, &combination_);
}

Team::~Team() {
  if (has_ended()) return;
  if (!deserter_) exchange({.left = 1, .culprit = static_cast<double>(rank_)});
  MPI_Op_free(&combination_);
  MPI_Type_free(&message_type_);
  MPI_Comm_free(&ranks_);
}

void Team::require_permitted_thread() const {
  if (thread_level_ >= MPI_THREAD_SERIALIZED) return;
  int is_main = 0;
  MPI_Is_thread_main(&is_main);
  require(is_main != 0,
          "mpi: only the thread that started MPI may use it; for others, start it with "
          "MPI_Init_thread and MPI_THREAD_SERIALIZED");
}

const Team& Team::of(std::string_view who, const Space& space) {
  const auto* team = dynamic_cast<const Team*>(space.reducer().get());
  if (team == nullptr) fail("{}: the space is not that of a distributed operator", who);
  return *team;
}

void Team::combine(void* from, void* into, int* count, MPI_Datatype* /*type*/) {
  for (int k = 0; k < *count; ++k) {
    const Message& more = static_cast<const Message*>(from)[k];
    Message& all = static_cast<Message*>(into)[k];
    for (std::size_t i = 0; i < all.sums.size(); ++i) all.sums[i] += more.sums[i];
    if (std::isnan(more.largest) || more.largest > all.largest) all.largest = more.largest;
    all.failed += more.failed;
    all.left += more.left;
    all.culprit = std::min(all.culprit, more.culprit);
  }
}

Team::Message Team::exchange(Message own) const {
  MPI_Allreduce(MPI_IN_PLACE, &own, 1, message_type_, combination_, ranks_);
  return own;
}

Team::Message Team::reduce(const Message& own, std::string_view cause) const {
  require(!has_ended(), "mpi: MPI has ended");
  require_permitted_thread();
  const Message all = deserter_ ? Message() : exchange(own);
  if (all.left > 0) deserter_ = static_cast<int>(all.culprit);
  if (deserter_) {
    throw SharedError(cause.empty() ? fmt::format("rank {} has left the computation", *deserter_)
                                    : std::string(cause),
                      this);
  }
  if (all.failed == 0) return all;

  std::array<char, 2048> text{};
  cause.copy(text.data(), text.size() - 1);
  const auto culprit = static_cast<int>(all.culprit);
  MPI_Bcast(text.data(), text.size(), MPI_CHAR, culprit, ranks_);
  throw SharedError(
      all.failed == size_ ? text.data() : fmt::format("rank {}: {}", culprit, text.data()), this);
}

void Team::sum(std::span<double> partials) const {
  while (!partials.empty()) {
    Message own;
    const std::size_t count = std::min(partials.size(), own.sums.size());
    std::copy_n(partials.begin(), count, own.sums.begin());
    std::copy_n(reduce(own).sums.begin(), count, partials.begin());
    partials = partials.subspan(count);
  }
}

double Team::max(double partial) const { return reduce({.largest = partial}).largest; }

void Team::report_failure(std::string_view cause) const {
  reduce({.failed = 1, .culprit = static_cast<double>(rank_)}, cause);
}

MPI_Comm Team::ready() const {
  reduce({});
  return ranks_;
}

}  // namespace sparsop::mpi::detail
