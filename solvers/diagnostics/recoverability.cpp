#include <sparsop/operators/interface/leaf.hpp>
#include <sparsop/operators/interface/together.hpp>
#include <sparsop/solvers/diagnostics/recoverability.hpp>
#include <sparsop/solvers/engine/catalogue.hpp>
#include <sparsop/solvers/linear/dense/blas.hpp>
#include <sparsop/solvers/methods/active_set/column_basis.hpp>
#include <sparsop/solvers/run/input_checks.hpp>

namespace sparsop {
namespace detail {
namespace {

// Every y with the right correlations on the support is y0 + w, for the shortest one y0 and a w
// orthogonal to the support's columns. Let P project on the span of y0 and all such w, and let
// M = P A on the other columns. Then basis pursuit with M z = y0 / |y0|^2 has the value
//
//     1 / min { max |A'y| off the support },
//
// and its dual vector is the best y.
template <Scalar Wide>
class SignTest {
 public:
  SignTest(Run& run, const Vector<Wide>& x0)
      : run_(run),
        x0_(x0),
        columns_(run, run.A.op().rows(), x0.size()),
        shortest_(run.A.op().rows()) {}

  void decide(Recoverability& answer, double tolerance) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    answer.correlation = infinity;
    std::vector<Wide> signs;
    for (Index j = 0; j < x0_.size(); ++j) {
      if (x0_[j] == Wide(0)) continue;
      signs.push_back(x0_[j] / std::abs(x0_[j]));
      if (columns_.add(j)) continue;
      answer.lowest_correlation = infinity;
      return conclude(answer, Recoverable::no, "the columns of the support are dependent");
    }
    columns_.expand(columns_.solve_adjoint(In<Wide>(signs.data(), std::ssize(signs))), shortest_);
    try_dual(shortest_, answer);
    if (answer.correlation >= 1 - tolerance) search(answer, tolerance);

    if (answer.correlation < 1 - tolerance) {
      conclude(answer, Recoverable::yes, "a dual vector stays below 1 off the support");
    } else if (answer.lowest_correlation >= 1 - (2 * tolerance)) {
      conclude(answer, Recoverable::no, "no dual vector stays below 1 off the support");
    }
    run_.end(Status::stalled, "the best dual vector is too near 1 to tell");
  }

  /// M and its adjoint.
  void multiply(bool adjoint, const Wide* in, Wide* out) const {
    const Operator& A = run_.A.op();
    Vector<Wide> x(A.cols());
    Vector<Wide> y(A.rows());
    Vector<Wide>& input = adjoint ? y : x;
    Vector<Wide>& output = adjoint ? x : y;
    std::copy_n(in, input.size(), input.data());
    adjoint ? project(y) : clear_support(x);
    Access::run<Wide>(A, {.adjoint = adjoint}, block_of(input), writable_block(output));
    adjoint ? clear_support(x) : project(y);
    std::copy_n(output.data(), output.size(), out);
  }

 private:
  class Reduced : public detail::TestedLeaf<Reduced> {
   public:
    explicit Reduced(const SignTest& test) : test_(&test) {}
    Index rows() const { return test_->shortest_.size(); }
    Index cols() const { return test_->x0_.size(); }
    std::string name() const { return short_name(test_->run_.A.op()); }
    template <class T>
    void multiply(In<T> x, Out<T> y) const {
      if constexpr (std::same_as<T, Wide>) test_->multiply(false, x.data(), y.data());
    }
    template <class T>
    void multiply_adjoint(In<T> y, Out<T> x) const {
      if constexpr (std::same_as<T, Wide>) test_->multiply(true, y.data(), x.data());
    }

   private:
    const SignTest* test_;
  };

  void conclude(Recoverability& answer, Recoverable verdict, std::string_view reason) {
    answer.verdict = verdict;
    run_.end(Status::converged, reason);
  }

  void clear_support(Vector<Wide>& x) const {
    for (const Index j : columns_.chosen()) x[j] = 0;
  }

  Wide share_of_shortest(const Vector<Wide>& y) const {
    return run_.A.range().inner(shortest_, y) / run_.A.range().squared_norm(shortest_);
  }

  void project(Vector<Wide>& y) const {
    const Wide share = share_of_shortest(y);
    columns_.split(y);
    for (Index i = 0; i < y.size(); ++i) y[i] += share * shortest_[i];
  }

  /// Measures a y that has the right correlations on the support.
  void try_dual(const Vector<Wide>& y, Recoverability& answer) {
    WorkVector correlations(Vector<Wide>(x0_.size()), run_.A.domain());
    run_.A.apply_adjoint(WorkVector(y, run_.A.range()), correlations);
    clear_support(correlations.as<Wide>());
    const double largest = run_.A.finite(correlations.max_norm());
    if (largest >= answer.correlation) return;
    answer.correlation = largest;
    answer.y = y;
  }

  void search(Recoverability& answer, double tolerance) {
    WorkVector target(shortest_, run_.A.range());
    target *= 1 / target.squared_norm();
    // Coarse solves settle most cases. Any y can prove a yes, but a no needs a close fit.
    constexpr double close_fit = 0.01;
    for (const double accuracy : {0.3, close_fit, std::min(tolerance / 2, close_fit)}) {
      InnerRun inner(run_);
      const SparseOptions problem{.stop = inner.stopping(accuracy), .monitor = inner.monitor()};
      Answer found = run_method("spgl1", Reduced(*this), {target}, problem, Parameters());
      inner.finish(found);
      // With Mz = target - r, the best y has 1 <= max |A'y| |z|_1 + |y| |r|. The y found stands in
      // for it in the last term, which the tolerance keeps tiny. Where the target is out of reach,
      // y has no correlation at all.
      Vector<Wide>& y = found.y.as<Wide>();
      project(y);
      const Wide share = share_of_shortest(y);
      if (share == Wide(0)) return;
      for (Wide& entry : y) entry /= share;
      try_dual(y, answer);
      const double slack = run_.A.range().norm(y) * found.residual_norm;
      if (found.status == Status::optimal && accuracy <= close_fit) {
        answer.lowest_correlation = std::min((1 - slack) / found.gauge_value, answer.correlation);
      }
      if (answer.correlation < 1 - tolerance || answer.lowest_correlation >= 1) return;
    }
  }

  Run& run_;
  const Vector<Wide>& x0_;
  ColumnBasis<Wide> columns_;
  Vector<Wide> shortest_;
};

template <Scalar Wide>
void test_signs(Run& run, const Array& x0, double tolerance, Recoverability& answer) {
  const WorkVector x = starting_point(run, x0, WorkVector::zeros({}, ComplexScalar<Wide>));
  SignTest<Wide>(run, x.as<Wide>()).decide(answer, tolerance);
}

}  // namespace
}  // namespace detail

std::string_view to_string(Recoverable verdict) {
  constexpr std::array names{"no", "yes", "undecided"};
  return names.at(static_cast<std::size_t>(verdict));
}

Recoverability recoverability(const Operator& A, const Array& x0, const Stopping& stop,
                              const Monitor& monitor) {
  detail::Run run("recoverability", A, stop, monitor);
  detail::require_whole("recoverability", A);
  const double tolerance = stop.tolerance.value_or(1e-6);
  Recoverability answer;
  const auto finish = [&] {
    static_cast<Outcome&>(answer) = run.take_outcome(0);
    return std::move(answer);
  };
  run.A.check_adjoints(x0.is_complex());
  if (run.ended()) return finish();
  try {
    A.is_complex() || x0.is_complex() ? detail::test_signs<Complex>(run, x0, tolerance, answer)
                                      : detail::test_signs<double>(run, x0, tolerance, answer);
  } catch (const detail::RunEnded&) {  // A budget ran out, which leaves it undecided.
    return finish();
  }
  return finish();
}

}  // namespace sparsop
