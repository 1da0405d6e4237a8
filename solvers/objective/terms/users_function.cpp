// A term that is known only through the user's value, prox and perhaps conjugate.
#include <sparsop/solvers/objective/terms/functions.hpp>

namespace sparsop::detail {
namespace {

class UsersFunction final : public TermFunction {
 public:
  explicit UsersFunction(terms::Functions given) : given_(std::move(given)) {}

  TermTraits traits() const override {
    return {.is_users = true, .has_conjugate = bool{given_.conjugate}};
  }

  double value(const WorkVector& z) const override {
    return given_.value ? total("value", given_.value, z) : 0;
  }

  void prox(WorkVector& z, double step) const override {
    const Array result = given_.prox(array_of(z), step);
    require(result.size() == z.size(), "from_functions: prox was given {} entries but returned {}",
            z.size(), result.size());
    require(z.is_complex() || !result.is_complex(),
            "from_functions: prox returned complex entries for real ones");
    require_finite("from_functions: the result of prox", result);
    z = vector_from(result, z);
  }

  /// Nothing is known of the minimisers, so z stays as it is.
  void project_on_minimisers(WorkVector& /*z*/) const override {}

  double conjugate(const WorkVector& u, double c) const override {
    WorkVector scaled = u;
    scaled.divide_by(c);
    return c * total("conjugate", given_.conjugate, scaled);
  }

  // Moreau's identity, in the form that gives exact zeros wherever prox changes nothing.
  void prox_conjugate(WorkVector& u, double step, double c) const override {
    u.divide_by(step);
    WorkVector nearest = u;
    prox(nearest, c / step);
    u -= nearest;
    u *= step;
  }

  // As the step goes to 0, the prox of a function becomes the projection on its domain.
  void confine(WorkVector& u, double c) const override {
    constexpr double vanishing_step = 0x1p-80;
    if (!admits(u, c)) prox_conjugate(u, vanishing_step * c, c);
  }
  bool admits(const WorkVector& u, double c) const override {
    return !given_.conjugate || conjugate(u, c) < unlimited;
  }

  // The multiples that are admitted form an interval, whose end bisection finds.
  double reach(const WorkVector& u, double c) const override {
    constexpr int halvings = 40;
    if (admits(u, c)) return unlimited;
    WorkVector multiple = u;
    double inside = 0;
    for (int k = 1; k <= halvings; ++k) {
      const double trial = inside + std::ldexp(1.0, -k);
      multiple = trial * u;
      if (admits(multiple, c)) inside = trial;
    }
    return inside > 0 ? inside : unlimited;
  }

  /// An entry of exactly 0 may lie on an edge of the domain.
  Vector<double> mobility(const WorkVector& u, double /*c*/) const override {
    WorkVector copy = u;
    return (reals_of(copy).array() != 0).cast<double>();
  }

 private:
  static double total(std::string_view name, const std::function<double(const Array&)>& function,
                      const WorkVector& v) {
    const double own = function(array_of(v));
    require(own > -unlimited, "from_functions: {} returned {}", name, own);
    return v.space().sum(own);
  }

  terms::Functions given_;
};

}  // namespace

FunctionPointer users_function(terms::Functions functions) {
  return std::make_shared<const UsersFunction>(std::move(functions));
}

}  // namespace sparsop::detail
