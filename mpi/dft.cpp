#include <algorithm>
#include <cmath>
#include <fftw3-mpi.h>
#include <limits>
#include <mutex>

#include <sparsop/base/lazy.hpp>
#include <sparsop/mpi/blocks.hpp>
#include <sparsop/mpi/dft.hpp>
#include <sparsop/mpi/team.hpp>
#include <sparsop/operators/fft/fftw_memory.hpp>
#include <sparsop/operators/fft/fftw_plan.hpp>
#include <sparsop/operators/transforms/dft.hpp>

namespace sparsop::mpi {
namespace detail {
namespace {

template <class Real>
struct FftwMpi;

#define SPARSOP_FFTW_MPI_API(Real, prefix)                    \
  template <>                                                 \
  struct FftwMpi<Real> {                                      \
    using Plan = prefix##_plan;                               \
    using Entry = prefix##_complex;                           \
    static constexpr auto start = prefix##_mpi_init;          \
    static constexpr auto room = prefix##_mpi_local_size;     \
    static constexpr auto plan = prefix##_mpi_plan_dft;       \
    static constexpr auto execute = prefix##_mpi_execute_dft; \
    static constexpr auto destroy = prefix##_destroy_plan;    \
  };
SPARSOP_FFTW_MPI_API(double, fftw)
SPARSOP_FFTW_MPI_API(float, fftwf)

/// Unnormalised transforms, between two arrays of scratch.
template <RealScalar Real>
class SlabPlans {
  using Api = FftwMpi<Real>;
  using Entry = std::complex<Real>;

 public:
  SlabPlans(const Team& team, const Shape& shape)
      : team_(&team), memory_(shape, false, sizeof(Entry)) {
    Shape axes(shape.rbegin(), shape.rend());  // FFTW lists the slowest first.
    std::erase(axes, 1);  // They change nothing, and its planner mishandles them.
    const auto count = static_cast<int>(axes.size());
    const std::scoped_lock lock(planner_mutex());
    Api::start();
    Share slices;
    room_ = Api::room(count, axes.data(), team.ready(), &slices.count, &slices.first);
    const Scratch<Entry> in(room_);
    const Scratch<Entry> out(room_);
    memory_.require_for_planning();
    for (const int sign : {FFTW_FORWARD, FFTW_BACKWARD}) {
      auto& plan = sign == FFTW_FORWARD ? forward_ : backward_;
      plan.reset(Api::plan(count, axes.data(), entries(in), entries(out), team.ready(), sign,
                           FFTW_ESTIMATE | FFTW_DESTROY_INPUT));
    }
    require(forward_ && backward_, "mpi::dftn: FFTW could not plan the transform");
  }

  void transform(Direction direction, In<Entry> x, double scale, Out<Entry> y) const {
    const Scratch<Entry> in(room_);
    const Scratch<Entry> out(room_);
    std::copy_n(x.data(), x.size(), in.data());
    memory_.require_for_executing();
    team_->ready();
    Api::execute((direction == Direction::forward ? forward_ : backward_).get(), entries(in),
                 entries(out));
    y = static_cast<Real>(scale) * out.vector().head(y.size());
  }

 private:
  struct Destroy {
    void operator()(typename Api::Plan plan) const {
      const std::scoped_lock lock(planner_mutex());
      if (!has_ended()) Api::destroy(plan);
    }
  };

  static auto* entries(const Scratch<Entry>& array) {
    return reinterpret_cast<typename Api::Entry*>(array.data());
  }

  const Team* team_;
  FftwMemory memory_;
  /// The transposes within may need more than a rank's own entries.
  Index room_ = 0;
  std::unique_ptr<std::remove_pointer_t<typename Api::Plan>, Destroy> forward_;
  std::unique_ptr<std::remove_pointer_t<typename Api::Plan>, Destroy> backward_;
};

/// FFTW counts the reals that a rank exchanges in an int, and does not check. A rank holds its
/// share of the last axis, and after the transpose its share of the one before.
void require_countable_slabs(int ranks, Shape shape, Index total) {
  std::erase(shape, 1);
  Index most = 0;
  for (const Index length : std::span(shape).last(2)) {
    most = std::max(most, total / length * (((length - 1) / ranks) + 1));
  }
  require(ranks == 1 || most <= std::numeric_limits<int>::max() / 2,
          "mpi::dftn: a rank would hold {} entries, too many for one exchange; use more ranks",
          most);
}

class SlabDft : public TestedLeaf<SlabDft> {
 public:
  static constexpr bool complex_valued = true;

  SlabDft(const Communicator& ranks, const Shape& shape) : shape_(shape) {
    const Index total = checked_size("mpi::dftn", shape);
    require(total > shape.back(), "mpi::dftn: the array needs two axes longer than 1");
    require_countable_slabs(ranks.size(), shape, total);
    space_ = ranks.space(total / shape.back() * ranks.share(shape.back()).count);
    scale_ = 1 / std::sqrt(static_cast<double>(total));
  }

  Index rows() const { return space_.size(); }
  Index cols() const { return space_.size(); }
  Space range() const { return space_; }
  Space domain() const { return space_; }
  std::string name() const { return fmt::format("mpi::dftn({})", shape_text(shape_)); }
  static Structure structure() { return Structure::unitary(); }

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    plans<RealOf<T>>().transform(Direction::forward, x, scale_, y);
  }
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    plans<RealOf<T>>().transform(Direction::backward, y, scale_, x);
  }

 private:
  using Plans = std::tuple<Lazy<SlabPlans<float>>, Lazy<SlabPlans<double>>>;

  template <class Real>
  const SlabPlans<Real>& plans() const {
    return std::get<Lazy<SlabPlans<Real>>>(*plans_).get(
        [&] { return SlabPlans<Real>(Team::of("mpi::dftn", space_), shape_); });
  }

  Shape shape_;
  Space space_;
  double scale_ = 1;
  std::shared_ptr<const Plans> plans_ = std::make_shared<Plans>();
};

}  // namespace
}  // namespace detail

sparsop::detail::Named<true> dftn(const Communicator& ranks, const Shape& shape) {
  return ranks.together([&] {
    detail::checked_size("mpi::dftn", shape);
    require(ranks.space(0).agrees_on(detail::shape_text(shape)),
            "mpi::dftn: the ranks give different shapes");
    if (shape.back() > 1) return detail::typed_for<Complex>(detail::SlabDft(ranks, shape));
    std::vector<Operator> only_slice;
    if (ranks.rank() == 0) only_slice.emplace_back(sparsop::dftn(shape));
    return detail::typed_for<Complex>(block_diag(ranks, only_slice));
  });
}

}  // namespace sparsop::mpi
