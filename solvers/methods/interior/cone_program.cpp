#include <cblas.h>

#include <sparsop/solvers/linear/dense/blas.hpp>
#include <sparsop/solvers/methods/interior/cone_program.hpp>

namespace sparsop::detail {

ConeProgram::ConeProgram(const DenseCopy& copy, const Formulation& formulation, double norm_b)
    : damping(formulation.kind == Formulation::lambda ? 1 : 0), copy_(copy), rows_(copy.b.size()) {
  for (const GaugeBlock& block : copy.blocks) {
    const Index first = cones.entries() + (block.sign == 0 ? 1 : 0);
    for (Index i = 0; i < std::ssize(block.entries); ++i) places_.push_back(first + i);
    cones.append(places_.back() + 1 - cones.entries());
  }
  if (has_ball()) cones.append(1 + rows_);
  if (formulation.kind == Formulation::tau) cones.append(1);

  Point gauge = Point::Zero(cones.entries());
  for (Index k = 0; k < ball(); ++k) gauge[cones.head(k)] = copy.blocks[k].weight;
  target = copy.b;
  target.conservativeResize(rows_ + (has_ball() ? 1 : 0));
  switch (formulation.kind) {
    case Formulation::sigma:
      cost = gauge;
      last_row_ = Point::Unit(cones.entries(), cones.head(ball()));
      // A ball needs an interior, so sigma = 0 becomes a radius that rounding could not tell from
      // it.
      target[rows_] = std::max(formulation.value / norm_b, 1e-14);
      if (target[rows_] <= copy.outside()) target[rows_] = 1.5 * copy.outside();
      break;
    case Formulation::tau:
      cost = Point::Unit(cones.entries(), cones.head(ball()));
      last_row_ = gauge * (copy.gauge_unit() / formulation.value);
      last_row_[cones.entries() - 1] = 1;
      target[rows_] = 1;
      break;
    case Formulation::lambda:
      cost = gauge * (formulation.value / norm_b) * (copy.gauge_unit() / norm_b);
      last_row_.setZero(cones.entries());
      break;
  }
}

Vector<double> ConeProgram::unknowns(const Point& x) const {
  Vector<double> entries(std::ssize(places_));
  for (Index j = 0; j < entries.size(); ++j) entries[j] = x[places_[j]];
  return entries;
}

Vector<double> ConeProgram::apply(const Point& x) const {
  const Vector<double> entries = unknowns(x);
  Vector<double> Gx = Vector<double>::Zero(target.size());
  if (has_ball()) Gx << cones.tail(x, ball()), last_row_.dot(x);
  dense_product<double>(1, block_of(copy_.matrix), Use::plain, block_of(entries), Use::plain, 1,
                        {Gx.data(), rows_, 1, rows_});
  return Gx;
}

ConeProgram::Point ConeProgram::apply_adjoint(const Vector<double>& y) const {
  Vector<double> entries = Vector<double>::Zero(std::ssize(places_));
  dense_product<double>(1, block_of(copy_.matrix), Use::adjoint, {y.data(), rows_, 1, rows_},
                        Use::plain, 0, writable_block(entries));
  Point Gt_y = last_row_ * y[y.size() - 1];
  if (has_ball()) cones.tail(Gt_y, ball()) = y.head(rows_);
  for (Index j = 0; j < entries.size(); ++j) Gt_y[places_[j]] += entries[j];
  return Gt_y;
}

// On a cone's tail W^2 is size^2 (I + 2 a a') for the tail a of its axis. That is the square of
// size (I + c a a'), with c = 2 / (1 + sqrt(1 + 2 |a|^2)).
Matrix<double> ConeProgram::normal_matrix(const ConeScaling& scaling,
                                          const Checkpoint& checkpoint) const {
  Matrix<double> root = copy_.matrix;
  Vector<double> along(rows_);
  for (Index k = 0, first = 0; k < ball(); first += std::ssize(copy_.blocks[k++].entries)) {
    const auto axis = cones.tail(scaling.axes(), k);
    const double c = 2 / (1 + std::sqrt(1 + (2 * axis.squaredNorm())));
    along.setZero();
    for (Index i = 0; i < axis.size(); ++i) along += axis[i] * root.col(first + i);
    for (Index i = 0; i < axis.size(); ++i) root.col(first + i) += (c * axis[i]) * along;
    root.middleCols(first, std::ssize(copy_.blocks[k].entries)) *= scaling.size(k);
  }
  Matrix<double> normal = Matrix<double>::Zero(target.size(), target.size());
  add_gram(root, normal, checkpoint);
  normal.diagonal().array() += damping;
  if (!has_ball()) return normal;

  const double squared_size = std::pow(scaling.size(ball()), 2);
  const auto blas = [](Index size) { return static_cast<blasint>(size); };
  cblas_dsyr(CblasColMajor, CblasLower, blas(rows_), 2 * squared_size,
             cones.tail(scaling.axes(), ball()).data(), 1, normal.data(), blas(normal.rows()));
  normal.diagonal().array() += squared_size;
  normal.row(rows_) = apply(scaling * (scaling * last_row_));
  return normal;
}

}  // namespace sparsop::detail
