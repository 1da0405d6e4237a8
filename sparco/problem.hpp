// A test problem, once it is built.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sparsop/base/parameters.hpp>
#include <sparsop/solvers/minimize.hpp>
#include <sparsop/solvers/solve.hpp>

namespace sparsop::sparco {

struct ProblemInfo {
  /// Below 1000, Sparco's number for the problem. 0 for none.
  int id = 0;
  std::string name;
  std::string title{};
  std::string description{};
  bool is_complex = false;
  /// The parameters keep Sparco's names, so `m` and `n` need not be the size of A.
  std::vector<ParameterInfo> parameters{};
  /// The source of the problem, and further reading.
  std::vector<std::string> citations{};
  /// The names, or patterns, of the files that it reads from a data folder.
  std::vector<std::string> data_files{};
  /// The collection: sparco, workloads, joint, nonneg, completion, sums, or one of your own.
  std::string set = "user";
};

/// Where a problem's data came from.
enum class Origin : char {
  /// From its definition, with no file.
  generated,
  original,
  /// Made up, in place of data that is not at hand. Its results are not those of the original.
  stand_in,
};

/// "generated", "original" or "stand-in"
std::string_view to_string(Origin origin);

/// How to show a signal: as so many curves, or pictures stored by columns, end to end.
struct Layout {
  /// The size of one part. 0 stands for whatever is left.
  Index rows = 0;
  Index cols = 1;
  Index parts = 1;
  /// For sound, the samples in a second. Otherwise 0.
  int sample_rate = 0;

  bool is_picture() const { return cols > 1; }
};

/// All of a problem but its vectors. A signal s = B x0 is observed as b = M s + r.
struct ProblemBase {
  /// The measurement operator.
  Operator M;
  /// The sparsity basis, from coefficients to signal.
  Operator B;
  /// M B
  Operator A;
  /// What to minimise.
  Gauge gauge{};
  /// The misfit to allow.
  double sigma = 0;
  /// The penalty, for a problem that is posed with one.
  std::optional<double> lambda{};
  /// Measurement vectors. Every vector of the problem holds that many end to end.
  Index vectors = 1;
  /// The least |x|_1 with Ax = b, where it is known.
  std::optional<double> optimal_one_norm{};
  /// For a classification, the right class, from 1.
  std::optional<Index> label{};
  Layout layout{};
  Origin origin = Origin::generated;
  ProblemInfo info{};
  /// The values used, defaults included.
  Parameters parameters{};
  /// The whole objective, for a problem that is posed with several terms: give it to `minimize`.
  /// Its data is in double precision. The gauge, with sigma or lambda, is then a simpler model.
  std::optional<terms::Sum> sum{};

  /// The signal that the coefficients x stand for.
  template <NumericData X>
  auto reconstruct(const X& x) const {
    using T = sparsop::detail::StoredScalar<sparsop::detail::ScalarOf<X>>;
    const Matrix<T> all = sparsop::detail::as_eigen(x).template cast<T>();
    require(all.size() == B.cols() * vectors, "{} has {} coefficients, not {}", info.name,
            B.cols() * vectors, all.size());
    Vector<T> signal(B.rows() * vectors);
    B.apply(Eigen::Map<const Matrix<T>>(all.data(), B.cols(), vectors),
            Eigen::Map<Matrix<T>>(signal.data(), B.rows(), vectors));
    return signal;
  }

  /// The options with this problem's gauge, and with its formulation unless they have one.
  SolveOptions posed(SolveOptions options = {}) const;
};

template <Scalar T = double>
struct Problem : ProblemBase {
  Vector<T> b;
  /// The noise.
  Vector<T> r;
  /// The sparse coefficients, where they are known.
  std::optional<Vector<T>> x0;
  Vector<T> signal;

  /// b with a column for each measurement vector.
  Matrix<T> b_matrix() const { return Eigen::Map<const Matrix<T>>(b.data(), A.rows(), vectors); }
};

/// A Problem that may be real or complex. Its arrays have a column for each measurement vector.
struct AnyProblem : ProblemBase {
  Array b{};
  Array r{};
  std::optional<Array> x0{};
  Array signal{};
};

/// Solves the problem with its gauge, and its sigma or lambda.
template <Scalar T>
Result<T> solve(const Problem<T>& problem, SolveOptions options = {}) {
  return sparsop::solve(problem.A, problem.b_matrix(), problem.posed(std::move(options)));
}

}  // namespace sparsop::sparco
