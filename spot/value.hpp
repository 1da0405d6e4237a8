#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <sparsop/base/sparse_array.hpp>
#include <sparsop/operators/interface/operator.hpp>
#include <sparsop/solvers/objective/terms/sum.hpp>

namespace sparsop::spot::detail {

/// What an expression evaluates to: numbers, an operator, a string or a sum of terms. The
/// conversions throw an Error that calls the value `what`.
class Value {
 public:
  /// The label is what the numbers print as when they serve as an operator.
  explicit Value(Array numbers, std::string label = {});
  explicit Value(SparseArray numbers, std::string label = {});
  template <OperatorExpression E>
  Value(E op) : content_(affordable(std::move(op))) {}
  explicit Value(std::string text) : content_(std::move(text)) {}
  explicit Value(terms::Sum sum);
  template <class Number>
  static Value scalar(Number number) {
    return Value(Array(Matrix<Number>::Constant(1, 1, number)));
  }

  /// The entries of an operator, as numbers that are computed only if something asks for them.
  static Value entries_of(const Operator& op);
  /// The operator itself, or else its entries, which may be marked as a mask.
  static Value of(const Operator& op, bool numeric, bool mask = false);

  bool is_numeric() const { return std::holds_alternative<SharedNumbers>(content_); }
  bool is_text() const { return std::holds_alternative<std::string>(content_); }
  bool is_sum() const { return std::holds_alternative<terms::Sum>(content_); }
  bool is_colon() const { return is_text() && std::get<std::string>(content_) == ":"; }
  Index rows() const;
  Index cols() const;
  /// Two lengths, or more for a volume, whose columns run over all the axes but the first.
  Shape shape() const;
  /// Numbers with more than two axes. They are no matrix, so they cannot serve as an operator.
  bool is_volume() const { return computed() != nullptr && shape().size() > 2; }
  bool is_one_by_one() const { return rows() == 1 && cols() == 1; }
  /// [], which brackets skip and optional arguments take for their default.
  bool is_nothing() const { return !is_text() && !is_sum() && rows() == 0 && cols() == 0; }
  bool is_complex() const;
  bool is_mask() const;
  /// For messages: "a 2 x 3 array".
  std::string description() const;

  /// Numbers become a matrix operator.
  Operator to_operator() const;
  const Array& numbers(std::string_view what = "the value") const;
  /// Null unless the value is numbers that have been computed.
  const Array* computed() const;
  /// Null unless the value is a sparse matrix.
  const SparseArray* sparse() const;
  const std::string& text(std::string_view what) const;
  const terms::Sum& sum(std::string_view what) const;
  double real(std::string_view what) const;
  Index integer(std::string_view what) const;
  /// The one entry of a 1 x 1 array or operator.
  Complex only_entry() const;
  /// Positions counted from 0, out of an index list that counts from 1, a mask, or ":".
  /// With `may_grow`, listed positions may lie past the extent.
  std::vector<Index> indices(std::string_view what, Index extent, bool may_grow = false) const;
  /// Every entry, as a whole number.
  std::vector<Index> integers(std::string_view what) const;

 private:
  /// Numbers in each form. One is given, and an array or operator is made when first needed.
  struct Numbers {
    std::optional<Array> array;
    std::optional<Operator> op;
    std::string label;
    std::optional<SparseArray> sparse{};
  };
  using SharedNumbers = std::shared_ptr<Numbers>;

  /// Refuses an operator whose products would never end, as A = A + A sixty times over.
  static Operator affordable(Operator op);
  explicit Value(SharedNumbers numbers) : content_(std::move(numbers)) {}

  std::variant<SharedNumbers, Operator, std::string, terms::Sum> content_;
};

bool all_numeric(const std::vector<Value>& values);
std::vector<Operator> to_operators(const std::vector<Value>& values);

/// The number as an Index, if it is a whole one.
Index whole_number(std::string_view what, double number);

}  // namespace sparsop::spot::detail
