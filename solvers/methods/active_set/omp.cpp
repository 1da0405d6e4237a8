#include <sparsop/solvers/methods/active_set/column_basis.hpp>
#include <sparsop/solvers/methods/active_set/omp.hpp>
#include <sparsop/solvers/methods/methods.hpp>

namespace sparsop::detail {
namespace {

/// The factor on each column's squared correlation.
template <Scalar T>
Vector<double> column_scores(Search& search, bool normalize) {
  WorkVector unit = search.zeros_like_x();
  WorkVector column = search.zeros_like_b();
  Vector<double> scores = Vector<double>::Ones(unit.size());
  for (Index j = 0; normalize && j < scores.size(); ++j) {
    unit.as<T>()[j] = 1;
    search.A.apply(unit, column);
    unit.as<T>()[j] = 0;
    const double squared = search.A.finite(column.squared_norm());
    scores[j] = squared > 0 ? 1 / squared : 0;
  }
  return scores;
}

/// Offers the shortest y whose correlations on the support are the signs of x (Fuchs, 2004).
template <Scalar T>
void offer_sign_dual(Search& search, const ColumnBasis<T>& columns, Iterate& now) {
  Vector<T> signs(columns.size());
  for (Index k = 0; k < signs.size(); ++k) {
    const T entry = now.x.as<T>()[columns.chosen()[k]];
    signs[k] = entry == T(0) ? entry : entry / std::abs(entry);
  }
  columns.expand(columns.solve_adjoint(signs), now.residual.as<T>());
  search.A.apply_adjoint(now.residual, now.negative_gradient);
  search.best.offer_dual(now.residual, search.gauge.polar(now.negative_gradient));
}

template <Scalar T>
void pursue(Search& search, const OmpParameters& own) {
  Iterate now = search.origin();
  Vector<double> scores = column_scores<T>(search, own.normalize);
  ColumnBasis<T> columns(search.run, search.b.size(), now.x.size());
  const auto is_done = [&] {
    return search.best.fits(now.residual_norm) || columns.size() == own.sparsity;
  };
  while (!is_done() && search.proceeds()) {
    Index best = 0;
    const auto match = [&](Index j) {
      return scores[j] * std::norm(now.negative_gradient.as<T>()[j]);
    };
    for (Index j = 1; j < scores.size(); ++j) best = match(j) > match(best) ? j : best;
    if (match(best) == 0 || !columns.add(best)) return search.give_up();
    scores[best] = 0;

    now.residual = search.b;
    columns.scatter(columns.solve(columns.split(now.residual.as<T>())), as_output(now.x.as<T>()));
    search.differentiate(now);
    search.offer(now);
    search.best.record_iteration();
  }
  if (search.run.ended()) return;
  offer_sign_dual(search, columns, now);
  if (columns.size() == own.sparsity)
    return search.end_converged("the support has the size asked for");
  search.end_fitted("the pursuit has reached sigma");
}

void run_omp(Search& search, const OmpParameters& own) {
  search.b.is_complex() ? pursue<Complex>(search, own) : pursue<double>(search, own);
}

void declare_omp(ParameterTable& table, OmpParameters& own) {
  table.add("sparsity", own.sparsity, Interval::at_least(1), "the most columns to choose");
  table.add("normalize", own.normalize, "whether columns are compared as if of unit length");
}

}  // namespace

Method omp_method() {
  return make_method({"omp", "orthogonal matching pursuit", {"sigma"}, Scope::heuristic},
                     declare_omp, run_omp);
}

}  // namespace sparsop::detail
