#include <algorithm>
#include <cmath>
#include <limits>

#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/algebra/restrict.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/spot/arithmetic.hpp>

// Numbers are combined as matrix operators too and then evaluated, so that there is one algebra.
namespace sparsop::spot::detail {
namespace {

using sparsop::detail::fail;

bool all_numeric(const std::vector<Value>& values) {
  return std::ranges::all_of(values, &Value::is_numeric);
}

Value as_mask(const Matrix<double>& entries) { return Value(Array(entries.array() != 0.0)); }

/// The operator itself, or else its entries.
Value result(const Operator& op, bool numeric, bool mask = false) {
  if (!numeric) return Value(op);
  const Value entries = Value::entries_of(op);
  return mask ? as_mask(entries.numbers().matrix()) : entries;
}

Operator times(const Value& factor, const Operator& op) {
  const Complex number = factor.only_entry();
  return factor.is_complex() ? Operator(number * op) : Operator(number.real() * op);
}

}  // namespace

std::vector<Operator> to_operators(const std::vector<Value>& values) {
  std::vector<Operator> operators;
  operators.reserve(values.size());
  for (const Value& value : values) operators.push_back(value.to_operator());
  return operators;
}

Value add(const std::vector<Value>& terms) {
  std::vector<Operator> operators = to_operators(terms);
  const auto sized = std::ranges::find_if_not(terms, &Value::is_one_by_one);
  for (std::size_t i = 0; sized != terms.end() && i < terms.size(); ++i) {
    if (terms[i].is_one_by_one())
      operators[i] = times(terms[i], ones(sized->rows(), sized->cols()));
  }
  return result(sum(std::move(operators)), all_numeric(terms));
}

Value negate(const Value& value) { return result(-value.to_operator(), value.is_numeric()); }

// As in Spot, an operator times numbers is numbers wherever the sizes make it a matrix product.
Value multiply(const Value& left, const Value& right) {
  const bool conforms = left.cols() == right.rows();
  const bool numeric =
      conforms ? left.is_numeric() || right.is_numeric() : left.is_numeric() && right.is_numeric();
  if (!conforms && left.is_one_by_one()) return result(times(left, right.to_operator()), numeric);
  if (!conforms && right.is_one_by_one()) return result(times(right, left.to_operator()), numeric);
  return result(product({left.to_operator(), right.to_operator()}), numeric);
}

Value divide(const Value& value, const Value& divisor) {
  if (!divisor.is_one_by_one()) {
    fail("dividing by {} is not supported; the divisor must be 1 x 1", divisor.description());
  }
  const Complex number = divisor.only_entry();
  require(number != 0.0, "division by zero");
  if (!value.is_numeric()) {
    const Operator op = value.to_operator();
    return Value(divisor.is_complex() ? Operator(op / number) : Operator(op / number.real()));
  }
  // Not a product with the reciprocal, which would make 49/49 less than 1.
  if (divisor.is_complex()) return Value(Array(value.numbers().matrix<Complex>() / number));
  return value.numbers().visit(
      [&](const auto& entries) { return Value(Array(entries / number.real())); });
}

Value power(const Value& base, const Value& exponent) {
  if (base.is_numeric() && base.is_one_by_one()) {
    const double p = exponent.real("the exponent");
    const Complex number = base.only_entry();
    const bool stays_real = !base.is_complex() && (number.real() >= 0 || p == std::floor(p));
    return stays_real ? Value::scalar(std::pow(number.real(), p))
                      : Value::scalar(std::pow(number, p));
  }
  constexpr Index highest = 100'000;
  const Index p = exponent.integer("the exponent");
  const Operator op = base.to_operator();
  require(op.rows() == op.cols(), "only a square operator has powers, but this one is {} x {}",
          op.rows(), op.cols());
  require(p >= 0 && p <= highest, "the power {} is not supported; it must be from 0 to {}", p,
          highest);
  return result(p == 0 ? Operator(eye(op.rows())) : product(std::vector(p, op)), base.is_numeric());
}

Value transpose(const Value& value, bool conjugate) {
  if (!value.is_numeric()) {
    require(conjugate || !value.is_complex(), ".' of a complex operator is not supported");
    return Value(Operator(adjoint(value.to_operator())));
  }
  const Array& numbers = value.numbers();
  if (numbers.is_mask()) return as_mask(numbers.matrix().transpose());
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
  Matrix<double> row(1, count);
  for (Index i = 0; i < count; ++i) row(0, i) = first + (static_cast<double>(i) * step);
  return Value(Array(row));
}

Value subscript(const Value& value, const Value& rows, const Value& cols) {
  Operator op = value.to_operator();
  if (!rows.is_colon()) op = restrict_rows(op, rows.indices("row index", op.rows()));
  if (!cols.is_colon()) op = restrict_cols(op, cols.indices("column index", op.cols()));
  return result(op, value.is_numeric(), value.is_mask());
}

Value join(Join how, std::vector<Value> parts) {
  const bool numeric = all_numeric(parts);
  std::erase_if(parts, [](const Value& part) { return part.is_nothing(); });
  if (parts.empty()) return result(zeros(0), numeric);
  if (parts.size() == 1) return numeric ? parts[0] : Value(parts[0].to_operator());
  const Operator joined =
      how == Join::stacked ? vcat(to_operators(parts)) : hcat(to_operators(parts));
  return result(joined, numeric, std::ranges::all_of(parts, &Value::is_mask));
}

}  // namespace sparsop::spot::detail
