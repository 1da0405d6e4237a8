// Elementary operators and filters.
#include <algorithm>
#include <array>

#include <sparsop/operators/operators.hpp>
#include <sparsop/spot/functions.hpp>

namespace sparsop::spot::detail {
namespace {

/// Takes (), (n), (m, n) or ([m n]). A negative size counts as 0, as in MATLAB.
template <class Constant>
Value build_constant(const Call& call) {
  const auto make = [](Index rows, Index cols) {
    return Constant(std::max<Index>(rows, 0), std::max<Index>(cols, 0));
  };
  if (call.arguments().size() == 1 && call.numbers(0).size() == 2) {
    const Vector<double> sizes = call[0].numbers().vector();
    return make(whole_number(call.what(0), sizes[0]), whole_number(call.what(0), sizes[1]));
  }
  const Index rows = call.integer_or(0, 1);
  return make(rows, call.integer_or(1, rows));
}

Value build_dirac(const Call& call) { return eye(call.integer_or(0, 1)); }

Value build_empty(const Call& call) {
  const Index rows = call.integer(0);
  const Index cols = call.integer(1);
  require(rows == 0 || cols == 0, "opEmpty: a {} x {} operator is not empty", rows, cols);
  return zeros(rows, cols);
}

Value build_matrix(const Call& call) {
  const auto labelled = [&](const auto& entries) {
    return call.has(1) ? Value(entries, call[1].text(call.what(1))).to_operator() : call.op(0);
  };
  const SparseArray* sparse = call[0].sparse();
  return sparse != nullptr ? labelled(*sparse) : labelled(call.numbers(0));
}

Value build_diag(const Call& call) {
  return call.numbers(0).visit([](const auto& d) { return Operator(diag(d)); });
}

Value build_restriction(const Call& call) {
  const Index n = call.integer(0);
  require(n >= 0, "opRestriction: the length {} is negative", n);
  return restriction(n, call[1].indices("opRestriction: index", n));
}

Value build_heaviside(const Call& call) {
  return heaviside(call.integer(0), {.normalized = call.flag(1)});
}

Value build_mask(const Call& call) {
  if (call.arguments().size() == 1) {
    require(call[0].is_numeric() && call.numbers(0).is_mask(),
            "opMask: a lone argument must be a mask of true and false");
    const Index n = call.numbers(0).size();
    return mask(n, call[0].indices("opMask: index", n));
  }
  const Index n = call.integer(0);
  require(n >= 0, "opMask: the length {} is negative", n);
  return mask(n, call[1].indices("opMask: index", n));
}

Value build_permutation(const Call& call) {
  return permutation(call[0].indices("opPermutation: index", call.numbers(0).size()));
}

Value build_extend(const Call& call) {
  return extension({call.integer(0), call.integer(1)}, {call.integer(2), call.integer(3)});
}

Value build_pad(const Call& call) {
  const auto mode = call.choice<PadMode>(3, {{"zero", PadMode::zero},
                                             {"symmetric", PadMode::symmetric},
                                             {"reflect", PadMode::reflect},
                                             {"periodic", PadMode::periodic},
                                             {"edge", PadMode::edge}});
  return padn(call.integers(0), call.integers(1), call.integers(call.has(2) ? 2 : 1), mode);
}

Value build_real_part(const Call& call) { return real_part(call.integer(0)); }

Value build_window(const Call& call) {
  if (call.arguments().size() == 1) return build_diag(call);
  return window(call.integer(0), call[1].text(call.what(1)), call.maybe_real(2));
}

/// Spot gives a circulant by its first row.
Value build_circulant(const Call& call) {
  const Array& row = call.numbers(0);
  require(row.size() > 0 && (row.rows() == 1 || row.cols() == 1),
          "opToeplitz: the first row must be a vector");
  return row.visit([&](auto column) {
    std::reverse(column.data() + 1, column.data() + column.size());
    return Value(sparsop::detail::circulant_of(column, {.normalized = call.flag(1)}));
  });
}

/// The conjugate of an edge, but for the diagonal entry.
Array mirrored_edge(const Array& edge) {
  return edge.visit([](auto entries) {
    for (Index i = 1; i < entries.size(); ++i) entries(i) = Eigen::numext::conj(entries(i));
    return Array(entries);
  });
}

Value build_toeplitz(const Call& call) {
  const std::size_t count = call.arguments().size();
  if (count == 1 || (count == 2 && call.numbers(1).size() == 1)) return build_circulant(call);
  return sparsop::detail::toeplitz_of(
      call.has(0) ? call.numbers(0) : mirrored_edge(call.numbers(1)),
      call.has(1) ? call.numbers(1) : mirrored_edge(call.numbers(0)), {.normalized = call.flag(2)});
}

std::array<Index, 2> kernel_origin(const Call& call) {
  if (!call.has(3)) return {0, 0};
  const std::vector<Index> offset = call.integers(3);
  if (offset.size() == 2) return {offset[0] - 1, offset[1] - 1};
  if (offset.size() == 1 && call.integer(1) == 1 && call[2].cols() == 1) return {offset[0] - 1, 0};
  require(offset.size() == 1 && call.integer(0) == 1 && call[2].rows() == 1,
          "opConvolve: the offset must be two numbers, or one for a vector with a kernel that lies "
          "the same way");
  return {0, offset[0] - 1};
}

Value build_convolve(const Call& call) {
  using enum ConvolutionMode;
  const auto mode = call.choice<ConvolutionMode>(4, {{"regular", full},
                                                     {"default", full},
                                                     {"", full},
                                                     {"truncated", truncated},
                                                     {"cyclic", cyclic},
                                                     {"valid", valid}});
  const Array& kernel = call.numbers(2);
  return sparsop::detail::convolution_of({call.integer(0), call.integer(1)}, kernel,
                                         {mode, kernel_origin(call)});
}

Boundary boundary_of(const Call& call, std::size_t i) {
  return call.choice<Boundary>(
      i, {{"zero", Boundary::zero}, {"valid", Boundary::valid}, {"periodic", Boundary::periodic}});
}

DifferenceOptions difference_options(const Call& call, std::size_t first) {
  using enum DifferenceScheme;
  return {boundary_of(call, first),
          call.choice<DifferenceScheme>(
              first + 1, {{"forward", forward}, {"backward", backward}, {"centered", centered}})};
}

Value build_diff(const Call& call) {
  return difference(call.integers(0), call.axis(1, call.integers(0)), difference_options(call, 2));
}

Value build_gradient(const Call& call) {
  return gradient(call.integers(0), difference_options(call, 1));
}

Value build_laplacian(const Call& call) {
  return laplacian(call.integers(0), boundary_of(call, 1));
}

}  // namespace

std::vector<Function> leaf_functions() {
  return {
      {{"opEye", "opEye(m=1, n=m)", "ones on the diagonal"}, 0, 2, build_constant<Eye>},
      {{"opOnes", "opOnes(m=1, n=m)", "every entry 1"}, 0, 2, build_constant<Ones>},
      {{"opZeros", "opZeros(m=1, n=m)", "every entry 0"}, 0, 2, build_constant<Zeros>},
      {{"opDirac", "opDirac(n=1)", "the identity"}, 0, 1, build_dirac},
      {{"opEmpty", "opEmpty(m, n)", "no entries; m or n is 0"}, 2, 2, build_empty},
      {{"opMatrix", "opMatrix(M, label)", "an explicit matrix"}, 1, 2, build_matrix},
      {{"opDiag", "opDiag(d)", "a diagonal"}, 1, 1, build_diag},
      {{"opRestriction", "opRestriction(n, idx)", "keeps chosen entries"}, 2, 2, build_restriction},
      {{"opHeaviside", "opHeaviside(n, normalized=false)", "running sum"}, 1, 2, build_heaviside},
      {{"opMask", "opMask([n,] idx)", "zeroes all but chosen entries"}, 1, 2, build_mask},
      {{"opPermutation", "opPermutation(p)", "reorders: y = x(p)"}, 1, 1, build_permutation},
      {{"opExtend", "opExtend(p, q, P, Q)", "symmetric extension"}, 4, 4, build_extend},
      {{"opPad", "opPad(shape, before, after=before, mode='zero')", "pads or crops"},
       2,
       4,
       build_pad},
      {{"opRealPart", "opRealPart(n)", "the real part of a vector"}, 1, 1, build_real_part},
      {{"opWindow", "opWindow(n, family, alpha)", "a taper"}, 1, 3, build_window},
      {{"opToeplitz", "opToeplitz([c,] r, normalized=false)", "circulant or Toeplitz"},
       1,
       3,
       build_toeplitz},
      {{"opConvolve", "opConvolve(m, n, K, offset=[1 1], mode='regular')", "convolution"},
       3,
       5,
       build_convolve},
      {{"opDiff", "opDiff(shape, dim=1, boundary='zero', scheme='forward')", "differences"},
       1,
       4,
       build_diff},
      {{"opGradient", "opGradient(shape, boundary='zero', scheme='forward')", "gradient"},
       1,
       3,
       build_gradient},
      {{"opLaplacian", "opLaplacian(shape, boundary='zero')", "Laplacian"}, 1, 2, build_laplacian},
  };
}

}  // namespace sparsop::spot::detail
