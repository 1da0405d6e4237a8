#include <sparsop/solvers/objective/certificates/judge.hpp>

namespace sparsop::detail {

/// The rules by which one witness earns a status.
class Judge::Examination {
 public:
  Examination(Judge& judge, const Witness& witness)
      : judge_(judge),
        scales_(judge.scales_),
        formulation_(judge.formulation_),
        has_analysis_(judge.gauge_.analysis().has_value()),
        measured_(judge.run_, judge.b_, judge.gauge_, scales_, judge.precision_, witness,
                  judge.keeps_At_y_),
        primal_(measured_.primal()) {}

  /// The figures, with nothing proved yet.
  Verdict figures() {
    Verdict verdict{certificate(primal_, {})};
    verdict.passes_as_computed = std::exchange(verdict.optimal, false);
    verdict.dual = measured_.dual();
    verdict.At_y = measured_.take_At_y();
    return verdict;
  }

  void decide(Verdict& verdict) {
    if (!judge_.proves_ && verdict.passes_as_computed) {
      verdict.converged = true;
      verdict.reason = estimate_within_tolerance;
    } else if (is_optimal(primal_)) {
      verdict.optimal = true;
      verdict.reason = "feasible, and the gap is within the tolerance";
    } else if (is_infeasible()) {
      verdict.infeasible = true;
      verdict.reason = "y shows that no x within reach fits within sigma";
    } else if (const std::optional<std::string_view> rule = rule_of_convergence(verdict)) {
      verdict.converged = true;
      verdict.reason = *rule;
    }
  }

 private:
  Certificate certificate(const PrimalMeasures& primal, const RoundingErrors& errors) const {
    return formulation_.judge(primal, formulation_.dual_value(measured_.dual()), scales_.norm_b(),
                              judge_.tolerance_, errors);
  }

  /// `primal` may have 0 for a gauge that has vanished.
  bool is_optimal(const PrimalMeasures& primal) {
    if (!certificate(primal, {}).optimal) return false;
    const double gauge_error =
        has_analysis_ && measured_.has_x() && primal.gauge_value == primal_.gauge_value
            ? measured_.analysis_error()
            : 0;
    return measured_.holds_despite_rounding([&](const ProductErrors& errors) {
      return certificate(primal, {errors.residual, gauge_error,
                                  measured_.lowest_bound(formulation_, errors)})
          .optimal;
    });
  }

  // Any x that fits has <b, y> - sigma |y| <= <x, A'y> <= |x| |A'y|. Where the gauge confines x to
  // a cone, only the part of A'y in that cone counts.
  bool is_infeasible() {
    if (formulation_.kind != Formulation::sigma || !measured_.has_y()) return false;
    const double allowed = formulation_.allowed_residual(scales_.norm_b(), judge_.tolerance_);
    if (primal_.residual_norm <= allowed) return false;
    const DualMeasures& y = measured_.y_alone();
    const double excess = ((y.dot_b / y.norm) - allowed) / scales_.norm_b();
    const double slope = measured_.norm_in_cone() / y.norm;
    const auto follows_from = [&](double norm_of_a) {
      return excess >= infeasible_length * ((slope > 0 ? slope / norm_of_a : 0) + sum_rounding);
    };
    if (!follows_from(std::numeric_limits<double>::infinity())) return false;
    if (follows_from(measured_.gain())) return true;
    // A better estimate of |A| costs products, so it is made only where it could be enough.
    if (measured_.has_x() && !follows_from(1e6 * measured_.gain())) return false;
    // |A| is at most the square root of n times its longest column.
    const double most = 100 * std::sqrt(static_cast<double>(measured_.x().space().total()));
    return follows_from(most * scales_.column_scale()) && follows_from(scales_.norm_from_below());
  }

  /// For the problems whose optimum no relative gap can prove.
  std::optional<std::string_view> rule_of_convergence(Verdict& verdict) {
    if (formulation_.kind == Formulation::lambda && formulation_.value == 0) {
      return rule_of_least_squares();
    }
    verdict.has_vanished = has_vanished();
    if (!verdict.has_vanished) return std::nullopt;
    const double residual = primal_.residual_norm;
    if (measured_.holds_despite_rounding([&](const ProductErrors& errors) {
          return judge_.leaves_no_objective(residual, errors.residual);
        })) {
      return "the objective is zero to within rounding, and no relative gap closes at zero";
    }
    if (!is_optimal({residual, 0})) return std::nullopt;
    return "the gap is within the tolerance, but for the rounding error in Wx";
  }

  std::optional<std::string_view> rule_of_least_squares() {
    const double residual_norm = primal_.residual_norm;
    if (!std::isfinite(primal_.gauge_value)) return std::nullopt;
    if (measured_.holds_despite_rounding([&](const ProductErrors& errors) {
          return residual_norm + errors.residual <=
                 negligible_residual(scales_.norm_b(), judge_.tolerance_);
        })) {
      return "lambda is 0, and the residual is within tol |b| / 100";
    }
    const WorkVector gradient = measured_.negative_gradient();
    if (measured_.holds_despite_rounding([&](const ProductErrors& errors) {
          return judge_.is_stationary(measured_.x(), gradient, residual_norm, errors.residual);
        })) {
      return "lambda is 0, and the residual is orthogonal to every column, within tol / 100";
    }
    return std::nullopt;
  }

  bool has_vanished() {
    if (!has_analysis_) return false;
    const double value = primal_.gauge_value;
    if (value == 0) return true;
    // The errors are measured in double precision, and x may be held in single.
    const double allowance = 8 * judge_.precision_ / epsilon<double>;
    if (value > 100 * allowance * measured_.analysis_error(1) ||
        value > allowance * measured_.analysis_error())
      return false;
    // A far start can leave a huge part of x in the null space of A, and then any k(Wx) is
    // rounding.
    constexpr double most_cancellation = 64;
    return measured_.residual_error() <= most_cancellation * epsilon<double> * scales_.norm_b();
  }

  Judge& judge_;
  ProblemScales& scales_;
  const Formulation& formulation_;
  bool has_analysis_;
  Measurement measured_;
  const PrimalMeasures& primal_;
};

std::optional<Status> earned_status(bool is_optimal, bool is_infeasible, bool has_converged) {
  if (is_optimal) return Status::optimal;
  if (is_infeasible) return Status::infeasible;
  if (has_converged) return Status::converged;
  return std::nullopt;
}

Judge::Judge(Run& run, const WorkVector& b, Formulation formulation, const WorkGauge& gauge,
             double tolerance, double precision)
    : run_(run),
      b_(b),
      formulation_(formulation),
      gauge_(gauge),
      tolerance_(tolerance),
      precision_(precision),
      scales_(run, b, gauge) {}

Verdict Judge::examine(const Witness& witness) {
  const Budget::OpenReserve reserve(run_.budget);
  Examination examination(*this, witness);
  Verdict verdict = examination.figures();
  try {
    examination.decide(verdict);
  } catch (const RunEnded&) {  // The figures stand, and nothing is proved.
    return verdict;
  }
  return verdict;
}

// |<a, r>| <= |a| (tol |r| / 100 + 4 epsilon |b|) for each column a along which x may move.
bool Judge::is_stationary(const WorkVector& x, const WorkVector& gradient, double residual_norm,
                          double rounding_error) {
  const Vector<double>& norms = column_norms();
  const double longest = x.space().max(norms.size() > 0 ? norms.maxCoeff() : 0);
  if (longest == 0) return gradient.nonzeros() == 0;
  // Each entry's own best move, cut short at the cone. A cone that couples entries needs one scale.
  Vector<double> lengths = (norms.array() > 0).select(norms, longest);
  if (!gauge_.has_separable_cone()) lengths.setConstant(longest);
  WorkVector move = gradient.in_double();
  move.scale_by(lengths.cwiseInverse());
  move.scale_by(lengths.cwiseInverse());
  gauge_.confine(x.in_double(), move);
  const Vector<double> slopes = moduli_of(move).cwiseProduct(lengths).cwiseProduct(lengths);
  const double allowed =
      (tolerance_ * residual_norm / 100) + (4 * precision_ * norm_b()) - rounding_error;
  const bool is_small = allowed >= 0 && (slopes.array() <= allowed * norms.array()).all();
  return x.space().max(is_small ? 0 : 1) == 0;
}

bool Judge::leaves_no_objective(double residual_norm, double rounding_error) const {
  const double residual = residual_norm + rounding_error;
  if (formulation_.kind == Formulation::sigma)
    return residual <= formulation_.allowed_residual(norm_b(), tolerance_);
  return residual <= 64 * precision_ * norm_b();
}

}  // namespace sparsop::detail
