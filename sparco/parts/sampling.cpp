#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include <sparsop/base/shape.hpp>
#include <sparsop/operators/transforms/dft.hpp>
#include <sparsop/sparco/parts/pictures.hpp>
#include <sparsop/sparco/parts/sampling.hpp>
#include <sparsop/sparco/parts/signals.hpp>

namespace sparsop::sparco::detail {
namespace {

using sparsop::detail::wrapped;

std::vector<Index> marked_positions(const std::vector<bool>& marks) {
  return IndexList(marks).indices();
}

/// Summed in order, so that no vector width changes a digit.
double expected_count(const Matrix<double>& chance) {
  return std::accumulate(chance.data(), chance.data() + chance.size(), 0.0);
}

/// 1 near the centre and (1 - radius)^5 + c beyond, with c bisected until 33% are expected.
Matrix<double> sampling_chance(Index n) {
  const auto with_floor = [n](double floor) {
    return paint(n, n, [&](Index i, Index j) {
      const double x = grid_point(-1, 1, n, i);
      const double y = grid_point(-1, 1, n, j);
      const double radius = std::sqrt(((x * x) + (y * y)) / 2);
      return radius < 0.1 ? 1 : std::min(1.0, std::pow(1 - radius, 5) + floor);
    });
  };
  const double wanted = std::floor(0.33 * static_cast<double>(n * n));
  for (double low = 0, high = 1;;) {
    const double middle = (low + high) / 2;
    Matrix<double> chance = with_floor(middle);
    const double count = std::floor(expected_count(chance));
    if (count == wanted || middle == low || middle == high) return chance;
    (count > wanted ? high : low) = middle;
  }
}

std::vector<Index> draw_mask(const Matrix<double>& chance, Twister& twister) {
  const double expected = expected_count(chance);
  while (true) {
    std::vector<Index> kept;
    for (Index i = 0; i < chance.size(); ++i) {
      if (twister.uniform() < chance(i)) kept.push_back(i);
    }
    if (std::abs(static_cast<double>(kept.size()) - expected) <= 60) return kept;
  }
}

struct EdgePoint {
  Index side = 0;
  Index row = 0;
  Index col = 0;
};

EdgePoint point_on_edge(Index n, Random& random) {
  const Index side = random.below(4);
  const Index along = std::lround(static_cast<double>(n - 1) * random.uniform());
  const Index across = side % 2 == 0 ? 0 : n - 1;
  return side < 2 ? EdgePoint{side, along, across} : EdgePoint{side, across, along};
}

}  // namespace

std::vector<Index> radial_lines(Index n, Index lines) {
  std::vector<bool> marks(sparsop::detail::checked_product("the picture", n, n));
  const Index reach = (n - 1) / 2;
  for (Index q = 0; q < lines; ++q) {
    const double angle = std::numbers::pi * static_cast<double>(q) / static_cast<double>(lines);
    const bool is_shallow = std::abs(std::cos(angle)) > std::abs(std::sin(angle));
    const double slope = is_shallow ? std::tan(angle) : 1 / std::tan(angle);
    for (Index t = -reach; t <= reach; ++t) {
      const Index off_axis = std::lround(static_cast<double>(t) * slope);
      const Index u = is_shallow ? off_axis : t;
      const Index v = is_shallow ? t : off_axis;
      if (u < 0 || (u == 0 && v <= 0)) marks[wrapped(u, n) + (n * wrapped(v, n))] = true;
    }
  }
  return marked_positions(marks);
}

// Draws ten masks, and keeps the one whose point spread function has the lowest side lobe.
std::vector<Index> variable_density(Index n, Twister twister) {
  const Matrix<double> chance = sampling_chance(n);
  const Operator fourier = dftn({n, n});
  std::vector<Index> best;
  double lowest_lobe = std::numeric_limits<double>::infinity();
  for (int candidate = 0; candidate < 10; ++candidate) {
    std::vector<Index> kept = draw_mask(chance, twister);
    Vector<Complex> spread = Vector<Complex>::Zero(n * n);
    for (const Index i : kept) spread[i] = 1 / chance(i);
    fourier.apply_adjoint(spread, spread);
    spread[0] = 0;
    const double lobe = Space(n * n).max_norm(spread);
    if (lobe >= lowest_lobe) continue;
    lowest_lobe = lobe;
    best = std::move(kept);
  }
  return best;
}

std::vector<Index> unscratched(Index n, Random& random) {
  std::vector<bool> is_whole(sparsop::detail::checked_product("the picture", n, n), true);
  for (Index scratches = 0; scratches < (n + 1) / 2;) {
    const EdgePoint from = point_on_edge(n, random);
    const EdgePoint to = point_on_edge(n, random);
    if (from.side == to.side) continue;
    ++scratches;
    const Index steps = std::max(std::abs(to.row - from.row), std::abs(to.col - from.col));
    for (Index step = 0; step <= steps; ++step) {
      const double share = grid_point(0, 1, steps + 1, step);
      const auto between = [&](Index a, Index b) {
        return std::lround(((1 - share) * static_cast<double>(a)) +
                           (share * static_cast<double>(b)));
      };
      is_whole[between(from.row, to.row) + (n * between(from.col, to.col))] = false;
    }
  }
  return marked_positions(is_whole);
}

std::vector<Index> sorted_positions(Index n, Index k, Random& random) {
  std::vector<Index> chosen = random.positions(n, k);
  std::ranges::sort(chosen);
  return chosen;
}

}  // namespace sparsop::sparco::detail
