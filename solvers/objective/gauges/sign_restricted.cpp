// Each function applies the norm's own, after the entries of the wrong sign are set to zero (van
// den Berg, 2009, section 6.3).
#include <limits>

#include <sparsop/solvers/objective/gauges/sign_restricted.hpp>

namespace sparsop {

SignRestricted::SignRestricted(Everywhere /*tag*/, Gauge norm)
    : norm_(std::move(norm)),
      ignores_signs_(norm_.structure().tested && norm_.structure().blocks && !norm_.analysis()) {}

SignRestricted::SignRestricted(const Array& signs, Gauge norm)
    : SignRestricted(Everywhere(), std::move(norm)) {
  is_nonnegative_ = false;
  require(!signs.is_complex(), "the signs must be a list of -1, 0 and 1");
  for (const double sign : signs.vector()) {
    require(sign == -1 || sign == 0 || sign == 1, "a sign must be -1, 0 or 1, but sign {} is {}",
            signs_.size(), sign);
    signs_.push_back(static_cast<int>(sign));
  }
}

std::string SignRestricted::name() const {
  return (is_nonnegative() ? "nonnegative " : "sign-restricted ") + norm_.name();
}

GaugeStructure SignRestricted::structure() const {
  GaugeStructure stated = norm_.structure();
  // The structure of k(Wx) describes Wx, and these signs are those of x.
  if (norm_.analysis()) stated = {.tested = true, .listed_as = stated.listed_as};
  if (is_separate() && !stated.without_signs) stated.without_signs = std::make_shared<Gauge>(norm_);
  stated.is_two_norm = false;
  stated.nonnegative = stated.nonnegative || is_nonnegative();
  if (is_nonnegative()) return stated;
  // The norm may restrict signs too. `value` refuses lists of different lengths.
  std::vector<AllowedSign>& allowed = stated.signs ? *stated.signs : stated.signs.emplace();
  allowed.resize(signs_.size(), AllowedSign::any);
  for (std::size_t i = 0; i < signs_.size(); ++i) {
    if (signs_[i] == 0) continue;
    const AllowedSign own = signs_[i] > 0 ? AllowedSign::nonnegative : AllowedSign::nonpositive;
    allowed[i] = allowed[i] == AllowedSign::any || allowed[i] == own ? own : AllowedSign::zero;
  }
  return stated;
}

template <class T>
Index SignRestricted::drop_wrong_signs(const T* x, Index size, T* kept) const {
  require(is_nonnegative() || size == std::ssize(signs_), "there are {} signs but {} unknowns",
          signs_.size(), size);
  Index dropped = 0;
  for (Index i = 0; i < size; ++i) {
    const bool is_wrong = static_cast<RealOf<T>>(sign(i)) * std::real(x[i]) < 0;
    dropped += is_wrong || std::imag(x[i]) != 0 ? 1 : 0;
    kept[i] = is_wrong ? 0 : std::real(x[i]);
  }
  return dropped;
}

template <class T>
double SignRestricted::value(const Space& space, In<T> x) const {
  const Scratch<T> kept(x.size());
  const auto dropped = static_cast<double>(drop_wrong_signs(x.data(), x.size(), kept.data()));
  if (space.sum(dropped) > 0) return std::numeric_limits<double>::infinity();
  const std::optional<Operator>& W = norm_.analysis();
  if (!W) return norm_.value(space, x);
  return norm_.value(W->range(),
                     as_input(Vector<ComplexOf<T>>(*W * x.template cast<ComplexOf<T>>())));
}

void SignRestricted::require_own_functions() const {
  require(!is_separate(), "{} has no prox, projection or polar; only the solver auto takes it",
          name());
}

template <class T>
double SignRestricted::polar(const Space& space, In<T> x) const {
  require_own_functions();
  const Scratch<T> kept(x.size());
  drop_wrong_signs(x.data(), x.size(), kept.data());
  return norm_.polar(space, In<T>(kept.data(), x.size()));
}

// The result is correct exactly if the norm leaves the dropped entries at zero, and gives no
// other entry a wrong sign.
template <class T, class Shrink>
void SignRestricted::restrict_and(const Space& space, Out<T> x, const Shrink& shrink) const {
  require_own_functions();
  const Scratch<T> given(ignores_signs_ ? 0 : x.size());
  if (!ignores_signs_) std::copy_n(x.data(), x.size(), given.data());
  drop_wrong_signs(x.data(), x.size(), x.data());
  shrink();
  if (ignores_signs_) return;
  double largest_violation = 0;
  for (Index i = 0; i < x.size(); ++i) {
    const auto side = static_cast<RealOf<T>>(sign(i));
    if (side * std::real(given.data()[i]) >= 0 && side * std::real(x[i]) >= 0) continue;
    largest_violation = std::max<double>(largest_violation, std::abs(std::exchange(x[i], T(0))));
  }
  constexpr double rounding = 1e-5;
  require(space.max(largest_violation) <= rounding * space.max_norm(In<T>(given.data(), x.size())),
          "signs cannot be combined with the norm {}, because it depends on the signs of the "
          "entries; use the solver auto, or write one gauge that has the signs in its own prox",
          norm_.name());
}

template <class T>
void SignRestricted::project(const Space& space, Out<T> x, double radius) const {
  restrict_and<T>(space, x, [&] { norm_.project(space, x, radius); });
}

template <class T>
void SignRestricted::prox(const Space& space, Out<T> x, double step) const {
  restrict_and<T>(space, x, [&] { norm_.prox(space, x, step); });
}

#define SPARSOP_INSTANTIATE(T) SPARSOP_INSTANTIATE_GAUGE(SignRestricted, T)
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE

}  // namespace sparsop
