// Coordinate descent on a working set, with Anderson's acceleration (Bertrand and Massias, 2021).
//
// An iteration measures r and c = A'r in double precision, and then seeks the change d in the
// working set that minimises |Ad|^2 / 2 - <c, d> + lambda k(x + d). Single precision is enough for
// d, since the next iteration corrects its error, and so twice as many columns stay in the cache.
#include <numeric>

#include <cblas.h>

#include <sparsop/solvers/automatic/phases/phases.hpp>
#include <sparsop/solvers/engine/acceleration/anderson.hpp>

namespace sparsop::detail {
namespace {

/// An entry of the working set, in units in which its column and r have length 1.
struct Coordinate {
  Index entry;
  const float* column;
  /// Its entries of x and c.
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
        anderson_(memory),
        points_(anderson_.slots()),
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
    const auto rows = static_cast<blasint>(now_.Ad.size());
    Vector<double>& move = moves_[slot];
    move.setZero(now_.x.size());
    columns_read_ = 0;
    for (Index i = 0; i < now_.x.size(); ++i) {
      if (!visits_zeros && now_.x[i] == 0) continue;
      const Coordinate& at = coordinates_[i];
      const double negative_gradient =
          at.correlation - cblas_sdot(rows, at.column, 1, now_.Ad.data(), 1);
      const double next = at.shrink(now_.x[i] + negative_gradient);
      move[i] = next - std::exchange(now_.x[i], next);
      columns_read_ += move[i] == 0 ? 1 : 2;
      if (move[i] != 0)
        cblas_saxpy(rows, static_cast<float>(move[i]), at.column, 1, now_.Ad.data(), 1);
    }
    points_[slot] = now_;
    Vector<double> inner_products(anderson_.size());
    for (Index other = 0; other < anderson_.size(); ++other)
      inner_products[other] = moves_[other].dot(move);
    coefficients_ = anderson_.coefficients(inner_products);
    return move.size() == 0 ? 0 : move.cwiseAbs().maxCoeff();
  }

  /// Goes to Anderson's combination of the latest passes, if the objective is lower there.
  void extrapolate() {
    if (anderson_.size() < anderson_.slots()) return;
    Point mixed = now_;
    for (Index slot = 0; slot < coefficients_.size(); ++slot) {
      mixed.x += coefficients_[slot] * (points_[slot].x - now_.x);
      mixed.Ad += static_cast<float>(coefficients_[slot]) * (points_[slot].Ad - now_.Ad);
    }
    if (increase_to(mixed) < 0) now_ = std::move(mixed);
    anderson_.forget();
  }

 private:
  /// Bertrand and Massias's choice.
  static constexpr Index memory = 5;

  struct Point {
    Vector<double> x;
    Vector<float> Ad;
  };

  double increase_to(const Point& other) const {
    double increase =
        (other.Ad - now_.Ad).cast<double>().dot((other.Ad + now_.Ad).cast<double>()) / 2;
    for (Index i = 0; i < now_.x.size(); ++i) {
      const Coordinate& at = coordinates_[i];
      increase += at.penalty(other.x[i]) - at.penalty(now_.x[i]) -
                  (at.correlation * (other.x[i] - now_.x[i]));
    }
    return increase;
  }

  std::vector<Coordinate> coordinates_;
  Point now_;
  Anderson anderson_;
  /// The end and the move of the pass in each of Anderson's slots.
  std::vector<Point> points_;
  std::vector<Vector<double>> moves_;
  Vector<double> coefficients_;
  Index columns_read_ = 0;
};

class CoordinateDescent final : public Stepper {
 public:
  CoordinateDescent(Search& search, Iterate start)
      : search_(search),
        now_(std::move(start)),
        slopes_(search.gauge.slopes()),
        basis_vector_(search.zeros_like_x()),
        column_(search.zeros_like_b()),
        columns_(now_.x.size()),
        lengths_(now_.x.size()) {}

  double overhead() const override {
    // Scoring and selecting the entries takes about as long as so many passes over x.
    constexpr double passes = 50;
    return passes * static_cast<double>(now_.x.size());
  }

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
    // An entry joins the support when its score passes lambda. One within this share of lambda may
    // do so as the others move. A lower share reads more columns in vain.
    constexpr double least_score = 0.9;
    // Doubling reaches any support in few iterations, each of which costs a whole product.
    constexpr Index growth = 2;
    // A smaller first set needs more doublings, and a larger one slows the passes.
    constexpr Index smallest_set = 400;
    const Vector<double>& x = now_.x.as<double>();
    const Vector<double>& c = now_.negative_gradient.as<double>();
    Vector<double> score = (c.array() / slopes_.up.array()).max(-c.array() / slopes_.down.array());
    score = (x.array() != 0).select(std::numeric_limits<double>::infinity(), score);
    const Index support = now_.x.nonzeros();
    const Index candidates = (score.array() > least_score * search_.formulation.value).count();
    const Index count = std::min(candidates, std::max(growth * support, smallest_set));
    std::vector<Index> entries(x.size());
    std::iota(entries.begin(), entries.end(), 0);
    std::ranges::nth_element(entries, entries.begin() + count, {},
                             [&](Index j) { return std::pair(-score[j], j); });
    entries.resize(count);
    std::ranges::sort(entries);
    return entries;
  }

  std::vector<Coordinate> choose_coordinates(double unit) {
    std::vector<Coordinate> coordinates;
    for (const Index j : choose_entries()) {
      if (columns_[j].size() == 0) fetch_column(j);
      if (lengths_[j] == 0) continue;
      const double scale = 1 / (unit * lengths_[j]);
      const double lambda = scale * search_.formulation.value;
      coordinates.push_back({j, columns_[j].data(), now_.x.as<double>()[j] * lengths_[j] / unit,
                             scale * now_.negative_gradient.as<double>()[j], lambda * slopes_.up[j],
                             lambda * slopes_.down[j]});
    }
    return coordinates;
  }

  void fetch_column(Index j) {
    basis_vector_.as<double>()[j] = 1;
    search_.A.apply(basis_vector_, column_);
    basis_vector_.as<double>()[j] = 0;
    lengths_[j] = column_.norm();
    columns_[j] = (column_.as<double>() * (1 / lengths_[j])).cast<float>();
  }

  /// The factor by which the passes over one working set should shorten their steps.
  double wanted_reduction() const {
    // While a score is this far above lambda, the set probably lacks part of the support, and a
    // rough solution is enough to choose the next set.
    constexpr double settled_score = 1.1;
    constexpr double rough_reduction = 0.05;
    // After that the gap falls about as the steps do. Aiming at a share of the tolerance saves a
    // further iteration when it falls a little less.
    constexpr double share_of_tolerance = 0.3;
    // Single precision cannot be relied on for more, and less is not worth an iteration's product.
    constexpr double strongest = 1e-4;
    constexpr double weakest = 0.1;
    if (!(now_.polar < settled_score * search_.formulation.value)) return rough_reduction;
    const double needed =
        share_of_tolerance * search_.best.tolerance() / search_.best.certificate().gap;
    return std::clamp(needed, strongest, weakest);
  }

  void improve(WorkingSet& set) {
    // On nearly dependent columns the passes crawl, and the other phases must get their turns.
    constexpr int most_passes = 300;
    // Zeros seldom move, so they are visited only once in each cycle of Anderson's acceleration.
    constexpr int passes_per_visit = 6;
    const auto sweep = [&](bool visits_zeros) {
      const double longest = set.sweep(visits_zeros);
      search_.run.budget.spend(static_cast<double>(set.columns_read()) /
                               static_cast<double>(now_.x.size()));
      set.extrapolate();
      return longest;
    };
    const double first = sweep(true);
    const double goal = first * wanted_reduction();
    for (int pass = 1; pass < most_passes; ++pass) {
      if (sweep(pass % passes_per_visit == 0) <= goal && sweep(true) <= goal) break;
    }
  }

  Search& search_;
  Iterate now_;
  Slopes slopes_;
  WorkVector basis_vector_;
  WorkVector column_;
  /// The columns that have been needed so far, scaled to length 1, and the lengths that they had.
  std::vector<Vector<float>> columns_;
  std::vector<double> lengths_;
};

}  // namespace

std::unique_ptr<Stepper> coordinate_descent_steps(Search& search, Iterate start) {
  return std::make_unique<CoordinateDescent>(search, std::move(start));
}

}  // namespace sparsop::detail
