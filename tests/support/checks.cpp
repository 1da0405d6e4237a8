#include "support/checks.hpp"

#include <cmath>
#include <limits>
#include <string>

namespace sparsop::test {
namespace {

Verdict verdict(const std::string& fault) {
  Verdict result(fault.empty());
  result.message() << fault;
  return result;
}

/// NaN if an entry is.
double largest_entry(const Dense& a) {
  return a.size() == 0 ? 0 : a.cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

template <Scalar T>
std::string product_fault(const Operator& op, const Dense& expected, double scale,
                          detail::Action action, Index columns) {
  const double tolerance = 50 * std::numeric_limits<RealOf<T>>::epsilon();
  const Dense entries = action.adjoint ? Dense(expected.adjoint()) : expected;
  Random random(columns);
  // A spare row on each side gives a stride and an odd alignment, and catches stray writes.
  const Matrix<T> x = random_matrix<T>(entries.cols() + 2, columns, random);
  Matrix<T> y = random_matrix<T>(entries.rows() + 2, columns, random) * RealOf<T>(scale);
  const Dense input = Array(x).matrix<Complex>();
  Dense wanted = Array(y).matrix<Complex>();
  if (!action.add) {
    wanted.middleRows(1, entries.rows()).setZero();
    y.middleRows(1, entries.rows()).setConstant(NAN);
  }
  wanted.middleRows(1, entries.rows()) += times(entries, input.middleRows(1, entries.cols()));

  detail::Access::run<T>(op, action, {x.data() + 1, entries.cols(), columns, x.rows()},
                         {y.data() + 1, entries.rows(), columns, y.rows()});
  const double error = largest_entry(Array(y).matrix<Complex>() - wanted);
  if (error <= tolerance * scale * largest_entry(input) && Array(x).matrix<Complex>() == input) {
    return {};
  }
  return fmt::format("off by {:g} (adjoint {}, add {}, {} columns, {}-byte {}). ", error,
                     action.adjoint, action.add, columns, sizeof(T),
                     RealScalar<T> ? "real" : "complex");
}

template <Scalar T>
std::string products_fault(const Operator& op, const Dense& expected, double scale) {
  if (RealScalar<T> && op.is_complex()) return {};
  std::string fault;
  for (const bool adjoint : {false, true}) {
    fault += product_fault<T>(op, expected, scale, {.adjoint = adjoint}, 1);
    fault += product_fault<T>(op, expected, scale, {.adjoint = adjoint}, 19);
    fault += product_fault<T>(op, expected, scale, {.adjoint = adjoint, .add = true}, 2);
  }
  return fault;
}

std::string structure_fault(const Structure& claims, const Dense& a, double scale) {
  const auto is_multiple_of_identity = [&](const Dense& gram, double constant) {
    return largest_entry(gram - (constant * identity(gram.rows(), gram.rows()))) <=
           1e-13 * scale * scale;
  };
  if (claims.row_gram && !is_multiple_of_identity(times(a, a.adjoint()), *claims.row_gram)) {
    return "AA' = cI is false.";
  }
  if (claims.column_gram && !is_multiple_of_identity(times(a.adjoint(), a), *claims.column_gram)) {
    return "A'A = cI is false.";
  }
  if (claims.identity && !close(a, identity(a.rows(), a.rows()))) return "A = I is false.";
  if (!(spectral_norm(a) <= claims.norm_bound + (1e-13 * scale))) return "the norm bound is low.";
  return {};
}

}  // namespace

Verdict close(const Array& actual, const Array& expected, double tolerance) {
  if (actual.rows() != expected.rows() || actual.cols() != expected.cols()) {
    return verdict(fmt::format("the size is {} x {}, not {} x {}", actual.rows(), actual.cols(),
                               expected.rows(), expected.cols()));
  }
  const double error = largest_entry(actual.matrix<Complex>() - expected.matrix<Complex>());
  const double allowed = tolerance * largest_entry(expected.matrix<Complex>());
  return verdict(error <= allowed ? "" : fmt::format("off by {:g}, over {:g}", error, allowed));
}

Verdict refuses(const std::function<void()>& work, std::string_view fragment) {
  try {
    work();
  } catch (const Error& error) {
    const bool found = std::string_view(error.what()).find(fragment) != std::string_view::npos;
    return verdict(found ? "" : fmt::format("'{}' is not in: {}", fragment, error.what()));
  }
  return verdict(fmt::format("nothing was thrown, in place of '{}'", fragment));
}

Verdict acts_as(const Operator& op, const Array& expected, double scale) {
  const Dense a = expected.matrix<Complex>();
  if (op.rows() != a.rows() || op.cols() != a.cols()) {
    return verdict(
        fmt::format("{} is {} x {}, not {} x {}", op, op.rows(), op.cols(), a.rows(), a.cols()));
  }
  if (scale == 0) scale = a.isZero(0) ? 1 : spectral_norm(a);
  const std::string fault =
      products_fault<float>(op, a, scale) + products_fault<double>(op, a, scale) +
      products_fault<std::complex<float>>(op, a, scale) + products_fault<Complex>(op, a, scale) +
      structure_fault(op.structure(), a, scale);
  return verdict(fault.empty() ? fault : op.name() + ": " + fault);
}

Vector<double> column(std::initializer_list<double> entries) {
  return In<double>(entries.begin(), std::ssize(entries));
}

Vector<Complex> complex_column(std::initializer_list<Complex> entries) {
  return In<Complex>(entries.begin(), std::ssize(entries));
}

Matrix<double> table(std::initializer_list<std::initializer_list<double>> rows) {
  return Matrix<double>(rows);
}

}  // namespace sparsop::test
