// Spot's constructors whose names or arguments differ from those in the table of operators.
#include <algorithm>
#include <bit>
#include <numbers>

#include <sparsop/operators/algebra/kron.hpp>
#include <sparsop/operators/filters/convolution.hpp>
#include <sparsop/operators/matrices/ensembles.hpp>
#include <sparsop/operators/transforms/dct.hpp>
#include <sparsop/operators/transforms/dft.hpp>
#include <sparsop/operators/transforms/real_dft.hpp>
#include <sparsop/spot/table_functions.hpp>

namespace sparsop::spot::detail {
namespace {

/// Arguments `first` and `first + 1`.
Shape two_sides(const Call& call, std::size_t first = 0) {
  return {call.integer(first), call.integer(first + 1)};
}

/// (m, n=m)
Shape square_by_default(const Call& call) {
  return {call.integer(0), call.integer_or(1, call.integer(0))};
}

/// Takes (), (n), (m, n) or ([m n]). A negative size counts as 0, as in MATLAB.
Value build_constant(const Call& call) {
  const auto make = [&](Index rows, Index cols) {
    return from_table(call,
                      {{"rows", std::max<Index>(rows, 0)}, {"cols", std::max<Index>(cols, 0)}});
  };
  if (call.arguments().size() == 1 && call.numbers(0).size() == 2) {
    const Vector<double> sizes = call[0].numbers().vector();
    return make(whole_number(call.what(0), sizes[0]), whole_number(call.what(0), sizes[1]));
  }
  const Index rows = call.integer_or(0, 1);
  return make(rows, call.integer_or(1, rows));
}

Value build_dirac(const Call& call) { return from_table(call, {{"rows", call.integer_or(0, 1)}}); }

Value build_empty(const Call& call) {
  const Index rows = call.integer(0);
  const Index cols = call.integer(1);
  require(rows == 0 || cols == 0, "opEmpty: a {} x {} operator is not empty", rows, cols);
  return from_table(call, {{"rows", rows}, {"cols", cols}});
}

Value build_mask(const Call& call) {
  if (call.arguments().size() > 1) return from_table(call, {{"n", call.integers(0)}});
  require(call[0].is_numeric() && call.numbers(0).is_mask(),
          "opMask: a lone argument must be a mask of true and false");
  const Value& kept = call[0];
  const Index n = kept.numbers().size();
  const bool is_vector = kept.rows() == n || (kept.cols() == n && kept.shape().size() == 2);
  return from_table(call, {{"n", is_vector ? Shape{n} : kept.shape()},
                           {"kept", kept.indices("opMask: index", n)}});
}

Value build_extend(const Call& call) {
  return from_table(call, {{"shape", two_sides(call)}, {"new_shape", two_sides(call, 2)}});
}

Value build_window(const Call& call) {
  if (call.arguments().size() > 1) return from_table(call, {});
  return factory::operator_entry("diag").build({{"entries", call.numbers(0)}});
}

/// Spot gives a circulant by its first row.
Value build_circulant(const Call& call) {
  const Array& row = call.numbers(0);
  require(row.size() > 0 && (row.rows() == 1 || row.cols() == 1),
          "opToeplitz: the first row must be a vector");
  const Array column = row.visit([](auto entries) {
    std::reverse(entries.data() + 1, entries.data() + entries.size());
    return Array::owning(std::move(entries));
  });
  return factory::operator_entry("circulant")
      .build({{"column", column}, {"normalized", call.flag(1)}});
}

/// The conjugate of a first row or column, but for the diagonal entry.
Array mirrored_edge(const Array& edge) {
  return edge.visit([](auto entries) {
    for (Index i = 1; i < entries.size(); ++i) entries(i) = Eigen::numext::conj(entries(i));
    return Array::owning(std::move(entries));
  });
}

Value build_toeplitz(const Call& call) {
  const std::size_t count = call.arguments().size();
  if (count == 1 || (count == 2 && call.numbers(1).size() == 1)) return build_circulant(call);
  return from_table(call,
                    {{"column", call.has(0) ? call.numbers(0) : mirrored_edge(call.numbers(1))},
                     {"row", call.has(1) ? call.numbers(1) : mirrored_edge(call.numbers(0))}});
}

Shape kernel_origin(const Call& call) {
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
  return from_table(call, {{"kernel", call.numbers(2)},
                           {"shape", two_sides(call)},
                           {"mode", static_cast<Index>(mode)},
                           {"origin", kernel_origin(call)}});
}

// The table has the transforms of an array, which print and complain as dctn and dftn. Spot's are
// those of a vector, and Kronecker products of two of them.

Value build_dct(const Call& call) { return dct(call.integer(0)); }

Value build_dct2(const Call& call) {
  const Shape shape = square_by_default(call);
  const Operator down_columns = dct(shape[0]);
  return kron({dct(shape[1]), down_columns});
}

Value build_dft(const Call& call) { return dft(call.integer(0), {.centered = call.flag(1)}); }

Value build_dft2(const Call& call) {
  const Shape shape = square_by_default(call);
  const DftOptions options{.centered = call.flag(2)};
  const Operator down_columns = dft(shape[0], options);
  return kron({dft(shape[1], options), down_columns});
}

Value build_real_dft(const Call& call) {
  return call[0].is_one_by_one() && !call.has(1) ? Value(real_dft(call.integer(0)))
                                                 : from_table(call, {});
}

/// The arguments from `first` on are the family, the taps, the levels, the redundancy and the
/// phase.
Value wavelet_of(const Shape& shape, const Call& call, std::size_t first) {
  factory::NamedArguments adapted{{"shape", shape}};
  if (call.choice<bool>(first, {{"daubechies", false}, {"haar", true}})) adapted["taps"] = Index{2};
  if (call.has(first + 4)) {
    const std::string& phase = call[first + 4].text(call.what(first + 4));
    require(phase == sparsop::detail::lower_case(phase),
            "as in Spot, the phase must be in lower case, not '{}'", phase);
  }
  return from_table(call, std::move(adapted));
}

Value build_wavelet(const Call& call) { return wavelet_of({call.integer(0)}, call, 1); }
Value build_wavelet2(const Call& call) { return wavelet_of(two_sides(call), call, 2); }
Value build_waveletn(const Call& call) { return wavelet_of(call.integers(0), call, 1); }

Value haar_of(const Shape& shape, const Call& call) {
  const Index levels = table_arguments(call, {{"shape", shape}}).integer("levels");
  const Index size = sparsop::detail::checked_size("opHaar", shape);
  require(levels <= std::countr_zero(static_cast<std::size_t>(size)),
          "{} levels of Haar's transform need a multiple of 2^{} samples, not {}; opWavelet pads",
          levels, levels, size);
  return from_table(call, {{"shape", shape}});
}

Value build_haar(const Call& call) { return haar_of({call.integer(0)}, call); }
Value build_haar2(const Call& call) { return haar_of(square_by_default(call), call); }

Value build_curvelet(const Call& call) {
  call.choice<bool>(4, {{"wrap", true}});
  return from_table(call, {{"shape", two_sides(call)}});
}

Value build_radon(const Call& call) {
  const Vector<double> radians = call.reals(2) * (std::numbers::pi / 180);
  return from_table(call, {{"shape", two_sides(call)}, {"angles", Array(radians)}});
}

/// Modes 1 and 3 are implicit, 2 and 3 have unit columns, and 4 and 5 have orthonormal rows.
template <Index LastMode>
Value build_ensemble(const Call& call) {
  // Both forms are the same matrix, and a stored one is far quicker.
  constexpr double most_stored_entries = 0x1p27;
  const Shape size = square_by_default(call);
  const bool is_huge =
      static_cast<double>(size[0]) * static_cast<double>(size[1]) > most_stored_entries;
  const Index mode = call.integer_or(2, is_huge ? 1 : 0);
  require(mode >= 0 && mode <= LastMode, "{} must be a mode from 0 to {}, got {}", call.what(2),
          LastMode, mode);
  return from_table(call, {{"rows", size[0]},
                           {"cols", size[1]},
                           {"normalization", mode / 2},
                           {"implicit", mode == 1 || mode == 3}});
}

template <Distribution Diagonals>
Value build_random_toeplitz(const Call& call) {
  return from_table(
      call, {{"distribution", static_cast<Index>(Diagonals)},
             {"circular", call.choice<bool>(2, {{"toeplitz", false}, {"circular", true}})}});
}

Value build_block_op(const Call& call) {
  const Shape tile = two_sides(call, 3);
  return from_table(
      call, {{"shape", two_sides(call)},
             {"tile", tile},
             {"new_tile", Shape{call.integer_or(5, tile[0]), call.integer_or(6, tile[1])}}});
}

}  // namespace

std::vector<Constructor> spot_constructors() {
  using Words = std::vector<std::string>;
  const Words constant{"m=1", "n=m"};
  const Words ensemble{"m", "n=m", "mode"};
  const Words diagonals{"rows", "cols", "type='toeplitz'", "normalized"};
  const auto wavelet = [](Words sizes) {
    sizes.insert(sizes.end(), {"family='Daubechies'", "taps", "levels", "redundant", "phase"});
    return sizes;
  };
  Words wavelet_over_axes = wavelet({"shape"});
  wavelet_over_axes.emplace_back("axes");
  return {
      {"opEye", "eye", constant, 0, build_constant},
      {"opDirac", "eye", {"n=1"}, 0, build_dirac, "the identity"},
      {"opOnes", "ones", constant, 0, build_constant},
      {"opZeros", "zeros", constant, 0, build_constant},
      {"opEmpty", "zeros", {"m", "n"}, 2, build_empty, "no entries; m or n is 0"},
      {"opMask", "mask", {"[n,]", "kept"}, 1, build_mask},
      {"opExtend", "extension", {"p", "q", "P", "Q"}, 4, build_extend},
      {"opWindow", "window", {"n", "family", "alpha"}, 1, build_window},
      {"opToeplitz",
       "toeplitz",
       {"[c,]", "r", "normalized"},
       1,
       build_toeplitz,
       "circulant or Toeplitz"},
      {"opConvolve",
       "convolution",
       {"m", "n", "K", "offset=[1 1]", "mode='regular'"},
       3,
       build_convolve},
      {"opDiff", "difference"},
      {"opDCT", "dct", {"n"}, 1, build_dct},
      {"opDCT2", "dct", {"m", "n=m"}, 1, build_dct2},
      {"opDCTN", "dct"},
      {"opDFT", "dft", {"n", "centered"}, 1, build_dft},
      {"opDFT2", "dft", {"m", "n=m", "centered"}, 1, build_dft2},
      {"opDFTN", "dft"},
      {"opRealDFT", "real_dft", {"shape", "axes"}, 1, build_real_dft},
      {"opPackedDFT", "packed_dft"},
      {"opWavelet", "wavelet", wavelet({"n"}), 1, build_wavelet},
      {"opWavelet2", "wavelet", wavelet({"m", "n"}), 2, build_wavelet2},
      {"opWaveletN", "wavelet", wavelet_over_axes, 1, build_waveletn},
      {"opHaar", "haar", {"n", "levels", "redundant"}, 1, build_haar},
      {"opHaar2", "haar", {"m", "n=m", "levels", "redundant"}, 1, build_haar2},
      {"opCurvelet", "curvelet", {"m", "n", "scales", "angles", "type='WRAP'"}, 2, build_curvelet},
      {"opRadon", "radon", {"m", "n", "degrees", "detectors", "spacing"}, 3, build_radon},
      {"opGaussian", "gaussian", ensemble, 1, build_ensemble<5>},
      {"opBernoulli", "bernoulli", ensemble, 1, build_ensemble<3>},
      {"opBinary", "binary", ensemble, 1, build_ensemble<1>},
      {"opToepGauss", "random_toeplitz", diagonals, 2,
       build_random_toeplitz<Distribution::gaussian>, "normal diagonals"},
      {"opToepSign", "random_toeplitz", diagonals, 2,
       build_random_toeplitz<Distribution::bernoulli>, "diagonals -1 or 1"},
      {"opLU", "lu", {"M"}, 1},
      {"opQR", "qr", {"M"}, 1},
      {"opChol", "cholesky", {"M"}, 1},
      {"opLDL", "ldl", {"M"}, 1},
      {"opiLU", "incomplete_lu"},
      {"opiChol", "incomplete_cholesky"},
      {"opBlockOp", "tilewise", {"m", "n", "A", "r", "c", "r2=r", "c2=c"}, 5, build_block_op},
  };
}

}  // namespace sparsop::spot::detail
