#include <sparsop/solvers/engine/descent.hpp>
#include <sparsop/solvers/methods/methods.hpp>
#include <sparsop/solvers/methods/pareto/root_finding.hpp>
#include <sparsop/solvers/methods/pareto/spgl1.hpp>

namespace sparsop::detail {
namespace {

/// Spectral projected gradients (Birgin, Martinez and Raydan, 2000). A step takes two products, or
/// more in a curvilinear search.
class Spg final : public LassoMethod {
 public:
  Spg(Search& search, Index memory, LineSearch line_search)
      : path_(search, search.origin()),
        line_search_(line_search),
        length_(path_.first_length()),
        recent_(memory) {
    recent_.push(misfit(now().residual_norm));
  }

  const Iterate& now() const override { return path_.now(); }

  void restart_at(const WorkVector& x) override {
    path_.jump_to(x);
    recent_.restart(0);
    recent_.push(misfit(now().residual_norm));
  }

  bool step(double tau) override {
    constexpr int most_retries = 10;
    if (!path_.try_projected(length_, tau)) return false;
    if (line_search_ == LineSearch::curvilinear) {
      for (int retry = 1; retry <= most_retries && !descends_enough(); ++retry) {
        if (!path_.try_projected(std::ldexp(length_, -retry), tau)) return false;
      }
    }
    path_.accept(descends_enough() ? 1 : path_.best_share());
    recent_.push(misfit(now().residual_norm));
    length_ = path_.spectral_length(length_);
    return true;
  }

 private:
  bool descends_enough() const { return path_.descends_below(recent_.worst()); }

  Descent path_;
  LineSearch line_search_;
  double length_;
  RecentValues recent_;
};

template <class Own>
void declare_spg(ParameterTable& table, Own& own) {
  declare_newton(table, own.newton);
  table.add("memory", own.memory, {1, 500}, "objective values that the line search keeps");
  table.add_choice("line_search", own.line_search, {"backtracking", "curvilinear"},
                   "where a shorter step is sought");
}

template <class Own>
void run_spg(Search& search, const Own& own) {
  Spg lasso(search, own.memory, own.line_search);
  find_root(search, lasso, own.newton);
}

}  // namespace

Method spgl1_method() {
  return make_method<Spgl1Parameters>(
      {"spgl1", "Pareto root finding over spectral projected gradients", {"sigma", "tau"}},
      declare_spg, run_spg);
}

Method spg_tight_method() {
  return make_method<SpgTightParameters>(
      {"spg-tight", "spgl1 with each subproblem solved tightly", {"sigma", "tau"}}, declare_spg,
      run_spg);
}

}  // namespace sparsop::detail
