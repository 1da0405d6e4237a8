// Which members a class has of those of a gauge, and what the compiler says of a faulty one.
#pragma once

#include <concepts>
#include <string>
#include <type_traits>

#include <sparsop/operators/interface/space.hpp>
#include <sparsop/solvers/objective/gauges/gauge_structure.hpp>

namespace sparsop::detail {

template <class G>
concept HasGaugeName = requires(G& gauge) {
  { gauge.name() } -> std::convertible_to<std::string>;
};
template <class G, class X>
concept HasValue = requires(G& gauge, const Space& space, X& x) {
  { gauge.value(space, x) } -> std::convertible_to<double>;
};
template <class G, class X>
concept HasPolar = requires(G& gauge, const Space& space, X& x) {
  { gauge.polar(space, x) } -> std::convertible_to<double>;
};
template <class G, class X>
concept HasProject = requires(G& gauge, const Space& space, X& x) { gauge.project(space, x, 1.0); };
template <class G, class X>
concept HasProx = requires(G& gauge, const Space& space, X& x) { gauge.prox(space, x, 1.0); };

/// Two of the five members, const or not, show that a class is meant as a gauge.
template <class G>
concept MeantAsGauge =
    (int{HasGaugeName<G>} + int{HasValue<G, In<double>>} + int{HasPolar<G, In<double>>} +
     int{HasProject<G, Out<double>>} + int{HasProx<G, Out<double>>}) >= 2;

/// A Vector<double> parameter seems to take any scalar, until Eigen fails in the conversion. This
/// argument finds such a parameter, in a member that has an address and so is no template.
struct OnlyDoubles {
  operator const Vector<double>&() const;
};
template <class G>
concept ValueTakesOnlyDoubles = requires { &G::value; } && HasValue<G, OnlyDoubles>;
template <class G>
concept PolarTakesOnlyDoubles = requires { &G::polar; } && HasPolar<G, OnlyDoubles>;

// Optional members count only with their exact return types, so a gauge may use their names for
// something else.
template <class G>
concept HasGaugeStructure = requires(G& gauge) {
  requires std::same_as<std::remove_cvref_t<decltype(gauge.structure())>, GaugeStructure>;
};

/// The pointer to an inherited member has the type of the base that declares the member.
template <class Result, class Owner>
Owner* owner_of(Result (Owner::*member)() const);
template <class G>
concept InheritsStructure =
    requires { owner_of(&G::structure); } && !std::same_as<decltype(owner_of(&G::structure)), G*>;

template <class G>
concept StatesStructure = HasGaugeStructure<const G> && !InheritsStructure<G>;

template <class G>
concept TakesWatch = StatesStructure<G> && requires(const G& gauge, GaugeWatch watch) {
  { gauge.watched_by(watch) } -> std::same_as<G>;
};

/// Whether each member of G can be called on a const object, with all the scalars T.
template <class G, class... T>
struct GaugeMembers {
  static constexpr bool name = HasGaugeName<const G>;
  static constexpr bool value = (HasValue<const G, In<T>> && ...) && !ValueTakesOnlyDoubles<G>;
  static constexpr bool polar = (HasPolar<const G, In<T>> && ...) && !PolarTakesOnlyDoubles<G>;
  static constexpr bool project = (HasProject<const G, Out<T>> && ...);
  static constexpr bool prox = (HasProx<const G, Out<T>> && ...);
  static constexpr bool structure = HasGaugeStructure<const G> || !HasGaugeStructure<G>;
  static constexpr bool are_sound = name && value && polar && project && prox;
};

/// Gives one error for each faulty member.
template <class Members>
void require_gauge_members() {
  static_assert(Members::name, "a gauge needs the member: std::string name() const");
  static_assert(Members::value,
                "a gauge needs the member: "
                "template <class T> double value(const Space& space, In<T> x) const");
  static_assert(Members::polar,
                "a gauge needs the member: "
                "template <class T> double polar(const Space& space, In<T> x) const");
  static_assert(
      Members::project,
      "a gauge needs the member: "
      "template <class T> void project(const Space& space, Out<T> x, double radius) const");
  static_assert(Members::prox,
                "a gauge needs the member: "
                "template <class T> void prox(const Space& space, Out<T> x, double step) const");
  static_assert(Members::structure,
                "a gauge must declare this optional member as: GaugeStructure structure() const");
}

}  // namespace sparsop::detail
