#pragma once

#include <functional>
#include <initializer_list>
#include <string_view>

#include <boost/test/unit_test.hpp>

#include <sparsop/base/array.hpp>
#include <sparsop/base/random.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::test {

using Verdict = boost::test_tools::predicate_result;
using Dense = Matrix<Complex>;
inline constexpr Complex imaginary_unit{0, 1};

/// The same size, and no entry off by more than tolerance times the largest expected one.
Verdict close(const Array& actual, const Array& expected, double tolerance = 1e-13);

/// The work throws an Error whose message holds the fragment.
Verdict refuses(const std::function<void()>& work, std::string_view fragment);
#define CHECK_REFUSES(expression, fragment) \
  BOOST_TEST(sparsop::test::refuses([&] { static_cast<void>(expression); }, fragment))

/// The operator is this matrix: forward and adjoint, for every scalar, overwriting and adding, on
/// one column and on many with a stride. Every claim of its structure is true. Errors are measured
/// against `scale`, which by default is the norm of the matrix.
Verdict acts_as(const Operator& op, const Array& expected, double scale = 0);

Vector<double> column(std::initializer_list<double> entries);
Vector<Complex> complex_column(std::initializer_list<Complex> entries);
Matrix<double> table(std::initializer_list<std::initializer_list<double>> rows);
template <Scalar T = double>
Matrix<T> random_matrix(Index rows, Index cols, Random& random) {
  const Vector<T> entries = random.normal_vector<T>(rows * cols);
  return Eigen::Map<const Matrix<T>>(entries.data(), rows, cols);
}

// Dense arithmetic and transforms, straight from their definitions.
Dense tabulate(Index rows, Index cols, const std::function<Complex(Index, Index)>& entry);
Dense times(const Dense& a, const Dense& b);
Dense identity(Index rows, Index cols);
Dense side_by_side(const Dense& a, const Dense& b);
Dense stacked(const Dense& a, const Dense& b);
Dense down_diagonal(const Dense& a, const Dense& b);
Dense kronecker(const Dense& a, const Dense& b);
Dense selection(Index n, const std::vector<Index>& kept);
double dct_entry(Index n, Index k, Index j);
Complex dft_entry(Index n, Index k, Index j);
Dense dct_matrix(Index n);
Dense dft_matrix(Index n, bool centered = false);
Dense heaviside_matrix(Index n, bool normalized = false);
double spectral_norm(const Dense& a);
Vector<double> singular_values(const Dense& a);
/// Singular values up to `negligible` count as zero.
Dense pseudo_inverse_matrix(const Dense& a, double negligible = 1e-12);

}  // namespace sparsop::test
