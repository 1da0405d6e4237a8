// Matrices of low rank from some of their entries: the thesis's Table 7.12.
#include <array>
#include <cmath>

#include <sparsop/solvers/objective/gauges/nuclear_norm.hpp>
#include <sparsop/sparco/parts/ensembles.hpp>
#include <sparsop/sparco/parts/parts.hpp>

namespace sparsop::sparco::detail {
namespace {

struct Completion {
  Index n;
  Index rank;
  double observed;
  double noise;
};

/// The exact and the noisy problem of one number have the same matrix and entries.
Definition completion(int number, Completion row, bool is_noisy) {
  const auto build = [number](Inputs& inputs) {
    inputs.random = Random(inputs.seed, number);
    const Index n = inputs.parameters.integer("n", 2);
    const Index size = sparsop::detail::checked_product("the matrix", n, n);
    const Index rank = inputs.parameters.integer("rank", 1, n);
    const Operator left = normal_matrix(n, rank, inputs.random);
    const Vector<double> entries = flattened(left * normal_matrix(rank, n, inputs.random));
    const Index count =
        std::lround(inputs.parameters.number("observed", 0, 1) * static_cast<double>(size));
    require(count > 0, "observed leaves no entry of the matrix");
    Instance instance =
        with_noise(restriction(size, inputs.random.positions(size, count)), entries, inputs);
    instance.gauge = NuclearNorm(n, n);
    instance.layout = {n, n};
    return instance;
  };
  return {
      {.id = (is_noisy ? 1310 : 1300) + number,
       .name = fmt::format("nucnorm{}{:02}", is_noisy ? "n" : "", number),
       .title = fmt::format("{0} x {0} of rank {1}, from {2:g}%{3}", row.n, row.rank,
                            100 * row.observed, is_noisy ? ", with noise" : ""),
       .description = "A product of two thin Gaussian matrices, from entries chosen at random.",
       .parameters = and_noise({{"n", row.n, "rows, and columns"},
                                {"rank", row.rank, "the rank"},
                                {"observed", row.observed, "the share of entries that are seen"}},
                               is_noisy ? row.noise : 0, 1),
       .citations = {cite::thesis, cite::matrix_completion}},
      build};
}

}  // namespace

std::vector<Definition> completion_set() {
  constexpr std::array<Completion, 6> rows{{{10, 2, 0.8, 0.05},
                                            {50, 4, 0.6, 0.01},
                                            {100, 7, 0.5, 0.02},
                                            {100, 7, 0.3, 0.03},
                                            {200, 12, 0.2, 0.01},
                                            {200, 2, 0.2, 0.01}}};
  std::vector<Definition> all;
  for (int number = 1; const Completion& row : rows) {
    all.push_back(completion(number, row, false));
    all.push_back(completion(number++, row, true));
  }
  return all;
}

}  // namespace sparsop::sparco::detail
