#include <algorithm>
#include <cmath>
#include <string>

#include <sparsop/operators/operators.hpp>
#include <sparsop/spot/parse.hpp>

#include "support/definitions.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(functions)

using Meanings = std::vector<std::pair<std::string, Dense>>;

static void check_meanings(const Meanings& cases, double tolerance = 1e-13) {
  for (const auto& [program, expected] : cases) {
    BOOST_TEST_CONTEXT(program) {
      BOOST_TEST(close(dense<Complex>(spot::parse(program)), expected, tolerance));
    }
  }
}

static Dense numbers(std::initializer_list<std::initializer_list<double>> rows) {
  return table(rows);
}

BOOST_AUTO_TEST_CASE(elementary_operators_and_filters) {
  using enum ConvolutionMode;
  const Dense kernel = numbers({{1, 2, 3}, {4, 5, 6}});
  const DifferenceOptions centered{Boundary::periodic, DifferenceScheme::centered};
  check_meanings({
      {"opMask(3, [3 3 1])", numbers({{1, 0, 0}, {0, 0, 0}, {0, 0, 1}})},
      {"opMask([false; true])", numbers({{0, 0}, {0, 1}})},
      {"opPermutation([2 3 1])", selection(3, {1, 2, 0})},
      {"opExtend(2, 1, 5, 1)", selection(2, {0, 1, 1, 0, 0})},
      {"opPad(3, 1, [], 'Reflect')", selection(3, {1, 0, 1, 2, 1})},
      {"opWindow([2 3]) * opWindow(2, 'Cauchy', 2)", numbers({{0.4, 0}, {0, 0.6}})},
      {"opToeplitz([1 2 3])", numbers({{1, 2, 3}, {3, 1, 2}, {2, 3, 1}})},
      {"opToeplitz([3 4], true)", numbers({{0.6, 0.8}, {0.8, 0.6}})},
      {"opToeplitz([1 2], [9 3 4])", numbers({{1, 3, 4}, {2, 1, 3}})},
      {"imag(opToeplitz([], [1i 2i]))", numbers({{1, 2}, {-2, 1}})},
      {"opConvolve(3, 4, [1 2 3; 4 5 6])", convolution_matrix(3, 4, kernel, {})},
      {"opConvolve(3, 4, [1 2 3; 4 5 6], [2 0], 'Cyclic')",
       convolution_matrix(3, 4, kernel, {cyclic, {1, -1}})},
      {"opConvolve(1, 4, [1 2 3], 2, 'truncated')",
       convolution_matrix(1, 4, kernel.row(0), {truncated, {0, 1}})},
      {"opConvolve(2, 1, [1; 4], [], '')", numbers({{1, 0}, {4, 1}, {0, 4}})},
      {"opDiff([2 3], 2, 'periodic', 'centered')",
       matrix_along(difference_matrix(3, centered), {2, 3}, 1)},
      {"opGradient(2, 'valid')", numbers({{-1, 1}})},
      {"opLaplacian(2)", numbers({{-1, 1}, {1, -1}})},
  });
  BOOST_TEST(close(spot::parse("opRealPart(1)") * complex_column({{2, 3}}), column({2})));
}

BOOST_AUTO_TEST_CASE(transforms_by_name) {
  check_meanings({
      {"opHadamard(4, true)", hadamard_matrix(4) / 2},
      {"opDCTN([2 3])", kronecker(dct_matrix(3), dct_matrix(2))},
      {"opDFTN([3 1 2], true)", kronecker(dft_matrix(2, true), dft_matrix(3, true))},
      {"opPackedDFT(5)", packed_dft_matrix(5)},
      {"opWavelet(11)", wavelet_matrix({11}, {})},
      {"opWavelet2(5, 4, 'daubechies', 10, 1, true, 'mid')",
       wavelet_matrix({5, 4}, {10, 1, true, Phase::mid})},
      {"opWaveletN([2 2 4], 'Haar', 7)", wavelet_matrix({2, 2, 4}, {.taps = 2})},
      {"opHaar(12, 2, true)", wavelet_matrix({12}, {2, 2, true})},
      {"opHaar2(6, [], 2)", wavelet_matrix({6, 6}, {2, 2})},
      {"C = opCurvelet(6, 9, 2, 8, 'WRAP'); C' * C", identity(54, 54)},
      {"opGabor(5, [1 2 3], 2, 4, true)",
       gabor_matrix(5, column({1, 2, 3}), 2, packed_dft_matrix(4))},
      {"opGabor(5, 2)", gabor_matrix(5, column({1, 1}), 1, dft_matrix(2))},
      {"opRadon(3, 2, [30 90], 4, 0.5)", radon_matrix(3, 2, column({M_PI / 6, M_PI / 2}), 4, 0.5)},
  });
  BOOST_TEST(spot::parse("opRealDFT([6 2])").rows() == 8);
}

BOOST_AUTO_TEST_CASE(the_table_gives_names_defaults_and_usage) {
  check_meanings({
      {"opCirculant([3 4 0], true)", numbers({{3, 0, 4}, {4, 3, 0}, {0, 4, 3}}) / 5},
      {"opWaveletSynthesis([5 3], 4, [], true) * opWaveletN([5 3], [], 4, [], true)",
       identity(15, 15)},
  });
  const std::vector<spot::FunctionInfo> listed = spot::list_functions();
  for (const std::string usage :
       {"opDiff(shape, axis=1, boundary='zero', scheme='forward')", "opMask([n,] kept)",
        "opSparseBinary(rows, cols, per_column=8)", "opRadon(m, n, degrees, detectors, spacing=1)",
        "opHaar(n, levels=5, redundant=false)"}) {
    BOOST_TEST(std::ranges::count(listed, usage, &spot::FunctionInfo::usage) == 1, usage);
  }
  for (const spot::FunctionInfo& function : listed) {
    BOOST_TEST(std::ranges::count(listed, function.name, &spot::FunctionInfo::name) == 1,
               function.name);
  }
}

BOOST_AUTO_TEST_CASE(matrices_by_name) {
  const Dense inverse = numbers({{3, -1}, {-1, 2}}) / 5;
  check_meanings({
      {"opHermitian([2 9; 1 3], 'H')", numbers({{2, 1}, {1, 3}})},
      {"opLU(opMatrix([2 1; 1 3]))", inverse},
      {"opChol([2 9; 1 3])", inverse},
      {"opLDL([0 9; 1 0])", numbers({{0, 1}, {1, 0}})},
      {"opQR([1; 1])", numbers({{0.5, 0.5}})},
      {"opiLU([2 1; 1 3], 0.01)", inverse},
      {"opiChol([2 1; 1 3])", inverse},
      {"sum(opSparseBinary(20, 2))", numbers({{8, 8}})},
      {"G = opGaussian(2, 5, 5); G * G'", identity(2, 2)},
      {"B = opBernoulli(9, 1, 3); T = opToepSign(4, 1); N = opToepGauss(5, 1, 'circular', true); "
       "[B' * B, T' * T, N' * N]",
       numbers({{1, 4, 1}})},
      {"opBinary(9, 4, 1)", dense(spot::parse("opBinary(9, 4, 0)"))},
  });
  BOOST_TEST(spot::parse("opGaussian(1e5)").name() == "gaussian(100000, 100000, implicit)");
}

BOOST_AUTO_TEST_CASE(algebra_by_name) {
  check_meanings({
      {"opBlockDiag(2, opOnes(2), 1)", numbers({{1, 1, 0, 0}, {1, 1, 1, 1}, {0, 0, 1, 1}})},
      {"opBlockDiag([1 2], opEye, opEye, -2)", numbers({{0, 1}, {2, 0}})},
      {"opBlockDiag(-2, opEye)", numbers({{-2}})},
      {"opBlockOp(2, 2, opOnes(1, 2), 1, 2, 1, 1)", numbers({{1, 0, 1, 0}, {0, 1, 0, 1}})},
      {"opAlong([1 2], [2 2], 2)", numbers({{1, 0, 2, 0}, {0, 1, 0, 2}})},
      {"[opReal(1+2i), opImag(opConj(1+2i)), opImag(opTranspose(3i)), opPower(2, -1), "
       "opInverse(4), opPInverse(0)]",
       numbers({{1, -2, 3, 0.5, 0.25, 0}})},
      {"opDiag(kron(inv(2), conj(imag([2i 4i]))))", numbers({{1, 0}, {0, 2}})},
      {"vertcat(horzcat(plus(1, 2), minus(1, 2), uplus(4), uminus(4), ctranspose(1i) * 1i), "
       "horzcat(mtimes(2, 3), mpower(2, 3), mldivide(2, 3), mrdivide(3, 4), transpose(1i) * 1i))",
       numbers({{3, -1, 4, -4, 1}, {6, 8, 1.5, 0.75, -1}})},
  });
}

BOOST_AUTO_TEST_CASE(queries) {
  const std::string setup = "A = opMatrix([1 2 3; 4 5 6]); ";
  check_meanings({
      {setup + "[size(A), size(A, 2), length(A), ndims(A), isempty(A), isscalar(A), isreal(A)]",
       numbers({{2, 3, 3, 3, 2, 0, 0, 1}})},
      {setup + "[diag(A)', sum(A), sum(A, 2)', sum([1 2])]", numbers({{1, 5, 5, 7, 9, 6, 15, 3}})},
      {setup + "opDiag(double(A)) * opOnes(size(full(A), 2) * 2, 1)",
       numbers({{1}, {4}, {2}, {5}, {3}, {6}})},
      {setup + "[size(drandn(A)), size(rrandn(A)), isreal(drandn(1i * A))]",
       numbers({{3, 1, 2, 1, 0}})},
      {"diag([1 2]) / normest(2 * opDCT(9))", numbers({{0.5, 0}, {0, 1}})},
      {"D = opDiag(-4:90); [eigs(D, 2), eigs(D, 2, 'sa'), eigs(D, 2, 7.1), svds(D, 2)]",
       numbers({{90, -4, 7, 90}, {89, -3, 8, 89}})},
      {"imag(eigs([0 -2; 2 0]))", numbers({{2}, {-2}})},
  });
}

BOOST_AUTO_TEST_CASE(solvers_by_name) {
  for (const std::string name :
       {"lsqr", "lsmr", "pcg", "minres", "symmlq", "bicg", "bicgstab", "cgs", "qmr", "gmres"}) {
    // With the two Cholesky factors as the preconditioner, one step is enough.
    const std::string start =
        "L = [2 0; 1 1]; " + name + "(L * L', [8; 6]" + (name == "gmres" ? ", 1" : "");
    const std::string factors = name.starts_with("ls") ? "2, L" : "1, L, L'";
    check_meanings({{start + ")", column({1, 2})},
                    {fmt::format("{}, 1e-10, {})", start, factors), column({1, 2})}},
                   1e-7);
  }
}

BOOST_AUTO_TEST_CASE(volumes_and_shapes) {
  // Entry (i, j, k), counted from 0, holds i + 2j + 6k.
  const Array volume = Array(Vector<float>::LinSpaced(24, 0, 23)).reshaped({2, 3, 4});
  const auto value_of = [&](const std::string& program) {
    return dense<Complex>(spot::parse(program, {.names = {{"v", volume}}}));
  };
  const Meanings cases{
      {"[size(v), size(v, 3), ndims(v), length(v), numel(v)]", numbers({{2, 3, 4, 4, 3, 4, 24}})},
      {"v(:, [3 1], end)", numbers({{22, 18}, {23, 19}})},
      {"w = 1 - 2 * conj(v .^ 2) / sum(v(:)) * 138; w(2, 1:2, 1)", numbers({{0, -8}})},
      {"w = opDiff(size(v), 3, 'valid') * v; [size(w), w(1, 1, 1)]", numbers({{2, 3, 3, 6}})},
      {"opPermuteAxes([2 3]) * v(:, :, 1)", numbers({{0, 1}, {2, 3}, {4, 5}})},
      {"w = opDiag(v) * v; w(2, 3, 4)", numbers({{529}})},
      {"w = opConvolution([2 2 2], v, 'same') * [1 0 0 0 0 0 0 0]'; w(:)'",
       numbers({{15, 0, 17, 0, 21, 0, 23, 0}})},
      {"opConvolution([1 3], [1 10 100], [], 'reflect', 2)",
       numbers({{110, 1, 0}, {100, 10, 1}, {0, 100, 11}})},
      {"opDCTN([2 3], 2)", kronecker(dct_matrix(3), identity(2, 2))},
      {"opDFTN(3, 'both')", times(dft_matrix(3, true), selection(3, {1, 2, 0}))},
      {"opWithShapes(opEye(4), [2 2], [1 4]) * [1 3; 2 4]", numbers({{1, 2, 3, 4}})},
  };
  for (const auto& [program, expected] : cases) {
    BOOST_TEST_CONTEXT(program) { BOOST_TEST(close(value_of(program), expected)); }
  }
  CHECK_REFUSES(value_of("opRestriction([], 1)"), "the shape has no axis");
  CHECK_REFUSES(value_of("v"), "expected an operator or a matrix, got a 2 x 3 x 4 array");
  CHECK_REFUSES(value_of("v'"), "has no transpose");
  CHECK_REFUSES(value_of("v(1, 2)"), "takes 1 or 3 subscripts");
  CHECK_REFUSES(value_of("v + [1 2]"), "not with a 1 x 2 array");
  CHECK_REFUSES(value_of("opDCTN([2 3], 0)"), "the axis 0 is outside 1 to 2");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
