#include <cmath>
#include <functional>

#include <sparsop/base/memory.hpp>
#include <sparsop/spot/arithmetic.hpp>
#include <sparsop/spot/entrywise.hpp>
#include <sparsop/spot/volumes.hpp>

namespace sparsop::spot::detail {
namespace {

bool is_one_number(const Value& value) { return value.is_numeric() && value.is_one_by_one(); }

/// An operator, or numbers that scaling can leave sparse or uncomputed.
bool is_best_scaled(const Value& value) { return !value.is_text() && value.computed() == nullptr; }

template <Scalar T, class Formula>
Value paired_as(std::string_view sign, const Array& left, const Array& right,
                const Formula& formula) {
  const auto common = [&](Index a, Index b) {
    require(a == b || a == 1 || b == 1,
            "in A {} B the sizes must agree or be 1, but they are {} x {} and {} x {}", sign,
            left.rows(), left.cols(), right.rows(), right.cols());
    return a == 1 ? b : a;
  };
  const Index rows = common(left.rows(), right.rows());
  const Index cols = common(left.cols(), right.cols());
  sparsop::detail::require_memory(
      fmt::format("the {} x {} result of {}", rows, cols, sign),
      static_cast<double>(rows) * static_cast<double>(cols) * sizeof(T));
  const Matrix<T> a = left.matrix<T>();
  const Matrix<T> b = right.matrix<T>();
  Matrix<T> result(rows, cols);
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) {
      result(i, j) = formula(a(i % a.rows(), j % a.cols()), b(i % b.rows(), j % b.cols()));
      require(std::isfinite(std::abs(result(i, j))),
              "{} gives NaN or infinity in row {}, column {}", sign, i + 1, j + 1);
    }
  }
  return Value(Array::owning(std::move(result)));
}

template <class Formula>
Value paired(std::string_view sign, const Value& left, const Value& right, const Formula& formula,
             bool leaves_the_reals = false) {
  if (any_volume({left, right})) {
    return entry_by_entry({left, right}, [&](const std::vector<Value>& sides) {
      return paired(sign, sides[0], sides[1], formula, leaves_the_reals);
    });
  }
  const std::string what = fmt::format("each side of {}", sign);
  const Array& a = left.numbers(what);
  const Array& b = right.numbers(what);
  return leaves_the_reals || a.is_complex() || b.is_complex()
             ? paired_as<Complex>(sign, a, b, formula)
             : paired_as<double>(sign, a, b, formula);
}

bool has_real_power(double base, double exponent) {
  return base >= 0 || exponent == std::floor(exponent);
}

}  // namespace

Value multiply_entries(const Value& left, const Value& right) {
  if (is_one_number(left) && is_best_scaled(right)) return multiply(left, right);
  if (is_one_number(right) && is_best_scaled(left)) return multiply(left, right);
  return paired(".*", left, right, std::multiplies());
}

Value divide_entries(const Value& value, const Value& divisor) {
  if (is_one_number(divisor) && is_best_scaled(value)) return divide(value, divisor);
  return paired("./", value, divisor, [](auto a, auto b) {
    require(b != 0.0, "division by zero");
    return a / b;
  });
}

Value power_of_entries(const Value& base, const Value& exponent) {
  const auto is_real = [](auto a, auto p) {
    return std::imag(a) == 0 && std::imag(p) == 0 && has_real_power(std::real(a), std::real(p));
  };
  bool leaves_the_reals = false;
  paired(".^", base, exponent, [&](auto a, auto p) {
    leaves_the_reals |= !is_real(a, p);
    return 0.0;
  });
  const auto raised = [&]<class T>(T a, T p) {
    return is_real(a, p) ? T(std::pow(std::real(a), std::real(p))) : std::pow(a, p);
  };
  return paired(".^", base, exponent, raised, leaves_the_reals);
}

}  // namespace sparsop::spot::detail
