#include <algorithm>

#include <sparsop/mpi/blocks.hpp>
#include <sparsop/mpi/difference.hpp>
#include <sparsop/mpi/team.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/interface/facade.hpp>

namespace sparsop::mpi {
namespace detail {
namespace {

/// One-sided differences along the split axis. Those between a rank's own slices are its inner
/// rows. The one at its edge also needs the halo, which is the nearest slice of another rank.
class SlabDifference : public TestedLeaf<SlabDifference> {
 public:
  SlabDifference(const Communicator& ranks, const Shape& shape, const DifferenceOptions& options,
                 std::string name)
      : name_(std::move(name)),
        slice_(checked_size("mpi::difference", shape) / shape.back()),
        // With the ends left out, the two schemes are the same matrix.
        looks_ahead_(options.scheme == DifferenceScheme::forward ||
                     options.boundary == Boundary::valid) {
    require(options.scheme != DifferenceScheme::centered,
            "mpi::difference: the centered scheme is not offered along the last axis, which is "
            "split; use forward or backward");
    as_count(slice_);
    const Index held = ranks.share(shape.back()).count;
    domain_ = ranks.space(slice_ * held);
    if (held > 0) find_neighbours(ranks, shape.back(), options.boundary == Boundary::periodic);
    const bool drops_edge = options.boundary == Boundary::valid && held > 0 && !has_edge_row();
    range_ = ranks.space(domain_.size() - (drops_edge ? slice_ : 0));
  }

  Index rows() const { return range_.size(); }
  Index cols() const { return domain_.size(); }
  Space range() const { return range_; }
  Space domain() const { return domain_; }
  std::string name() const { return name_; }
  static Structure structure() { return {.norm_bound = 2}; }

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    const Scratch<T> halo(slice_);
    pass_slice(x.data() + opposite_edge(), reader_, halo.data(), source_);
    y.setZero();
    y.segment(first_inner_row(), inner()) = x.tail(inner()) - x.head(inner());
    if (has_edge_row())
      y.segment(edge(), slice_) = sign<T>() * (halo.vector() - x.segment(edge(), slice_));
  }
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    const Scratch<T> halo(slice_);
    pass_slice(y.data() + edge(), source_, halo.data(), reader_);
    x.setZero();
    x.tail(inner()) += y.segment(first_inner_row(), inner());
    x.head(inner()) -= y.segment(first_inner_row(), inner());
    if (has_edge_row()) x.segment(edge(), slice_) -= sign<T>() * y.segment(edge(), slice_);
    if (reader_ != MPI_PROC_NULL) x.segment(opposite_edge(), slice_) += sign<T>() * halo.vector();
  }

 private:
  /// The ranks that hold slices come first, so the neighbours are found among them.
  void find_neighbours(const Communicator& ranks, Index slices, bool wraps) {
    const Index each = ((slices - 1) / ranks.size()) + 1;
    const auto holders = static_cast<int>(((slices - 1) / each) + 1);
    const auto neighbour = [&](int step) {
      const int rank = ranks.rank() + step;
      if (wraps) return (rank + holders) % holders;
      return rank >= 0 && rank < holders ? rank : MPI_PROC_NULL;
    };
    source_ = neighbour(looks_ahead_ ? 1 : -1);
    reader_ = neighbour(looks_ahead_ ? -1 : 1);
  }

  template <class T>
  void pass_slice(const T* sent, int to, T* received, int from) const {
    const auto count = [&](int rank) { return rank == MPI_PROC_NULL ? 0 : as_count(slice_); };
    MPI_Sendrecv(sent, count(to), datatype_of<T>(), to, 0, received, count(from), datatype_of<T>(),
                 from, 0, Team::of("mpi::difference", domain_).ready(), MPI_STATUS_IGNORE);
  }

  bool has_edge_row() const { return source_ != MPI_PROC_NULL; }
  Index inner() const { return std::max<Index>(cols() - slice_, 0); }
  Index first_inner_row() const { return looks_ahead_ ? 0 : cols() - inner(); }
  Index edge() const { return looks_ahead_ ? inner() : 0; }
  Index opposite_edge() const { return looks_ahead_ ? 0 : inner(); }
  /// Of the halo in the difference at the edge.
  template <class T>
  RealOf<T> sign() const {
    return looks_ahead_ ? 1 : -1;
  }

  std::string name_;
  /// The entries in one slice.
  Index slice_;
  bool looks_ahead_;
  /// The rank that holds this rank's halo, and the one whose halo this rank holds.
  int source_ = MPI_PROC_NULL;
  int reader_ = MPI_PROC_NULL;
  Space range_;
  Space domain_;
};

/// Building the serial operator has checked the arguments, and its name states them all.
std::string agreed_name(const Communicator& ranks, std::string_view who, const Operator& serial) {
  require(ranks.space(0).agrees_on(serial.name()),
          "{}: the ranks give different shapes, axes or options", who);
  return "mpi::" + serial.name();
}

}  // namespace
}  // namespace detail

Operator difference(const Communicator& ranks, const Shape& shape, Index axis,
                    const DifferenceOptions& options) {
  return ranks.together([&]() -> Operator {
    std::string name =
        detail::agreed_name(ranks, "mpi::difference", sparsop::difference(shape, axis, options));
    if (detail::chosen_axes("mpi::difference", shape, {axis}).front() == std::ssize(shape) - 1)
      return detail::SlabDifference(ranks, shape, options, std::move(name));
    Shape held = shape;
    held.back() = ranks.share(shape.back()).count;
    std::vector<Operator> own;
    if (held.back() > 0) own.emplace_back(sparsop::difference(held, axis, options));
    return detail::Named<false>(std::move(name), block_diag(ranks, std::move(own)));
  });
}

Operator gradient(const Communicator& ranks, const Shape& shape, const DifferenceOptions& options) {
  return ranks.together([&]() -> Operator {
    std::string name =
        detail::agreed_name(ranks, "mpi::gradient", sparsop::gradient(shape, options));
    std::vector<Operator> parts;
    for (const Index axis : detail::chosen_axes("mpi::gradient", shape, options.axes))
      parts.push_back(difference(ranks, shape, axis, {options.boundary, options.scheme}));
    return detail::Named<false>(std::move(name), sparsop::vcat(std::move(parts)));
  });
}

}  // namespace sparsop::mpi
