#include <algorithm>
#include <cmath>
#include <numeric>

#include <sparsop/base/memory.hpp>
#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/interface/analysis.hpp>
#include <sparsop/operators/matrices/matrix.hpp>
#include <sparsop/spot/value.hpp>

namespace sparsop::spot::detail {

using sparsop::detail::fail;

namespace {

/// The entries, from min(rows, cols) products.
template <Scalar T>
Array evaluated_as(const Operator& op) {
  return Array::owning(op.cols() <= op.rows() ? dense<T>(op)
                                              : Matrix<T>(dense<T>(adjoint(op)).adjoint()));
}

Array evaluated(const Operator& op) {
  return op.is_complex() ? evaluated_as<Complex>(op) : evaluated_as<double>(op);
}

}  // namespace

Index whole_number(std::string_view what, double number) {
  require(number == std::floor(number), "{} must be a whole number, got {}", what, number);
  require(std::abs(number) <= 0x1p53, "{} is too large: {:g}", what, number);
  return static_cast<Index>(number);
}

Value::Value(Array numbers, std::string label)
    : Value(std::make_shared<Numbers>(Numbers{std::move(numbers), {}, std::move(label)})) {}

Value::Value(SparseArray numbers, std::string label)
    : Value(std::make_shared<Numbers>(Numbers{{}, {}, std::move(label), std::move(numbers)})) {}

Value::Value(terms::Sum sum) : content_(std::move(sum)) {
  // t = t + t, sixty times over, would fill the memory.
  constexpr std::size_t most = 1000;
  require(std::get<terms::Sum>(content_).size() <= most, "a sum may have at most {} terms", most);
}

Operator Value::affordable(Operator op) {
  constexpr Index most = 1'000'000;
  require(sparsop::detail::Access::signature(op).leaf_products <= most,
          "each product would take over {} products with its parts", most);
  return op;
}

Value Value::entries_of(const Operator& op) {
  affordable(op);
  // Small results are computed now, so that [1 2; 3 4] is a matrix and not a tree of scalars.
  constexpr Index small = 32;
  constexpr Index longest = 1 << 20;
  const auto [narrow, wide] = std::minmax({op.rows(), op.cols()});
  if (narrow <= small && wide <= longest) return Value(evaluated(op));
  return Value(std::make_shared<Numbers>(Numbers{{}, op, {}}));
}

Value Value::of(const Operator& op, bool numeric, bool mask) {
  if (!numeric) return op;
  const Value entries = entries_of(op);
  return mask ? Value(Array(entries.numbers().matrix().array() != 0.0)) : entries;
}

const Array* Value::computed() const {
  if (!is_numeric()) return nullptr;
  const std::optional<Array>& array = std::get<SharedNumbers>(content_)->array;
  return array ? &*array : nullptr;
}

const SparseArray* Value::sparse() const {
  if (!is_numeric()) return nullptr;
  const std::optional<SparseArray>& given = std::get<SharedNumbers>(content_)->sparse;
  return given ? &*given : nullptr;
}

Index Value::rows() const { return computed() ? computed()->rows() : to_operator().rows(); }

Index Value::cols() const { return computed() ? computed()->cols() : to_operator().cols(); }

Shape Value::shape() const {
  const Array* array = computed();
  if (array != nullptr && !array->is_flat()) return array->shape();
  return {rows(), cols()};
}

bool Value::is_complex() const {
  return computed() ? computed()->is_complex() : to_operator().is_complex();
}

bool Value::is_mask() const {
  // Operations on a mask make it dense, so a sparse boolean is a mask only if it is a vector.
  if (const SparseArray* given = sparse())
    return given->is_mask() && std::min(given->rows(), given->cols()) == 1;
  return computed() != nullptr && computed()->is_mask();
}

std::string Value::description() const {
  if (is_text()) return fmt::format("the string '{}'", text(""));
  if (const auto* all = std::get_if<terms::Sum>(&content_)) {
    return all->size() == 1 ? "the term " + all->name()
                            : fmt::format("a sum of {} terms", all->size());
  }
  if (!is_numeric()) return "the operator " + sparsop::detail::short_name(to_operator());
  return fmt::format("a {}{} array", is_complex() ? "complex " : "",
                     sparsop::detail::shape_text(shape()));
}

Operator Value::to_operator() const {
  if (const auto* op = std::get_if<Operator>(&content_)) return *op;
  if (!is_numeric()) fail("expected an operator or numbers, got {}", description());
  if (is_volume()) fail("expected an operator or a matrix, got {}", description());
  Numbers& forms = *std::get<SharedNumbers>(content_);
  if (!forms.op) {
    const auto wrap = [&](const auto& M) { return Operator(matrix(M, {.name = forms.label})); };
    forms.op = forms.sparse ? forms.sparse->visit(wrap) : computed()->visit(wrap);
  }
  return *forms.op;
}

const Array& Value::numbers(std::string_view what) const {
  if (!is_numeric()) fail("{} must be numeric, got {}", what, description());
  Numbers& forms = *std::get<SharedNumbers>(content_);
  if (!forms.array) forms.array = forms.sparse ? forms.sparse->dense() : evaluated(to_operator());
  return *forms.array;
}

const std::string& Value::text(std::string_view what) const {
  if (!is_text()) fail("{} must be a string, got {}", what, description());
  return std::get<std::string>(content_);
}

const terms::Sum& Value::sum(std::string_view what) const {
  if (!is_sum()) fail("{} must be a term, such as one_norm(K, b), got {}", what, description());
  return std::get<terms::Sum>(content_);
}

double Value::real(std::string_view what) const {
  if (!is_numeric()) fail("{} must be numeric, got {}", what, description());
  if (!is_one_by_one() || is_complex()) {
    fail("{} must be one real number, got {}", what, description());
  }
  return only_entry().real();
}

Index Value::integer(std::string_view what) const { return whole_number(what, real(what)); }

Complex Value::only_entry() const {
  return is_numeric() ? numbers().vector<Complex>()[0] : dense<Complex>(to_operator())(0, 0);
}

std::vector<Index> Value::indices(std::string_view what, Index extent, bool may_grow) const {
  std::vector<Index> positions;
  if (is_colon()) {
    sparsop::detail::require_memory(what, 24 * static_cast<double>(extent));
    positions.resize(extent);
    std::iota(positions.begin(), positions.end(), 0);
    return positions;
  }
  const Array& list = numbers(what);
  require(!list.is_complex(), "{} cannot be complex", what);
  const Vector<double> entries = list.vector();
  if (list.is_mask()) {
    require(list.size() <= extent, "{}: a mask of {} entries is longer than the {} that there are",
            what, list.size(), extent);
    for (Index i = 0; i < entries.size(); ++i) {
      if (entries[i] != 0) positions.push_back(i);
    }
    return positions;
  }
  for (const double entry : entries) {
    const Index index = whole_number(what, entry);
    require(index >= 1 && (index <= extent || may_grow), "{} {} is outside 1 to {}{}", what, index,
            extent, index == 0 ? " (Spot's syntax counts from 1)" : "");
    positions.push_back(index - 1);
  }
  return positions;
}

std::vector<Index> Value::integers(std::string_view what) const {
  require(!numbers(what).is_complex(), "{} cannot be complex", what);
  std::vector<Index> list;
  for (const double entry : numbers().vector()) list.push_back(whole_number(what, entry));
  return list;
}

bool all_numeric(const std::vector<Value>& values) {
  return std::ranges::all_of(values, &Value::is_numeric);
}

std::vector<Operator> to_operators(const std::vector<Value>& values) {
  std::vector<Operator> operators;
  operators.reserve(values.size());
  for (const Value& value : values) operators.push_back(value.to_operator());
  return operators;
}

}  // namespace sparsop::spot::detail
