// A primal-dual interior-point method, with Nesterov and Todd's scaling and Mehrotra's corrector.
// It takes some tens of iterations, however ill-conditioned A is, and each factors a dense matrix.
#include <lapacke.h>

#include <sparsop/solvers/engine/offers.hpp>
#include <sparsop/solvers/methods/interior/cone_program.hpp>
#include <sparsop/solvers/methods/interior/interior_point.hpp>

namespace sparsop::detail {
namespace {

/// The equations of Newton's step at a point x, y, s, where s = cost - G'y at the solution.
class NewtonSystem {
 public:
  using Point = Cones::Point;
  /// With W^-1 dx and W ds.
  struct Direction {
    Point x;
    Vector<double> y;
    Point s;
  };

  NewtonSystem(const ConeProgram& program, const Point& x, const Vector<double>& y, const Point& s)
      : program_(program),
        scaling_(program.cones, x, s),
        scaled_point_(scaling_ * s),
        primal_error_(program.target - program.apply(x) - (program.damping * y)),
        dual_error_(program.cost - program.apply_adjoint(y) - s),
        scaled_dual_error_(scaling_ * dual_error_) {}

  /// W s, which is also W^-1 x.
  const Point& scaled_point() const { return scaled_point_; }
  Point change_of_x(const Direction& d) const { return scaling_ * d.x; }
  Point change_of_s(const Direction& d) const { return dual_error_ - program_.apply_adjoint(d.y); }

  /// Near the end the matrix is singular to rounding, and its diagonal is raised until it factors.
  bool factor(const Checkpoint& checkpoint) {
    const Matrix<double> normal = program_.normal_matrix(scaling_, checkpoint);
    if (!normal.allFinite()) return false;
    for (const double shift : {0.0, 1e-14, 1e-12, 1e-10}) {
      factor_ = normal;
      factor_.diagonal() *= 1 + shift;
      if (factor_cholesky(factor_, checkpoint)) return true;
    }
    return false;
  }

  /// The step that removes both errors, and has W^-1 dx + W ds = sum.
  Direction solve(const Point& sum) const {
    constexpr int refinements = 3;
    Direction d{sum - scaled_dual_error_, Vector<double>::Zero(order()), scaled_dual_error_};
    for (int pass = 0; pass <= refinements; ++pass) {
      Vector<double> more =
          primal_error_ - program_.apply(scaling_ * d.x) - (program_.damping * d.y);
      LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'L', order(), 1, factor_.data(), order(), more.data(),
                          order());
      const Point correction = scaling_ * program_.apply_adjoint(more);
      d.x += correction;
      d.y += more;
      d.s -= correction;
    }
    return d;
  }

  double longest_step(const Direction& d) const {
    return std::min(program_.cones.longest_step(scaled_point_, d.x),
                    program_.cones.longest_step(scaled_point_, d.s));
  }

 private:
  lapack_int order() const { return static_cast<lapack_int>(primal_error_.size()); }

  const ConeProgram& program_;
  ConeScaling scaling_;
  Point scaled_point_;
  Vector<double> primal_error_;
  Point dual_error_;
  Point scaled_dual_error_;
  Matrix<double> factor_;
};

class InteriorPoint final : public Stepper {
 public:
  explicit InteriorPoint(Search& search)
      : search_(search),
        copy_(search),
        program_(copy_, search.formulation, search.best.norm_b()),
        dual_(search.b.in_double()),
        Ax_(dual_),
        primal_(dual_.zeros_in(search.A.domain())),
        At_y_(primal_),
        offers_(search, dual_) {
    start();
  }

  double overhead() const override {
    return static_cast<double>(copy_.matrix.size() * copy_.matrix.rows()) / 8;
  }

  bool step() override {
    constexpr Index most_steps = 150;
    const bool has_moved = ++steps_ <= most_steps && move();
    const double gap =
        x_.dot(s_) / (program_.cost.dot(x_) + (program_.damping * y_.squaredNorm() / 2));
    offer_dual();
    offer_primal(without_inactive_blocks());
    // The point as it is has no zeros, so it is the last resort.
    if (!search_.run.ended() && (!has_moved || gap < 1e-4 * search_.best.tolerance()))
      offer_primal(x_);
    search_.best.record_iteration();
    return has_moved && gap > 1e-15;
  }

 private:
  using Point = Cones::Point;

  /// A point on the central path but for the error in Gx, with the dual constraints met.
  void start() {
    const Cones& cones = program_.cones;
    const Formulation::Kind kind = search_.formulation.kind;
    const double size = std::max(1.0, search_.best.certificate().gauge_value / copy_.gauge_unit());
    double mu = kind == Formulation::tau ? 1 : size * program_.cost.maxCoeff();
    if (kind == Formulation::lambda) mu = std::max(mu, 1.0);
    y_.setZero(program_.target.size());
    if (kind != Formulation::lambda) y_[y_.size() - 1] = -mu / program_.target[y_.size() - 1];
    s_ = program_.cost - program_.apply_adjoint(y_);
    x_ = cones.quotient(mu * cones.unit(), s_);
  }

  bool move() {
    const Cones& cones = program_.cones;
    NewtonSystem newton(program_, x_, y_, s_);
    if (!newton.factor([&] { search_.run.budget.checkpoint(); })) return false;
    const Point& scaled_point = newton.scaled_point();
    const NewtonSystem::Direction predictor = newton.solve(-scaled_point);
    const double centring = std::pow(1 - std::min(newton.longest_step(predictor), 1.0), 3);
    const double mu = centring * scaled_point.squaredNorm() / static_cast<double>(cones.count());
    const Point target = (mu * cones.unit()) - cones.product(predictor.x, predictor.s);
    const NewtonSystem::Direction direction =
        newton.solve(cones.quotient(target, scaled_point) - scaled_point);

    const double length = std::min(0.98 * newton.longest_step(direction), 1.0);
    const Point x = x_ + (length * newton.change_of_x(direction));
    const Point s = s_ + (length * newton.change_of_s(direction));
    if (!(length > 1e-8) || !std::isfinite(x.dot(s)) || x.norm() + s.norm() > 1e100) return false;
    x_ = x;
    y_ += length * direction.y;
    s_ = s;
    return true;
  }

  /// At the solution each block of x is zero, or that of s is on its cone's edge. A block goes to
  /// zero if its share of the gauge is smaller than the relative slack of s there.
  Point without_inactive_blocks() const {
    const Cones& cones = program_.cones;
    const auto count = std::ssize(copy_.blocks);
    const Point largest_slack = program_.cost - (program_.last_row() * y_[y_.size() - 1]);
    double gauge = 0;
    for (Index k = 0; k < count; ++k) gauge += copy_.blocks[k].weight * x_[cones.head(k)];
    Point x = x_;
    for (Index k = 0; k < count; ++k) {
      const Index head = cones.head(k);
      const double slack = (s_[head] - cones.tail(s_, k).norm()) / largest_slack[head];
      if (copy_.blocks[k].weight * x[head] < 1e-3 * slack * gauge)
        x.segment(head, 1 + cones.tail_size(k)).setZero();
    }
    return x;
  }

  void offer_primal(const Point& x) {
    copy_.restore_primal(program_.unknowns(x), primal_);
    search_.A.apply(primal_, Ax_);
    offers_.primal(primal_, Ax_, search_.gauge.value(primal_));
    search_.best.end_if_optimal();
  }

  void offer_dual() {
    const double length = y_.head(copy_.b.size()).norm();
    if (length == 0) return;
    copy_.restore_dual(y_.head(copy_.b.size()) / length, dual_);
    search_.A.apply_adjoint(dual_, At_y_);
    offers_.dual(dual_, search_.gauge.polar(At_y_));
  }

  Search& search_;
  DenseCopy copy_;
  ConeProgram program_;
  Point x_;
  Vector<double> y_;
  Point s_;
  Index steps_ = 0;
  /// In the problem's own terms: y, Ax, x and A'y.
  WorkVector dual_;
  WorkVector Ax_;
  WorkVector primal_;
  WorkVector At_y_;
  Offers offers_;
};

}  // namespace

std::unique_ptr<Stepper> interior_point_steps(Search& search) {
  return std::make_unique<InteriorPoint>(search);
}

}  // namespace sparsop::detail
