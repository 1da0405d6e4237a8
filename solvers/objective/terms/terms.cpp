#include <limits>

#include <sparsop/operators/interface/bare_operators.hpp>
#include <sparsop/solvers/objective/gauges/nuclear_norm.hpp>
#include <sparsop/solvers/objective/gauges/plain_norms.hpp>
#include <sparsop/solvers/objective/gauges/sum_of_norms.hpp>
#include <sparsop/solvers/objective/terms/functions.hpp>
#include <sparsop/solvers/objective/terms/layout.hpp>
#include <sparsop/solvers/objective/terms/terms.hpp>

namespace sparsop::terms {
namespace {

using detail::Summand;

Summand of_difference(std::string name, const Map& K, const Offset& b) {
  Summand term{.name = std::move(name), .K = K, .b = b};
  if (!b) return term;
  detail::require_finite(term.name + ": b", *b);
  term.lists.push_back({"b", b->shape()});
  term.is_single = b->is_single();
  return term;
}

/// Lists the values with the term, and refuses any that fails the test, which `rule` puts in words.
void add_list(Summand& term, const std::string& name, const PerEntry& values, std::string_view rule,
              bool (*is_allowed)(double)) {
  const bool is_array = !values.shape().empty();
  for (Index i = 0; i < values.count(); ++i) {
    if (is_allowed(values[i])) continue;
    detail::fail("{}: the {} must be {}, but {} is {}", term.name, name, rule,
                 is_array ? fmt::format("entry {}", i) : "it", values[i]);
  }
  if (is_array) term.lists.push_back({"the " + name, values.shape()});
}

void add_weights(Summand& term, const PerEntry& weights) {
  add_list(term, "weights", weights, "0, or from 1e-100 to 1e100",
           [](double w) { return w == 0 || detail::is_usable_weight(w); });
}

/// Refuses a term whose arrays do not fit its K, or each other.
Sum checked(Summand term) {
  detail::check_lists(term);
  return Sum(std::move(term));
}

Sum with_gauge(Summand term, const Gauge& k) {
  const GaugeStructure& stated = k.structure();
  require(!detail::has_separate_signs(stated),
          "{}: the signs of {} need a term of their own; add nonnegative() or box()", term.name,
          k.name());
  if (const std::optional<Operator>& W = k.analysis())
    term.K = term.K ? detail::bare_product(*W, *term.K) : *W;
  const auto add = [&](const char* name, Index count) { term.lists.push_back({name, {count}}); };
  if (stated.signs) add("the signs", std::ssize(*stated.signs));
  if (stated.blocks && stated.blocks->groups) add("the labels", std::ssize(*stated.blocks->groups));
  if (stated.blocks && stated.blocks->weights && !stated.blocks->groups)
    add("the weights", stated.blocks->weights->size() * stated.blocks->columns.value_or(1));
  term.gauge = k.without_analysis();
  return checked(std::move(term));
}

Sum bounded(std::string name, const PerEntry& lower, const PerEntry& upper, const Map& K) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  Summand term{.name = std::move(name), .K = K};
  add_list(term, "lower bound", lower, "below infinity", [](double v) { return v < infinity; });
  add_list(term, "upper bound", upper, "above -infinity", [](double v) { return v > -infinity; });
  detail::check_lists(term);
  const Index count = lower.shape().empty() ? upper.count() : lower.count();
  for (Index i = 0; i < count; ++i) {
    if (lower[i] <= upper[i]) continue;
    detail::fail("{}: the bounds cross{}: the lower is {} and the upper is {}", term.name,
                 count > 1 ? fmt::format(" at entry {}", i) : "", lower[i], upper[i]);
  }
  term.function = detail::box_function(lower, upper);
  term.is_nonnegativity = term.lists.empty() && lower[0] == 0 && upper[0] == infinity;
  return Sum(std::move(term));
}

}  // namespace

Sum least_squares(const Map& K, const Offset& b, const WeightOptions& options) {
  Summand term = of_difference("least_squares", K, b);
  const PerEntry weights = options.weights.value_or(1);
  add_weights(term, weights);
  term.function = detail::square_function(weights);
  term.is_plain_square = !options.weights;
  return checked(std::move(term));
}

Sum huber(const Map& K, const Offset& b, double delta) {
  require(detail::is_usable_weight(delta),
          "huber: delta must be positive, from 1e-100 to 1e100, got {}", delta);
  Summand term = of_difference("huber", K, b);
  term.function = detail::huber_function(delta);
  return checked(std::move(term));
}

Sum poisson(const Map& K, const Array& counts, const PerEntry& background) {
  Summand term{.name = "poisson", .K = K, .is_single = counts.is_single()};
  const auto is_count = [](double c) { return c >= 0 && std::isfinite(c); };
  const PerEntry given = counts;
  add_list(term, "counts", given, "finite and not negative", is_count);
  add_list(term, "background", background, "finite and not negative", is_count);
  term.function = detail::poisson_function(given, background);
  return checked(std::move(term));
}

Sum logistic(const Map& K, const Array& labels) {
  Summand term{.name = "logistic", .K = K, .is_single = labels.is_single()};
  const PerEntry given = labels;
  add_list(term, "labels", given, "1 or -1", [](double label) { return std::abs(label) == 1; });
  term.function = detail::logistic_function(given);
  return checked(std::move(term));
}

Sum one_norm(const Map& K, const Offset& b, const WeightOptions& options) {
  Summand term = of_difference("one_norm", K, b);
  if (!options.weights) return with_gauge(std::move(term), {});
  const PerEntry& weights = *options.weights;
  add_weights(term, weights);
  if (weights.shape().empty() && weights[0] == 0) {
    term.function = detail::square_function(0);
    return checked(std::move(term));
  }
  if (weights.shape().empty()) return weights[0] * with_gauge(std::move(term), {});
  const auto listed =
      Vector<double>::NullaryExpr(weights.count(), [&](Index i) { return weights[i]; });
  return with_gauge(std::move(term), WeightedOneNorm(listed));
}

Sum two_norm(const Map& K, const Offset& b) {
  return with_gauge(of_difference("two_norm", K, b), TwoNorm());
}

Sum max_norm(const Map& K, const Offset& b) {
  return with_gauge(of_difference("max_norm", K, b), MaxNorm());
}

Sum group_norm(const std::vector<Index>& labels, const Map& K) {
  return with_gauge({.name = "group_norm", .K = K}, GroupNorm(labels));
}

Sum nuclear_norm(const Shape& shape, const Map& K) {
  if (shape.size() != 2)
    detail::fail("nuclear_norm: the shape must have two axes, got {}", detail::shape_text(shape));
  return with_gauge({.name = "nuclear_norm", .K = K, .lists = {{"the matrix", shape}}},
                    NuclearNorm(shape[0], shape[1]));
}

Sum gauge(const Gauge& k, const Map& K) {
  return with_gauge({.name = fmt::format("gauge[{}]", k.name()), .K = K}, k);
}

Sum total_variation(const Operator& gradient, const VariationTermOptions& options) {
  return with_gauge({.name = "total_variation"},
                    sparsop::total_variation(gradient, {.channel_axis = options.channel_axis,
                                                        .isotropic = options.isotropic}));
}

Sum box(const std::optional<PerEntry>& lower, const std::optional<PerEntry>& upper, const Map& K) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  return bounded("box", lower.value_or(-infinity), upper.value_or(infinity), K);
}

Sum nonnegative(const Map& K) {
  return bounded("nonnegative", 0, std::numeric_limits<double>::infinity(), K);
}

Sum real() {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  return bounded("real", -infinity, infinity, {});
}

Sum equals(const Map& K, const Offset& b) {
  return with_gauge(of_difference("equals", K, b), TwoNorm()) <= 0;
}

Sum from_functions(Functions functions, const Map& K) {
  require(bool{functions.prox}, "from_functions: there is no prox");
  require(functions.value || !functions.conjugate, "from_functions: a conjugate needs a value");
  return Sum(
      {.name = "from_functions", .K = K, .function = detail::users_function(std::move(functions))});
}

}  // namespace sparsop::terms
