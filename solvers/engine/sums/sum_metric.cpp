#include <lapacke.h>

#include <sparsop/solvers/engine/sums/sum_metric.hpp>
#include <sparsop/solvers/linear/dense/panels.hpp>
#include <sparsop/solvers/linear/krylov/conjugate_gradients.hpp>

namespace sparsop::detail {
namespace {

class DiagonalMetric final : public SumMetric {
 public:
  DiagonalMetric(const std::vector<Envelope>& envelopes, Space domain)
      : envelopes_(envelopes), domain_(std::move(domain)) {}

  void set_steps(const std::vector<double>& steps) override {
    even_ = 0;
    std::optional<Vector<double>> uneven;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const auto& [gain, columns] = envelopes_[i];
      if (steps[i] == 0) continue;
      if (!columns) {
        even_ += steps[i] * gain * gain;
        continue;
      }
      if (!uneven) uneven = Vector<double>::Zero(domain_.size());
      *uneven += steps[i] * (gain * *columns).cwiseAbs2();
    }
    is_even_ = !uneven;
    if (!uneven) {
      if (even_ == 0) even_ = 1;
      return;
    }
    // No term sees an entry with M = 0, so any step suits it.
    const Vector<double> M = uneven->array() + even_;
    const double largest = domain_.max_norm(M);
    diagonal_ = (M.array() > 0).select(M, largest > 0 ? largest : 1);
    root_ = diagonal_.cwiseSqrt();
    inverse_root_ = root_.cwiseInverse();
  }

  // Under an uneven M the state is M^1/2 z, whose plain norm is the right one.
  void to_state(const WorkVector& x, const WorkVector& Kt_u, WorkVector& state) override {
    if (is_even_) {
      state = x - (1 / even_) * Kt_u;
      return;
    }
    state = 1 * x;
    state.scale_by(root_);
    work_ = Kt_u;
    work_.scale_by(inverse_root_);
    state -= work_;
  }
  void from_state(const WorkVector& state, WorkVector& z) const override {
    z = 1 * state;
    if (!is_even_) z.scale_by(inverse_root_);
  }
  double weight() const override { return is_even_ ? even_ : 1; }
  const Vector<double>* uneven_diagonal() const override { return is_even_ ? nullptr : &diagonal_; }
  LinearMap preconditioner() override {
    if (is_even_) return {};
    return [this](const WorkVector& in, WorkVector& out) {
      from_state(in, out);
      out.scale_by(inverse_root_);
    };
  }

 private:
  const std::vector<Envelope>& envelopes_;
  Space domain_;
  double even_ = 0;
  bool is_even_ = true;
  Vector<double> diagonal_;
  Vector<double> root_;
  Vector<double> inverse_root_;
  WorkVector work_;
};

Index real_unknowns(const WorkSum& sum) {
  return sum.layout.domain.size() * (sum.layout.is_complex ? 2 : 1);
}

class DenseMetric final : public SumMetric {
 public:
  DenseMetric(WorkSum& sum, Run& run)
      : run_(run),
        // The ridge covers a null space, and keeps the rounding of K'u from moving x far within it.
        ridge_(sum.layout.is_single ? 1e-4 : 1e-10),
        wide_(WorkVector::zeros(sum.layout.domain, sum.layout.is_complex)) {
    const Index n = real_unknowns(sum);
    WorkVector column = wide_;
    for (WorkTerm& term : sum.terms) {
      Matrix<double>& gram = grams_.emplace_back();
      if (term.is_on_x()) {
        const Vector<double> seen =
            term.penalised_entries().value_or(Vector<double>::Ones(wide_.size()));
        gram = seen.transpose().replicate(wide_.is_complex() ? 2 : 1, 1).reshaped(n, 1);
        continue;
      }
      gram.resize(n, n);
      WorkVector Kx = term.zeros(wide_);
      for (Index j = 0; j < n; ++j) {
        wide_.set_zero();
        reals_of(wide_)[j] = 1;
        term.apply(wide_, Kx);
        term.apply_adjoint(Kx, column);
        gram.col(j) = reals_of(column);
      }
    }
  }

  void set_steps(const std::vector<double>& steps) override {
    const Index n = reals_of(wide_).size();
    for (double ridge = ridge_; ridge < 1; ridge *= 100) {
      factor_.setZero(n, n);
      for (std::size_t i = 0; i < steps.size(); ++i) {
        if (grams_[i].cols() == n) {
          factor_ += steps[i] * grams_[i];
        } else {
          factor_.diagonal() += steps[i] * grams_[i];
        }
      }
      const double largest = n > 0 ? factor_.diagonal().maxCoeff() : 0;
      for (Index j = 0; j < n; ++j) {
        double& entry = factor_(j, j);
        entry = entry > 0 ? (1 + ridge) * entry : std::max(largest, 1.0);
      }
      if (factor_cholesky(factor_, [&] { run_.budget.checkpoint(); })) return;
    }
    run_.A.fail_on_overflow();
  }

  void to_state(const WorkVector& x, const WorkVector& Kt_u, WorkVector& state) override {
    wide_.convert_from(Kt_u);
    solve(wide_);
    state.convert_from(wide_);
    state = x - state;
  }
  LinearMap preconditioner() override {
    return [this](const WorkVector& in, WorkVector& out) { solve(out = in); };
  }

 private:
  void solve(WorkVector& v) const {
    const auto n = static_cast<lapack_int>(factor_.rows());
    if (n > 0)
      LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'L', n, 1, factor_.data(), n, reals_of(v).data(), n);
  }

  Run& run_;
  double ridge_;
  WorkVector wide_;
  /// K'K for each term, as a real matrix. A term on x has just the diagonal, with 0 where it has no
  /// say.
  std::vector<Matrix<double>> grams_;
  Matrix<double> factor_;
};

class IterativeMetric final : public SumMetric {
 public:
  IterativeMetric(WorkSum& sum, double tolerance)
      : sum_(sum), tolerance_(tolerance), Kd_(sum.zeros(sum.layout.zeros())) {}

  void set_steps(const std::vector<double>& steps) override { steps_ = steps; }

  void to_state(const WorkVector& x, const WorkVector& Kt_u, WorkVector& state) override {
    constexpr int most_steps = 200;
    WorkVector residual = Kt_u;
    const double enough = tolerance_ * residual.norm();
    ConjugateGradients cg(residual, [&](const WorkVector& d, WorkVector& Md) {
      sum_.apply_normal(d, Kd_, [&](std::size_t i, WorkVector& Kd) { Kd *= steps_[i]; }, Md);
    });
    state = 1 * x;
    for (int step = 0; step < most_steps && cg.residual_norm() > enough && cg.step(); ++step)
      state -= cg.length() * cg.direction();
  }

 private:
  WorkSum& sum_;
  double tolerance_;
  TermVectors Kd_;
  std::vector<double> steps_;
};

}  // namespace

std::unique_ptr<SumMetric> diagonal_metric(const std::vector<Envelope>& envelopes, Space domain) {
  return std::make_unique<DiagonalMetric>(envelopes, std::move(domain));
}

bool can_hold_dense_metric(const WorkSum& sum) {
  // 256 MB of doubles, for a Gram matrix of each term and the factor.
  constexpr double most_entries = 1 << 25;
  const auto matrices = 1 + std::ranges::count_if(sum.terms, std::not_fn(&WorkTerm::is_on_x));
  return !sum.layout.domain.reducer() &&
         static_cast<double>(matrices) * std::pow(real_unknowns(sum), 2) <= most_entries;
}

std::unique_ptr<SumMetric> dense_metric(WorkSum& sum, Run& run) {
  return std::make_unique<DenseMetric>(sum, run);
}

std::unique_ptr<SumMetric> iterative_metric(WorkSum& sum, double tolerance) {
  return std::make_unique<IterativeMetric>(sum, tolerance);
}

}  // namespace sparsop::detail
