#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/base/memory.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/algebra/power.hpp>
#include <sparsop/operators/derived/entrywise.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/solvers/linear/inverse/inverse.hpp>
#include <sparsop/spot/arithmetic.hpp>
#include <sparsop/spot/entrywise.hpp>
#include <sparsop/spot/volumes.hpp>

// Numbers are combined as matrix operators too and then evaluated, so that there is one algebra.
namespace sparsop::spot::detail {
namespace {

Operator times(const Value& factor, const Operator& op) {
  const Complex number = factor.only_entry();
  return factor.is_complex() ? Operator(number * op) : Operator(number.real() * op);
}

Value over_number(const Value& value, const Value& divisor) {
  const Complex number = divisor.only_entry();
  require(number != 0.0, "division by zero");
  if (const SparseArray* sparse = value.sparse(); sparse != nullptr && !divisor.is_complex())
    return sparse->visit([&](const auto& M) { return Value(SparseArray(M / number.real())); });
  if (value.computed() == nullptr) {
    const Operator op = value.to_operator();
    return Value::of(divisor.is_complex() ? Operator(op / number) : Operator(op / number.real()),
                     value.is_numeric());
  }
  // Not a product with the reciprocal, which would make 49/49 less than 1.
  return divide_entries(value, Value::entries_of(divisor.to_operator()));
}

/// Whether the value is an image or volume that the operator takes whole, not by its columns.
bool is_array_for(const Value& op, const Value& value) {
  return !op.is_numeric() && value.is_numeric() &&
         (value.is_volume() || op.cols() != value.rows()) &&
         value.shape() == op.to_operator().input_shape();
}

}  // namespace

Value add(const std::vector<Value>& terms) {
  if (any_volume(terms)) return entry_by_entry(terms, add);
  std::vector<Operator> operators = to_operators(terms);
  const auto sized = std::ranges::find_if_not(terms, &Value::is_one_by_one);
  for (std::size_t i = 0; sized != terms.end() && i < terms.size(); ++i) {
    if (terms[i].is_one_by_one())
      operators[i] = times(terms[i], ones(sized->rows(), sized->cols()));
  }
  return Value::of(sum(std::move(operators)), all_numeric(terms));
}

Value negate(const Value& value) {
  require(!value.is_sum(), "a term cannot be negated, because the sum must stay convex");
  if (value.is_volume()) return multiply_entries(Value::scalar(-1.0), value);
  return Value::of(-value.to_operator(), value.is_numeric());
}

// As in Spot, an operator times numbers is numbers wherever the sizes make it a matrix product.
Value multiply(const Value& left, const Value& right) {
  const bool conforms = left.cols() == right.rows();
  // An expression computes in double precision, whatever a file held.
  if (is_array_for(left, right))
    return Value(left.to_operator() * sparsop::detail::widened(right.numbers()));
  if (any_volume({left, right}) && (left.is_one_by_one() || right.is_one_by_one()))
    return multiply_entries(left, right);
  const bool numeric =
      conforms ? left.is_numeric() || right.is_numeric() : left.is_numeric() && right.is_numeric();
  if (!conforms && left.is_one_by_one())
    return Value::of(times(left, right.to_operator()), numeric);
  if (!conforms && right.is_one_by_one())
    return Value::of(times(right, left.to_operator()), numeric);
  return Value::of(product({left.to_operator(), right.to_operator()}), numeric);
}

Value divide(const Value& value, const Value& divisor) {
  if (divisor.is_one_by_one()) return over_number(value, divisor);
  require(value.cols() == divisor.cols() || value.is_one_by_one(),
          "in A / B the numbers of columns must agree, but they are {} and {}", value.cols(),
          divisor.cols());
  return multiply(value, pseudo_inverse(divisor));
}

Value backslash(const Value& divisor, const Value& value) {
  if (divisor.is_one_by_one()) return over_number(value, divisor);
  require(divisor.rows() == value.rows(),
          "in A \\ B the numbers of rows must agree, but they are {} and {}", divisor.rows(),
          value.rows());
  return multiply(pseudo_inverse(divisor), value);
}

Value pseudo_inverse(const Value& value) {
  return Value::of(pinv(value.to_operator()), value.is_numeric());
}

Value power(const Value& base, const Value& exponent) {
  if (base.is_numeric() && base.is_one_by_one()) {
    const double p = exponent.real("the exponent");
    const Complex number = base.only_entry();
    const bool stays_real = !base.is_complex() && (number.real() >= 0 || p == std::floor(p));
    return stays_real ? Value::scalar(std::pow(number.real(), p))
                      : Value::scalar(std::pow(number, p));
  }
  constexpr Index highest = 1'000'000;
  const Index p = exponent.integer("the exponent");
  require(std::abs(p) <= highest, "the power {} would take over {} products each time", p, highest);
  const Operator op = base.to_operator();
  return Value::of(sparsop::power(p < 0 ? inv(op) : op, std::abs(p)), base.is_numeric());
}

Value transpose(const Value& value, bool conjugate) {
  if (value.is_volume()) sparsop::detail::fail("{} has no transpose", value.description());
  if (const SparseArray* sparse = value.sparse(); sparse != nullptr && !value.is_mask()) {
    return sparse->visit([&](const auto& entries) {
      return Value(conjugate ? SparseArray(entries.adjoint()) : SparseArray(entries.transpose()));
    });
  }
  if (value.computed() == nullptr && !value.is_mask()) {
    const Operator flipped = adjoint(value.to_operator());
    return Value::of(conjugate ? flipped : Operator(conj(flipped)), value.is_numeric());
  }
  const Array& numbers = value.numbers();
  if (numbers.is_mask()) return Value(Array(numbers.matrix().transpose().array() != 0.0));
  return numbers.visit([&](const auto& entries) {
    return Value(conjugate ? Array(entries.adjoint()) : Array(entries.transpose()));
  });
}

Value stepped_row(double first, double step, double last) {
  // The allowance keeps the end of 0:0.1:0.3, whose quotient rounds to just below 3.
  const double steps = step == 0 ? -1 : (last - first) / step;
  const double allowance = 4 * std::numeric_limits<double>::epsilon() * std::abs(steps);
  const Index count =
      whole_number("the range's length", std::floor(std::max(steps + allowance, -1.0)) + 1);
  // Whatever uses the range makes two copies or more.
  sparsop::detail::require_memory("the range", 24 * static_cast<double>(count));
  Matrix<double> row(1, count);
  for (Index i = 0; i < count; ++i) row(0, i) = first + (static_cast<double>(i) * step);
  return Value(Array::owning(std::move(row)));
}

Value join(Join how, std::vector<Value> parts) {
  const bool numeric = all_numeric(parts);
  std::erase_if(parts, [](const Value& part) { return part.is_nothing(); });
  if (parts.empty()) return Value::of(zeros(0), numeric);
  if (parts.size() == 1) return numeric ? parts[0] : Value(parts[0].to_operator());
  const Operator joined =
      how == Join::stacked ? vcat(to_operators(parts)) : hcat(to_operators(parts));
  return Value::of(joined, numeric, std::ranges::all_of(parts, &Value::is_mask));
}

}  // namespace sparsop::spot::detail
