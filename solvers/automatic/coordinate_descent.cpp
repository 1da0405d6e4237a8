// Coordinate descent on a working set, with Anderson's acceleration (Bertrand and Massias, 2021).
//
// An iteration measures r and c = A'r in double precision, and then seeks the change d in the
// working set that minimises |Ad|^2 / 2 - <c, d> + lambda k(x + d). Single precision is enough for
// that, since the next iteration corrects it, and so twice as many columns stay in the cache.
#include <numeric>

#include <cblas.h>

#include <sparsop/solvers/automatic/anderson.hpp>
#include <sparsop/solvers/automatic/phases.hpp>

namespace sparsop::detail {
namespace {

/// An entry of the working set, for its column scaled to length 1 and c to the size 1.
struct Coordinate {
  Index entry;
  const float* column;
  double start;
  double correlation;
  /// The slopes of lambda k.
  double up;
  double down;

  double penalty(double value) const { return value == 0 ? 0 : value * (value > 0 ? up : -down); }
  double shrink(double value) const {
    return std::max(value - up, 0.0) + std::min(value + down, 0.0);
  }
};

/// The problem on a working set.
class WorkingSet {
 public:
  WorkingSet(std::vector<Coordinate> coordinates, Index rows)
      : coordinates_(std::move(coordinates)),
        now_{Vector<double>(std::ssize(coordinates_)), Vector<float>::Zero(rows)},
        anderson_(5),
        images_(anderson_.slots()),
        moves_(anderson_.slots()) {
    for (Index i = 0; i < now_.x.size(); ++i) now_.x[i] = coordinates_[i].start;
  }

  const std::vector<Coordinate>& coordinates() const { return coordinates_; }
  const Vector<double>& x() const { return now_.x; }
  /// The columns that the last pass read.
  Index columns_read() const { return columns_read_; }

  /// A pass over all the coordinates, or over the nonzero ones. Returns the longest step.
  double sweep(bool visits_zeros) {
    const Index slot = anderson_.next_slot();
    const auto rows = static_cast<blasint>(now_.change.size());
    Vector<double>& move = moves_[slot];
    move.setZero(now_.x.size());
    columns_read_ = 0;
    for (Index i = 0; i < now_.x.size(); ++i) {
      if (!visits_zeros && now_.x[i] == 0) continue;
      const Coordinate& at = coordinates_[i];
      const double negative_gradient =
          at.correlation - cblas_sdot(rows, at.column, 1, now_.change.data(), 1);
      const double next = at.shrink(now_.x[i] + negative_gradient);
      move[i] = next - std::exchange(now_.x[i], next);
      columns_read_ += move[i] == 0 ? 1 : 2;
      if (move[i] != 0)
        cblas_saxpy(rows, static_cast<float>(move[i]), at.column, 1, now_.change.data(), 1);
    }
    images_[slot] = now_;
    shares_ = anderson_.shares([&](Index a, Index b) { return moves_[a].dot(moves_[b]); });
    return move.size() == 0 ? 0 : move.cwiseAbs().maxCoeff();
  }

  /// Goes to Anderson's combination of the latest passes, if that is lower.
  void extrapolate() {
    if (anderson_.size() < anderson_.slots()) return;
    Point mixed = now_;
    for (Index slot = 0; slot < shares_.size(); ++slot) {
      mixed.x += shares_[slot] * (images_[slot].x - now_.x);
      mixed.change += static_cast<float>(shares_[slot]) * (images_[slot].change - now_.change);
    }
    if (rise_to(mixed) < 0) now_ = std::move(mixed);
    anderson_.forget();
  }

 private:
  struct Point {
    Vector<double> x;
    /// Ad
    Vector<float> change;
  };

  double rise_to(const Point& other) const {
    double rise = (other.change - now_.change)
                      .cast<double>()
                      .dot((other.change + now_.change).cast<double>()) /
                  2;
    for (Index i = 0; i < now_.x.size(); ++i) {
      const Coordinate& at = coordinates_[i];
      rise += at.penalty(other.x[i]) - at.penalty(now_.x[i]) -
              (at.correlation * (other.x[i] - now_.x[i]));
    }
    return rise;
  }

  std::vector<Coordinate> coordinates_;
  Point now_;
  Anderson anderson_;
  std::vector<Point> images_;
  std::vector<Vector<double>> moves_;
  Vector<double> shares_;
  Index columns_read_ = 0;
};

class CoordinateDescent final : public Stepper {
 public:
  CoordinateDescent(Search& search, Iterate start)
      : search_(search),
        now_(std::move(start)),
        slopes_(search.gauge.slopes()),
        unit_(search.zeros_like_x()),
        column_(search.zeros_like_b()),
        columns_(now_.x.size()),
        lengths_(now_.x.size()) {}

  double overhead() const override { return 50 * static_cast<double>(now_.x.size()); }

  bool step() override {
    const double unit = now_.residual_norm;
    if (unit == 0) return false;
    WorkingSet set(choose_coordinates(unit), column_.size());
    improve(set);
    for (Index i = 0; i < set.x().size(); ++i) {
      const Index entry = set.coordinates()[i].entry;
      now_.x.as<double>()[entry] = set.x()[i] * unit / lengths_[entry];
    }
    search_.evaluate(now_);
    search_.offer(now_);
    search_.finish_iteration();
    return true;
  }

 private:
  /// The support, and as many again of the entries that are nearest to joining it.
  std::vector<Index> choose_entries() const {
    const Vector<double>& x = now_.x.as<double>();
    const Vector<double>& c = now_.negative_gradient.as<double>();
    Vector<double> urge = (c.array() / slopes_.up.array()).max(-c.array() / slopes_.down.array());
    urge = (x.array() != 0).select(std::numeric_limits<double>::infinity(), urge);
    const Index support = now_.x.nonzeros();
    const Index violators = (urge.array() > 0.9 * search_.formulation.value).count();
    const Index count = std::min(violators, std::max<Index>(2 * support, 400));
    std::vector<Index> entries(x.size());
    std::iota(entries.begin(), entries.end(), 0);
    std::ranges::nth_element(entries, entries.begin() + count, {},
                             [&](Index j) { return std::pair(-urge[j], j); });
    entries.resize(count);
    std::ranges::sort(entries);
    return entries;
  }

  std::vector<Coordinate> choose_coordinates(double unit) {
    std::vector<Coordinate> coordinates;
    for (const Index j : choose_entries()) {
      if (columns_[j].size() == 0) fetch(j);
      if (lengths_[j] == 0) continue;
      const double scale = 1 / (unit * lengths_[j]);
      const double lambda = scale * search_.formulation.value;
      coordinates.push_back({j, columns_[j].data(), now_.x.as<double>()[j] * lengths_[j] / unit,
                             scale * now_.negative_gradient.as<double>()[j], lambda * slopes_.up[j],
                             lambda * slopes_.down[j]});
    }
    return coordinates;
  }

  void fetch(Index j) {
    unit_.as<double>()[j] = 1;
    search_.A.apply(unit_, column_);
    unit_.as<double>()[j] = 0;
    lengths_[j] = column_.norm();
    columns_[j] = (column_.as<double>() * (1 / lengths_[j])).cast<float>();
  }

  /// Until the steps have shrunk by a factor. Once the set seems to hold the whole support, that is
  /// the factor which the gap still needs, as far as single precision goes.
  void improve(WorkingSet& set) {
    const auto sweep = [&](bool visits_zeros) {
      const double longest = set.sweep(visits_zeros);
      search_.run.budget.spend(static_cast<double>(set.columns_read()) /
                               static_cast<double>(now_.x.size()));
      set.extrapolate();
      return longest;
    };
    const double first = sweep(true);
    const Certificate best = search_.best.certificate();
    const bool is_settled = now_.polar < 1.1 * search_.formulation.value;
    const double needed = 0.3 * search_.best.tolerance() / best.gap;
    const double goal = first * (is_settled ? std::clamp(needed, 1e-4, 0.1) : 0.05);
    for (int pass = 1; pass < 300; ++pass) {
      if (sweep(pass % 6 == 0) <= goal && sweep(true) <= goal) break;
    }
  }

  Search& search_;
  Iterate now_;
  Slopes slopes_;
  WorkVector unit_;
  WorkVector column_;
  /// Those that have been needed so far, scaled to length 1.
  std::vector<Vector<float>> columns_;
  std::vector<double> lengths_;
};

}  // namespace

std::unique_ptr<Stepper> coordinate_descent_steps(Search& search, Iterate start) {
  return std::make_unique<CoordinateDescent>(search, std::move(start));
}

}  // namespace sparsop::detail
