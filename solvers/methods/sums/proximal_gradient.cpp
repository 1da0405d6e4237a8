// The accelerated proximal gradient method of Beck and Teboulle (2009), for smooth terms and one
// more that has a prox. With L >= the curvature of the smooth terms,
//
//     x = prox(y - sum K' grad f(Ky) / L, 1 / L)
//     y = x + (t - 1) / t_next (x - x_before)
//
// The momentum restarts when it points uphill (O'Donoghue and Candes, 2015).
#include <sparsop/solvers/methods/sums/sum_methods.hpp>
#include <sparsop/solvers/methods/sums/sum_splitting.hpp>

namespace sparsop::detail {
namespace {

struct ProximalGradientParameters {
  bool restart = true;
};

void declare_proximal_gradient(ParameterTable& table, ProximalGradientParameters& own) {
  table.add("restart", own.restart, "drop the momentum when it points uphill");
}

/// The one term that is not smooth, if there is one.
std::optional<std::size_t> nonsmooth_term(const SumSearch& search) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < search.sum.size(); ++i) {
    const WorkTerm& term = search.sum.terms[i];
    const bool is_complex = search.now.u[i].is_complex();
    if (term.traits().curvature && !(term.traits().is_real && is_complex)) continue;
    require(!found && has_prox(search, i),
            "{} takes smooth terms and one more whose KK' is cI, so not {} here; use auto, "
            "chambolle_pock, condat_vu or admm",
            search.run.solver(), term.name());
    found = i;
  }
  return found;
}

class ProximalGradient {
 public:
  explicit ProximalGradient(SumSearch& search)
      : terms_(search.sum.terms), now_(search.now), proximal_(nonsmooth_term(search)) {
    const std::vector<Envelope> envelopes = find_envelopes(search, false);
    choose_first_steps(search, envelopes);
    now_.proximal = proximal_;
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (proximal_ == i) continue;
      const double curvature = terms_[i].traits().curvature.value_or(0);
      if (curvature > 0) now_.steps[i] = curvature;
      L_ += curvature * envelopes[i].gain * envelopes[i].gain;
    }
    if (L_ == 0) L_ = now_.steps[proximal_.value_or(0)];
    y_ = x_before_ = part_ = now_.x;
    Kx_before_ = now_.Kx;
  }

  /// Takes a step with this momentum. Returns whether the momentum pointed uphill.
  bool step(double momentum) {
    y_ = (1 + momentum) * now_.x - momentum * x_before_;
    now_.Kt_u.set_zero();
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (proximal_ == i) continue;
      // Ky follows from the last two Kx, at no product.
      now_.u[i] = (1 + momentum) * now_.Kx[i] - momentum * Kx_before_[i];
      terms_[i].differentiate(now_.u[i]);
      terms_[i].apply_adjoint(now_.u[i], part_);
      now_.Kt_u += part_;
    }
    std::swap(x_before_, now_.x);
    std::swap(Kx_before_, now_.Kx);
    now_.x = y_ - (1 / L_) * now_.Kt_u;
    now_.take_prox(terms_, L_);
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (proximal_ != i) terms_[i].apply(now_.x, now_.Kx[i]);
    }
    y_ -= now_.x;
    part_ = now_.x - x_before_;
    return dot(y_, part_) > 0;
  }

 private:
  std::vector<WorkTerm>& terms_;
  SumIterate& now_;
  std::optional<std::size_t> proximal_;
  double L_ = 0;
  WorkVector y_;
  WorkVector x_before_;
  WorkVector part_;
  TermVectors Kx_before_;
};

void run_proximal_gradient(SumSearch& search, const ProximalGradientParameters& own) {
  ProximalGradient method(search);
  double t = 1;
  double momentum = 0;
  while (search.proceeds()) {
    if (method.step(momentum) && own.restart) t = 1;
    search.run.A.finite(search.now.x.norm());
    const double next = (1 + std::sqrt(1 + (4 * t * t))) / 2;
    momentum = (std::exchange(t, next) - 1) / next;
    search.finish_iteration();
  }
}

}  // namespace

SumMethod proximal_gradient_method() {
  return method_with({"fista", "accelerated proximal gradient, for smooth terms and one more"},
                     declare_proximal_gradient, run_proximal_gradient);
}

}  // namespace sparsop::detail
