#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <sparsop/operators/interface/leaf.hpp>

namespace sparsop {

struct CurveletOptions {
  /// The number of scales, the coarsest included. By default ceil(log2(shorter side)) - 3, and at
  /// least 1.
  std::optional<Index> scales{};
  /// The number of angles at scale 1: a multiple of 4, and at least 8. It doubles at scales 2, 4,
  /// 6, ...
  Index angles = 16;
};

/// The coefficients of one scale and angle: a small image, whose entry (p, q) belongs to the
/// curvelet centred at the fractions p / rows and q / cols of the picture's height and width.
struct CurveletBand {
  /// The position of the band's first entry among all the coefficients.
  Index offset = 0;
  Index rows = 0;
  Index cols = 0;
  /// The direction in which the curvelets oscillate, across their ridge: in radians, from the axis
  /// of the row index towards that of the column index. It is 0 for the coarsest scale, which has
  /// none.
  double direction = 0;
};

/// The real curvelet transform of a rows x cols image, by wrapping (Candes, Demanet, Donoho and
/// Ying, 2006). A tight frame, C'C = I, with about 7.5 coefficients for a pixel. O(n log n).
///
/// Scale 0 is the coarsest and has one band. At the others, of an even number of angles, band l in
/// the first half holds the cosine-like curvelets of a direction, and band l in the second half the
/// sine-like ones.
class Curvelet : public detail::TestedLeaf<Curvelet> {
 public:
  static constexpr bool real_kernels = true;

  Curvelet(Index rows, Index cols, const CurveletOptions& options = {});

  Index rows() const;
  Index cols() const;
  Space domain() const;
  std::string name() const;
  static Structure structure() { return {.column_gram = 1, .norm_bound = 1}; }

  Index scales() const;
  Index angles(Index scale) const;
  const CurveletBand& band(Index scale, Index angle) const;

  /// A band of a vector of coefficients, as a matrix that shares its storage.
  template <class Coefficients>
  auto coefficients(Coefficients& all, Index scale, Index angle) const {
    require(all.size() == rows(), "{} has {} coefficients, not {}", name(), rows(), all.size());
    const CurveletBand& chosen = band(scale, angle);
    static_assert(Coefficients::InnerStrideAtCompileTime == 1, "the vector must be contiguous");
    using Entry = std::remove_pointer_t<decltype(all.data())>;
    return Block<Entry>{all.data() + chosen.offset, chosen.rows, chosen.cols, chosen.rows}.matrix();
  }

  template <class T>
  void multiply(In<T> x, Out<T> y) const;
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const;

 private:
  struct Plan;
  std::shared_ptr<const Plan> plan_;
};

inline Curvelet curvelet(Index rows, Index cols, const CurveletOptions& options = {}) {
  return {rows, cols, options};
}

SPARSOP_COMPILED_MODEL(Curvelet);

}  // namespace sparsop
