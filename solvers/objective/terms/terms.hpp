// The terms of a sum. Each is a convex function of z = Kx - b whose least value is 0. Write {} for
// a K that is the identity, or for b = 0.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <sparsop/solvers/objective/terms/per_entry.hpp>
#include <sparsop/solvers/objective/terms/sum.hpp>

namespace sparsop::terms {

using Map = std::optional<Operator>;
using Offset = std::optional<Array>;

struct WeightOptions {
  /// At least 0.
  std::optional<PerEntry> weights{};
};

inline constexpr double default_delta = 1;

// Losses.

/// The sum of w |z|^2 / 2.
Sum least_squares(const Map& K = {}, const Offset& b = {}, const WeightOptions& options = {});
/// The sum of |z|^2 / 2 up to delta, and of delta (|z| - delta / 2) beyond.
Sum huber(const Map& K = {}, const Offset& b = {}, double delta = default_delta);
/// The sum of m - c + c log(c / m), for the means m = Kx + background and counts c >= 0.
Sum poisson(const Map& K, const Array& counts, const PerEntry& background = 0);
/// The sum of log(1 + exp(-label Kx)), for labels of 1 and -1.
Sum logistic(const Map& K, const Array& labels);

// Gauges. Each can also be bounded: `two_norm(A, b) <= sigma`.

/// The sum of w |z|.
Sum one_norm(const Map& K = {}, const Offset& b = {}, const WeightOptions& options = {});
Sum two_norm(const Map& K = {}, const Offset& b = {});
Sum max_norm(const Map& K = {}, const Offset& b = {});
/// The sum of the two-norms of groups, which the entries with equal labels form.
Sum group_norm(const std::vector<Index>& labels, const Map& K = {});
/// The sum of the singular values of Kx, as a matrix of this shape.
Sum nuclear_norm(const Shape& shape, const Map& K = {});
Sum gauge(const Gauge& k, const Map& K = {});

struct VariationTermOptions {
  /// As in VariationOptions.
  std::optional<Index> channel_axis{};
  /// If not, the differences along each axis have a length of their own.
  bool isotropic = true;
};

/// The sum over the pixels of the length of the gradient, given as `gradient({rows, cols})`.
Sum total_variation(const Operator& gradient, const VariationTermOptions& options = {});

// Constraints.

/// Kx is real, and lies between the bounds. An absent bound is infinite.
Sum box(const std::optional<PerEntry>& lower, const std::optional<PerEntry>& upper,
        const Map& K = {});
Sum nonnegative(const Map& K = {});
/// x is real, whatever the data.
Sum real();
Sum equals(const Map& K, const Offset& b);

/// A function g of your own. Each member gets an array in the shape of Kx.
struct Functions {
  /// g(z). A denoiser has none.
  std::function<double(const Array& z)> value{};
  /// The w that minimises |w - z|^2 / 2 + step g(w); or z, denoised for a noise of variance `step`.
  std::function<Array(const Array& z, double step)> prox{};
  /// g*(u), which may be infinite. Without it there is no certificate.
  std::function<double(const Array& u)> conjugate{};
};

Sum from_functions(Functions functions, const Map& K = {});

}  // namespace sparsop::terms
