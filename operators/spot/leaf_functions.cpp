#include <algorithm>
#include <array>

#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/leaves/dct.hpp>
#include <sparsop/operators/leaves/dft.hpp>
#include <sparsop/operators/leaves/diagonal.hpp>
#include <sparsop/operators/leaves/gaussian.hpp>
#include <sparsop/operators/leaves/heaviside.hpp>
#include <sparsop/operators/leaves/restriction.hpp>
#include <sparsop/operators/spot/functions.hpp>

namespace sparsop::spot::detail {
namespace {

/// Takes (), (n), (m, n) or ([m n]). A negative size counts as 0, as in MATLAB.
template <class Constant>
Operator build_constant(const Call& call) {
  const auto make = [](Index rows, Index cols) {
    return Constant(std::max<Index>(rows, 0), std::max<Index>(cols, 0));
  };
  if (call.arguments().size() == 1 && call[0].numbers(call.what(0)).size() == 2) {
    const Vector<double> sizes = call[0].numbers().vector();
    return make(whole_number(call.what(0), sizes[0]), whole_number(call.what(0), sizes[1]));
  }
  const Index rows = call.integer_or(0, 1);
  return make(rows, call.integer_or(1, rows));
}

Operator build_dirac(const Call& call) { return eye(call.integer_or(0, 1)); }

Operator build_empty(const Call& call) {
  const Index rows = call.integer(0);
  const Index cols = call.integer(1);
  require(rows == 0 || cols == 0, "opEmpty: a {} x {} operator is not empty", rows, cols);
  return zeros(rows, cols);
}

Operator build_matrix(const Call& call) {
  const Array& entries = call[0].numbers(call.what(0));
  return call.has(1) ? Value(entries, call[1].text(call.what(1))).to_operator() : call.op(0);
}

Operator build_diag(const Call& call) {
  return call[0].numbers(call.what(0)).visit([](const auto& d) { return Operator(diag(d)); });
}

Operator build_restriction(const Call& call) {
  const Index n = call.integer(0);
  require(n >= 0, "opRestriction: the length {} is negative", n);
  return restriction(n, call[1].indices("opRestriction: index", n));
}

Operator build_heaviside(const Call& call) {
  return heaviside(call.integer(0), {.normalized = call.flag(1)});
}

Operator build_dct(const Call& call) { return dct(call.integer(0)); }

Operator build_dct2(const Call& call) {
  return dct2(call.integer(0), call.integer_or(1, call.integer(0)));
}

Operator build_dft(const Call& call) { return dft(call.integer(0), {.centered = call.flag(1)}); }

Operator build_dft2(const Call& call) {
  return dft2(call.integer(0), call.integer_or(1, call.integer(0)), {.centered = call.flag(2)});
}

Operator build_gaussian(const Call& call) {
  constexpr std::array by_mode{Normalization::none, Normalization::unit_columns,
                               Normalization::orthonormal_rows};
  const Index mode = call.integer_or(2, 0);
  require(mode == 0 || mode == 2 || mode == 4,
          "opGaussian: mode {} is not supported; use 0 (plain), 2 (unit columns) or 4 "
          "(orthonormal rows)",
          mode);
  return gaussian(call.integer(0), call.integer_or(1, call.integer(0)),
                  {.seed = call.next_seed(), .normalization = by_mode.at(mode / 2)});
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
      {{"opDCT", "opDCT(n)", "orthonormal DCT-II"}, 1, 1, build_dct},
      {{"opDCT2", "opDCT2(m, n=m)", "DCT of an image"}, 1, 2, build_dct2},
      {{"opDFT", "opDFT(n, centered=false)", "unitary DFT"}, 1, 2, build_dft},
      {{"opDFT2", "opDFT2(m, n=m, centered=false)", "DFT of an image"}, 1, 3, build_dft2},
      {{"opGaussian", "opGaussian(m, n=m, mode=0)", "normal entries"}, 1, 3, build_gaussian},
  };
}

}  // namespace sparsop::spot::detail
