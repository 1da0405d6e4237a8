#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include <sparsop/base/array.hpp>

namespace sparsop {

enum class Status : char {
  /// x is feasible, and the gap is within the tolerance.
  optimal,
  /// The rule named in the message held, without that proof.
  converged,
  /// A budget ran out.
  limit,
  /// The method can make no more progress.
  stalled,
  /// The monitor asked to stop.
  interrupted,
  /// y shows that any x that fits within sigma is at least 1e8 times as long as |b| / |A|.
  infeasible,
};

std::string_view to_string(Status status);

/// The state of a run after an iteration.
struct Progress {
  Index iteration = 0;
  double products = 0;
  double seconds = 0;
  double objective = 0;
  double residual_norm = 0;
  /// k(x). Zero for a least-squares solver.
  double gauge_value = 0;
  /// Against the best dual bound so far. For a least-squares solver, the backward error.
  double gap = 0;
  /// The bound on k(x) that root finding had reached, so each change is a Newton step. Otherwise 0.
  double tau = 0;
  /// As in SparseOutcome, from the best y so far.
  double multiplier = 0;
  /// Copies the current x of a sparse solver or of `minimize`. It may be called only during the
  /// callback, and is empty elsewhere.
  std::function<Array()> x{};
};

/// One of the methods that `auto` ran, with its share of the work.
struct PhaseWork {
  std::string name;
  double products = 0;
  Index iterations = 0;
  double seconds = 0;
};

/// What every solver reports.
struct Outcome {
  Status status = Status::limit;
  /// Why the run ended.
  std::string message;
  /// The method that ran.
  std::string solver;
  /// |b - Ax|. For a sum it is that of the first term that has a b, or else 0.
  double residual_norm = 0;
  /// Applications of A or A'. Work on part of a matrix counts as a fraction of one.
  double products = 0;
  Index iterations = 0;
  double seconds = 0;
  /// One entry for each iteration, if Monitor::keep_history was set.
  std::vector<Progress> history;
  /// For `auto`, in the order in which they first ran. Otherwise it is empty.
  std::vector<PhaseWork> phases;

  bool converged() const { return status == Status::optimal || status == Status::converged; }
};

/// What a sparse solver reports beside its vectors.
struct SparseOutcome : Outcome {
  /// The primal objective: k(x), |r| or |r|^2 / 2 + lambda k(x), by the formulation.
  double objective = 0;
  /// The lower bound on the optimal objective that y proves.
  double dual_objective = 0;
  /// |objective - dual_objective| / objective
  double gap = 0;
  /// k(x)
  double gauge_value = 0;
  /// The lambda under which x is the solution too, as y estimates it: |r| polar(A'y) / |y|.
  double multiplier = 0;
  Index nonzeros = 0;
  /// The columns of b.
  Index vectors = 1;
  /// The shape of one x: the operator's input shape, or else that of the gauge's operator.
  Shape shape{};

  /// One line for people.
  std::string summary() const;
};

/// Whatever the status, x is the best point found and y the best dual vector.
template <Scalar T>
struct Result : SparseOutcome {
  /// For several measurement vectors, the columns end to end.
  Vector<T> x;
  Vector<T> y;
  /// For a gauge k(Wx), the rest of the certificate: A'y = W'u. Otherwise it is empty.
  Vector<T> u;

  /// x and y with a column for each measurement vector.
  Matrix<T> x_matrix() const { return x.reshaped(x.size() / vectors, vectors); }
  Matrix<T> y_matrix() const { return y.reshaped(y.size() / vectors, vectors); }
  /// x in its shape. Several measurement vectors add a last axis.
  Array x_array() const {
    Shape whole = shape.empty() ? Shape{x.size() / vectors} : shape;
    if (vectors > 1) whole.push_back(vectors);
    return Array(x).reshaped(std::move(whole));
  }
};

/// What `minimize` returns. Whatever the status, x is the best point found.
struct SumResult : Outcome {
  /// In its shape, and in the precision of the data.
  Array x;
  /// For each term its dual vector u, in double precision: those that gave the bound, or else the
  /// latest.
  std::vector<Array> duals;
  /// For each term its formula, and its value at x with its factor. That of a constraint is 0.
  std::vector<std::string> terms;
  std::vector<double> values;
  double objective = 0;
  /// The lower bound on the optimal objective that the duals prove.
  double dual_objective = 0;
  /// |objective - dual_objective| / |objective|
  double gap = 0;
  /// The least tolerance at which x meets every constraint within its slack.
  double infeasibility = 0;

  /// One line for people.
  std::string summary() const;
};

}  // namespace sparsop

template <>
struct fmt::formatter<sparsop::Status> : fmt::formatter<std::string_view> {
  template <class Context>
  auto format(sparsop::Status status, Context& context) const {
    return fmt::formatter<std::string_view>::format(sparsop::to_string(status), context);
  }
};
