#include <sparsop/operators/interface/bare_operators.hpp>
#include <sparsop/solvers/objective/terms/layout.hpp>
#include <sparsop/solvers/objective/terms/term_function.hpp>

namespace sparsop::detail {
namespace {

/// Gathers what several arrays say of one shape. A flat array fits any shape of its size.
class ShapeAgreement {
 public:
  explicit ShapeAgreement(std::string who) : who_(std::move(who)) {}

  void add(const EntryList& list) {
    const bool is_flat = without_unit_axes(list.shape).size() <= 1;
    if (known_) {
      const bool knows_axes = without_unit_axes(known_->shape).size() > 1;
      const bool fits = is_flat || !knows_axes
                            ? entry_count(who_, list.shape) == entry_count(who_, known_->shape)
                            : without_unit_axes(list.shape) == without_unit_axes(known_->shape);
      if (!fits) {
        fail("{}: the shapes disagree: {} for {}, but {} for {}", who_, shape_text(known_->shape),
             known_->name, shape_text(list.shape), list.name);
      }
      if (knows_axes || is_flat) return;
    }
    known_ = list;
  }
  std::optional<Shape> shape() const {
    return known_ ? std::optional(known_->shape) : std::nullopt;
  }

 private:
  std::string who_;
  std::optional<EntryList> known_;
};

ShapeAgreement agreement_on_x(const terms::Sum& sum) {
  ShapeAgreement agreement("the terms");
  for (const Summand& term : sum.summands()) {
    if (term.K) agreement.add({"x in " + term.name, term.K->input_shape()});
    if (!is_on_x(term)) continue;
    for (const EntryList& list : term.lists)
      agreement.add({fmt::format("{} of {}", list.name, term.name), list.shape});
  }
  return agreement;
}

/// The space of the operators' input, if they split it among ranks.
std::optional<Space> split_domain(const terms::Sum& sum) {
  std::optional<Space> first;
  std::string_view first_name;
  for (const Summand& term : sum.summands()) {
    if (!term.K) continue;
    const Space& own = term.K->domain();
    if (!first) {
      first = own;
      first_name = term.name;
    }
    require(own.reducer() == first->reducer() && own.max(own.is_split_like(*first) ? 0 : 1) == 0,
            "{} and {} do not split x among the ranks in the same way", first_name, term.name);
  }
  return first && first->reducer() ? first : std::nullopt;
}

bool makes_x_real(const Summand& term) {
  if (!is_on_x(term)) return false;
  return term.gauge ? term.gauge->structure().has_signs() : term.function->traits().is_real;
}

}  // namespace

WorkVector SumLayout::zeros() const {
  if (!is_single) return WorkVector::zeros(domain, is_complex);
  return (is_complex ? WorkVector(Vector<std::complex<float>>(), Space())
                     : WorkVector(Vector<float>(), Space()))
      .zeros_in(domain);
}

SumLayout SumLayout::able_to_hold(const Array& x) const {
  SumLayout wider = *this;
  wider.is_complex = is_complex || x.is_complex();
  return wider;
}

void check_lists(const Summand& term) {
  ShapeAgreement agreement(term.name);
  if (term.K) agreement.add({"the output of " + short_name(*term.K), term.K->output_shape()});
  for (const EntryList& list : term.lists) agreement.add(list);
}

std::optional<Shape> stated_shape(const terms::Sum& sum) { return agreement_on_x(sum).shape(); }

SumLayout layout_of(const terms::Sum& sum, const Array* x) {
  const std::optional<Space> split = split_domain(sum);
  ShapeAgreement agreement = agreement_on_x(sum);
  if (x != nullptr) agreement.add({"the given x", x->shape()});
  const std::optional<Shape> shape = agreement.shape();
  if (!shape) fail("no term of {} gives the size of x; give x0, or a K or b", sum.name());

  SumLayout layout{.domain = split ? *split : Space::shaped(*shape)};
  std::optional<bool> is_single;
  for (const Summand& term : sum.summands()) {
    layout.is_complex |= (term.K && term.K->is_complex()) || (term.b && term.b->is_complex());
    if (term.is_single) is_single = *term.is_single && is_single.value_or(true);
  }
  // A term of the user's may hold the only data, and then x0 shows what kind that is.
  if (x != nullptr && !is_single) layout.is_complex |= x->is_complex();
  layout.is_single = is_single.value_or(x != nullptr && x->is_single());
  if (std::ranges::any_of(sum.summands(), makes_x_real)) layout.is_complex = false;
  return layout;
}

Space ranks_of(const terms::Sum& sum) {
  for (const Summand& term : sum.summands()) {
    if (term.K && term.K->domain().reducer()) return term.K->domain();
  }
  return {};
}

// The judge believes no claim of a user's operator.
bool is_on_x(const Summand& term) {
  return !term.K || (term.K->structure().identity && !term.K->is_complex() &&
                     Access::signature(*term.K).tested_adjoint);
}

Operator map_of(const Summand& term, const SumLayout& layout) {
  return term.K ? *term.K : bare_identity(layout.domain);
}

}  // namespace sparsop::detail
