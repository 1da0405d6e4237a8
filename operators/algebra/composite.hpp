// The one node type of the expression templates: a rule over a list of children.
#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include <boost/hana/flatten.hpp>
#include <boost/hana/for_each.hpp>
#include <boost/hana/tuple.hpp>

#include <sparsop/operators/interface/pseudo_inverse.hpp>

namespace sparsop::detail {

namespace hana = boost::hana;

/// A child as a rule sees it while the node is built.
struct Part {
  Signature signature;
  std::function<Description()> describe;

  Index rows() const { return signature.range.size(); }
  Index cols() const { return signature.domain.size(); }
  const Structure& structure() const { return signature.structure; }
  std::string name() const { return short_formula(describe()); }
};
using Parts = std::span<const Part>;

/// Completes a rule's signature with what every node inherits from its children, such as its depth
/// and whether it is complex.
Signature inherit(Signature signature, Parts parts);

// Children are a hana::tuple of typed expressions, or a run-time list of handles.
using OperatorList = std::vector<Operator>;

template <class... E, class Visitor>
void for_each_child(const hana::tuple<E...>& children, const Visitor& visit) {
  hana::for_each(children, visit);
}
template <class Visitor>
void for_each_child(const OperatorList& children, const Visitor& visit) {
  for (const Operator& child : children) visit(child);
}

template <class... E, class Visitor>
void visit_child(const hana::tuple<E...>& children, std::size_t chosen, const Visitor& visit) {
  std::size_t position = 0;
  hana::for_each(children, [&](const auto& child) {
    if (position++ == chosen) visit(child);
  });
}
template <class Visitor>
void visit_child(const OperatorList& children, std::size_t chosen, const Visitor& visit) {
  visit(children[chosen]);
}

template <class Children>
inline constexpr bool any_complex_valued = false;
template <class... E>
inline constexpr bool any_complex_valued<hana::tuple<E...>> = (E::complex_valued || ...);

template <class Rule>
concept RealRule = Rule::real_valued;

/// The direct pseudo-inverses of all the operators, or nothing if one has none.
std::optional<std::vector<PseudoInverse>> direct_pseudo_inverses(const OperatorList& operators);
/// combine(the parts' pseudo-inverses), for a combination that is inverted part by part.
std::optional<PseudoInverse> combined_pseudo_inverse(const OperatorList& parts,
                                                     Operator (*combine)(OperatorList));

/// Children combined by a rule, which holds the arithmetic. A rule has
///
///     static constexpr bool complex_valued;
///     Signature prepare(Parts);    // checks the sizes and propagates the structure
///     Notation notation() const;
///     template <class T> void run(run_child, Action, InBlock<T>, OutBlock<T>) const;
///
/// where run_child(i, action, x, y) applies child i. It may also have
///
///     static constexpr bool real_valued = true;  // real, whatever the children are
///     static constexpr bool unwritten = true;    // prints as its one child does
///     std::optional<PseudoInverse> pseudo_inverse(const OperatorList& children) const;
template <class Rule, class Children>
class Composite : public Node<Composite<Rule, Children>> {
 public:
  static constexpr bool complex_valued =
      Rule::complex_valued || (any_complex_valued<Children> && !RealRule<Rule>);

  Composite(Rule rule, Children children) : rule_(std::move(rule)), children_(std::move(children)) {
    std::vector<Part> parts;
    for_each_child(children_, [&](const auto& child) {
      parts.push_back({Access::signature(child), [&child] { return Access::describe(child); }});
    });
    if (parts.empty()) fail("{}: the list of operators is empty", rule_.notation().label);
    signature_ = inherit(rule_.prepare(parts), parts);
    if constexpr (RealRule<Rule>) signature_.is_complex = false;
  }

  const Rule& rule() const { return rule_; }
  const Children& children() const { return children_; }

 private:
  friend struct Access;
  friend class Node<Composite>;

  const Signature& make_signature() const { return signature_; }

  Description make_description() const {
    Description node{.notation = rule_.notation(), .rows = this->rows(), .cols = this->cols()};
    for_each_child(children_,
                   [&](const auto& child) { node.children.push_back(Access::describe(child)); });
    if constexpr (requires { requires Rule::unwritten; }) return std::move(node.children.front());
    return node;
  }

  std::optional<PseudoInverse> make_pseudo_inverse() const {
    if constexpr (requires { rule_.pseudo_inverse(OperatorList()); }) {
      OperatorList handles;
      for_each_child(children_, [&](const auto& child) { handles.emplace_back(child); });
      return rule_.pseudo_inverse(handles);
    } else {
      return std::nullopt;
    }
  }

  template <class T>
  void run_kernel(Action action, InBlock<T> x, OutBlock<T> y) const {
    const auto run_child = [this]<class U>(std::size_t i, Action what,
                                           std::type_identity_t<InBlock<U>> in, OutBlock<U> out) {
      visit_child(children_, i, [&](const auto& child) { Access::run<U>(child, what, in, out); });
    };
    rule_.template run<T>(run_child, action, x, y);
  }

  Rule rule_;
  Children children_;
  Signature signature_;
};

/// Whether E is a typed node of this rule, which the algebra may look inside.
template <class Rule, class E>
inline constexpr bool is_node = false;
template <class Rule, class... E>
inline constexpr bool is_node<Rule, Composite<Rule, hana::tuple<E...>>> = true;

/// The type of a rule over one handle.
template <class Rule>
using OverHandle = Composite<Rule, hana::tuple<Operator>>;

template <class Rule, class E>
auto wrap(Rule rule, E child) {
  return Composite<Rule, hana::tuple<E>>(std::move(rule), hana::make_tuple(std::move(child)));
}

template <class Rule, class E>
auto spliced(E&& op) {
  if constexpr (is_node<Rule, std::remove_cvref_t<E>>) {
    return op.children();
  } else {
    return hana::make_tuple(std::forward<E>(op));
  }
}

/// The node of an associative rule, flattened: (A + B) + C has the three children A, B and C.
template <class Rule, Operand... A>
auto combine(A&&... operands) {
  auto children =
      hana::flatten(hana::make_tuple(spliced<Rule>(as_expression(std::forward<A>(operands)))...));
  return Composite<Rule, decltype(children)>(Rule(), std::move(children));
}

}  // namespace sparsop::detail
