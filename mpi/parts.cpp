#include <algorithm>
#include <numeric>

#include <sparsop/mpi/communicator.hpp>
#include <sparsop/mpi/parts.hpp>
#include <sparsop/mpi/team.hpp>
#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop::mpi {
namespace detail {
namespace {

/// What each rank holds of a whole vector: a share of each of its pieces.
class Division {
 public:
  Division(const Team& team, const Space& space) : shares_(team.size()) {
    const std::vector<Index> own = space.pieces();
    require(space.agrees_on(static_cast<double>(own.size())),
            "mpi: the ranks have put their operators together in different ways");
    const std::vector<Index> lengths = team.all_of<Index>(own);
    for (std::size_t piece = 0; piece < own.size(); ++piece) {
      for (std::size_t rank = 0; rank < shares_.size(); ++rank) {
        shares_[rank].push_back({total_, lengths[(rank * own.size()) + piece]});
        total_ = shares_[rank].back().end();
      }
    }
  }

  Index total() const { return total_; }
  const std::vector<Share>& of(int rank) const { return shares_[rank]; }

 private:
  std::vector<std::vector<Share>> shares_;
  Index total_ = 0;
};

/// One side of an exchange: the runs of this rank's part, in the order in which they travel.
struct Route {
  /// `own` is the division that this rank's part belongs to, and `other` that of its partners.
  Route(const Team& team, const Division& own, const Division& other) {
    Index travelled = 0;
    for (int partner = 0; partner < team.size(); ++partner) {
      starts.push_back(as_count(travelled));
      Index offset = 0;
      for (const Share mine : own.of(team.rank())) {
        for (const Share theirs : other.of(partner)) {
          const Index first = std::max(mine.first, theirs.first);
          const Index count = std::min(mine.end(), theirs.end()) - first;
          if (count <= 0) continue;
          runs.push_back({offset + first - mine.first, count});
          travelled += count;
        }
        offset += mine.count;
      }
      counts.push_back(as_count(travelled - starts.back()));
    }
  }

  std::vector<Share> runs;
  /// For each partner.
  std::vector<int> counts;
  std::vector<int> starts;
};

class Redistribution : public TestedLeaf<Redistribution> {
 public:
  Redistribution(const Team& team, Space to, Space from)
      : team_(&team), to_(std::move(to)), from_(std::move(from)) {
    require(to_.reducer() == from_.reducer(), "mpi: the operators have different communicators");
    const Division target(team, to_);
    const Division source(team, from_);
    require(target.total() == source.total(),
            "mpi: a vector of {} entries cannot stand for one of {}", source.total(),
            target.total());
    routes_ =
        std::make_shared<const Routes>(Routes{{team, source, target}, {team, target, source}});
  }

  Index rows() const { return to_.size(); }
  Index cols() const { return from_.size(); }
  Space range() const { return to_; }
  Space domain() const { return from_; }
  static std::string name() { return "mpi::redistribution"; }
  static Structure structure() { return Structure::unitary(); }

  /// Whether every entry stays with its rank, and so in its place.
  bool moves_nothing() const {
    return team_->max(static_cast<double>(cols() - routes_->out.counts[team_->rank()])) == 0;
  }

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    move<T>(routes_->out, x, routes_->in, y);
  }
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    move<T>(routes_->in, y, routes_->out, x);
  }

 private:
  struct Routes {
    Route out;
    Route in;
  };

  template <class T>
  void move(const Route& out, In<T> x, const Route& in, Out<T> y) const {
    const Scratch<T> sent(x.size());
    const Scratch<T> received(y.size());
    T* next = sent.data();
    for (const Share run : out.runs) next = std::copy_n(x.data() + run.first, run.count, next);
    MPI_Alltoallv(sent.data(), out.counts.data(), out.starts.data(), datatype_of<T>(),
                  received.data(), in.counts.data(), in.starts.data(), datatype_of<T>(),
                  team_->ready());
    next = received.data();
    for (const Share run : in.runs) {
      std::copy_n(next, run.count, y.data() + run.first);
      next += run.count;
    }
  }

  /// The spaces keep it alive.
  const Team* team_;
  Space to_;
  Space from_;
  std::shared_ptr<const Routes> routes_;
};

}  // namespace

std::optional<Operator> Team::regrouping(const Space& to, const Space& from) const {
  const Redistribution exchange(*this, to, from);
  return exchange.moves_nothing() ? std::nullopt : std::optional<Operator>(exchange);
}

}  // namespace detail

std::vector<Index> positions(const Space& space) {
  const detail::Team& team = detail::Team::of("positions", space);
  const detail::Division division(team, space);
  std::vector<Index> places(space.size());
  auto next = places.begin();
  for (const Share share : division.of(team.rank())) {
    std::iota(next, next + share.count, share.first);
    next += share.count;
  }
  return places;
}

Operator redistribution(const Space& to, const Space& from) {
  const detail::Team& team = detail::Team::of("redistribution", from);
  return detail::together(from, [&] { return Operator(detail::Redistribution(team, to, from)); });
}

}  // namespace sparsop::mpi
