#include <sparsop/base/random.hpp>
#include <sparsop/solvers/linear/dense/blas.hpp>
#include <sparsop/solvers/methods/active_set/column_basis.hpp>
#include <sparsop/solvers/methods/heuristic/boosting.hpp>
#include <sparsop/solvers/methods/methods.hpp>

namespace sparsop::detail {
namespace {

/// The weights of the measurement vectors in a trial, of unit length.
using Mixture = std::function<Vector<double>(Index trial)>;

template <Scalar T>
class Booster {
 public:
  Booster(Search& search, const BoostedParameters& own)
      : search_(search),
        zero_(own.zero),
        rows_(search.A.op().rows()),
        cols_(search.A.op().cols()),
        vectors_(search.A.vectors()),
        sparsity_(own.sparsity.value_or(std::max<Index>((rows_ - 1) / 2, 1))) {}

  void solve(Index trials, const Mixture& mixture) {
    search_.origin();
    std::vector<Index> smallest;
    for (Index trial = 0; trial < trials && !search_.run.ended(); ++trial) {
      const std::vector<Index> support = support_for(mixture(trial));
      if (support.empty()) continue;
      if (std::ssize(support) <= sparsity_ && fit_on(support)) {
        return search_.end_fitted("a small support fits every measurement vector");
      }
      if (smallest.empty() || support.size() < smallest.size()) smallest = support;
    }
    if (std::ssize(smallest) > sparsity_) fit_on(smallest);  // The best that there is to return.
    search_.test_feasibility();
    search_.run.end(Status::stalled,
                    fmt::format("no trial gave a support of at most {} that fits", sparsity_));
  }

 private:
  /// The support of the one-norm solution for a combination.
  std::vector<Index> support_for(const Vector<double>& weights) {
    Vector<T> mixed(rows_);
    Vector<T> factors(vectors_);
    std::copy_n(weights.data(), vectors_, factors.data());
    dense_product<T>(1, {search_.b.as<T>().data(), rows_, vectors_, rows_}, Use::plain,
                     block_of(factors), Use::plain, 0, writable_block(mixed));
    // A combination of unit length has a misfit of at most sigma.
    const SparseOptions problem{.sigma = search_.formulation.value,
                                .stop = {.tolerance = zero_ / 100}};
    const Answer answer = run_within(search_.run, "spgl1", {{mixed, Space(rows_)}}, problem);

    const Vector<double> moduli = moduli_of(answer.x);
    const double largest = answer.x.max_norm();
    std::vector<Index> support;
    for (Index j = 0; j < cols_; ++j) {
      if (moduli[j] > zero_ * largest) support.push_back(j);
    }
    return support;
  }

  /// Offers the least-squares solution on these columns, and returns whether it fits.
  bool fit_on(const std::vector<Index>& support) {
    ColumnBasis<T> columns(search_.run, rows_, cols_);
    for (const Index j : support) columns.add(j);
    WorkVector x = search_.zeros_like_x();
    double squared_residual = 0;
    for (Index j = 0; j < vectors_; ++j) {
      Vector<T> data = In<T>(search_.b.as<T>().data() + (j * rows_), rows_);
      columns.scatter(columns.solve(columns.split(data)), {x.as<T>().data() + (j * cols_), cols_});
      squared_residual += std::pow(dense_norm(data.data(), rows_), 2);
    }
    const PrimalMeasures measures{std::sqrt(squared_residual), search_.gauge.value(x)};
    search_.best.offer_primal(x, measures);
    return search_.best.fits(measures.residual_norm);
  }

  Search& search_;
  double zero_;
  Index rows_;
  Index cols_;
  Index vectors_;
  Index sparsity_;
};

void boost_over(Search& search, const BoostedParameters& own, Index trials,
                const Mixture& mixture) {
  search.b.is_complex() ? Booster<Complex>(search, own).solve(trials, mixture)
                        : Booster<double>(search, own).solve(trials, mixture);
}

void run_boosted(Search& search, const BoostedParameters& own) {
  const Index vectors = search.A.vectors();
  boost_over(search, own, vectors,
             [&](Index trial) { return Vector<double>::Unit(vectors, trial).eval(); });
}

void run_rembo(Search& search, const RemboParameters& own) {
  const Index vectors = search.A.vectors();
  Random random(own.seed);
  // The combinations of a single vector are all alike.
  boost_over(search, own.support, vectors == 1 ? 1 : own.trials,
             [&](Index /*trial*/) { return random.normal_vector(vectors).normalized(); });
}

void declare_boosted(ParameterTable& table, BoostedParameters& own) {
  table.add("sparsity", own.sparsity, Interval::at_least(1),
            "the largest support that counts as sparse; if unset, below half the rows");
  table.add("zero", own.zero, Interval::between(0, 1),
            "the share of the largest entry that counts as zero");
}

void declare_rembo(ParameterTable& table, RemboParameters& own) {
  table.add("trials", own.trials, Interval::at_least(1), "random combinations to try");
  table.add("seed", own.seed, Interval::at_least(0), "the seed of the combinations");
  declare_boosted(table, own.support);
}

}  // namespace

Method boosted_method() {
  return make_method({"boosted",
                      "a shared support, from each measurement vector in turn",
                      {"sigma"},
                      Scope::joint_heuristic},
                     declare_boosted, run_boosted);
}

Method rembo_method() {
  return make_method({"rembo",
                      "a shared support, from random combinations of the vectors",
                      {"sigma"},
                      Scope::joint_heuristic},
                     declare_rembo, run_rembo);
}

}  // namespace sparsop::detail
