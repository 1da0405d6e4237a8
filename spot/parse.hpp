// Operators and sums of terms, written in the syntax of MATLAB's Spot toolbox.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <sparsop/base/sparse_array.hpp>
#include <sparsop/operators/interface/operator.hpp>
#include <sparsop/solvers/objective/terms/sum.hpp>

namespace sparsop::spot {

/// What a name stands for: an operator, or numbers. A matrix serves as an operator, and a vector
/// as indices, a mask or weights. It converts from operators and from Eigen expressions.
class Binding {
 public:
  Binding(Array numbers) : value_(std::move(numbers)) {}
  template <NumericData D>
  Binding(const D& numbers) : Binding(Array(numbers)) {}
  Binding(SparseArray numbers) : value_(std::move(numbers)) {}
  template <class Derived>
  Binding(const Eigen::SparseMatrixBase<Derived>& numbers) : Binding(SparseArray(numbers)) {}
  template <OperatorExpression E>
  Binding(const E& op) : value_(std::in_place_type<Operator>, op) {}

  /// Null if the binding is of another kind.
  const Array* numbers() const { return std::get_if<Array>(&value_); }
  const SparseArray* sparse() const { return std::get_if<SparseArray>(&value_); }
  const Operator* op() const { return std::get_if<Operator>(&value_); }

 private:
  std::variant<Array, SparseArray, Operator> value_;
};

struct ParseOptions {
  std::map<std::string, Binding> names{};
  /// For the random ensembles. Each one in a program is a different draw.
  std::uint64_t seed = 0;
};

/// The operator that a program such as "A = opDCT(8); [opEye(3), A(1:3,:)]" evaluates to. Indices
/// count from 1. An error gives the position in the text.
Operator parse(std::string_view program, const ParseOptions& options = {});

/// The sum that a program such as "least_squares(A, b) + 2 * one_norm()" evaluates to.
terms::Sum parse_sum(std::string_view program, const ParseOptions& options = {});

struct FunctionInfo {
  std::string name;
  std::string usage;
  std::string summary;
};

/// The constructors and functions that a program may call.
std::vector<FunctionInfo> list_functions();
/// The terms that it may call too.
std::vector<FunctionInfo> list_terms();

}  // namespace sparsop::spot
