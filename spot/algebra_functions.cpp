#include <cmath>

#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/algebra/scaling.hpp>
#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/operators/derived/entrywise.hpp>
#include <sparsop/solvers/linear/inverse/inverse.hpp>
#include <sparsop/spot/arithmetic.hpp>
#include <sparsop/spot/functions.hpp>
#include <sparsop/spot/subscripts.hpp>
#include <sparsop/spot/volumes.hpp>

namespace sparsop::spot::detail {
namespace {

/// The values as operators, so that numeric arguments are not evaluated and keep their sizes.
std::vector<Value> lazy(const std::vector<Value>& values) {
  std::vector<Value> operators;
  operators.reserve(values.size());
  for (const Value& value : values) operators.emplace_back(value.to_operator());
  return operators;
}

/// Takes the leading weights off a list of blocks and scales the blocks by them.
std::vector<Value> weighted_blocks(std::string_view who, const std::vector<Value>& arguments) {
  const Array& weights = arguments[0].numbers("the weights");
  std::vector<Value> blocks = lazy({arguments.begin() + 1, arguments.end()});
  if (weights.size() == 0) return blocks;
  require(weights.size() == 1 || weights.size() == std::ssize(blocks),
          "{}: {} weights for {} blocks", who, weights.size(), blocks.size());
  weights.visit([&](const auto& entries) {
    for (Index i = 0; i < std::ssize(blocks); ++i) {
      blocks[i] = Value(Operator(entries(i % entries.size()) * blocks[i].to_operator()));
    }
  });
  return blocks;
}

Value build_matrix(const Call& call) {
  const auto labelled = [&](const auto& entries) {
    return call.has(1) ? Value(entries, call[1].text(call.what(1))).to_operator() : call.op(0);
  };
  const SparseArray* sparse = call[0].sparse();
  return sparse != nullptr ? labelled(*sparse) : labelled(call.numbers(0));
}

Value build_product(const Call& call) {
  return multiply(Value(call.op(0)), Value(call.op(1))).to_operator();
}

Value build_sum(const Call& call) { return sum({call.op(0), call.op(1)}); }
Value build_difference(const Call& call) { return sum({call.op(0), -call.op(1)}); }
Value build_negation(const Call& call) { return -call.op(0); }
Value build_adjoint(const Call& call) { return adjoint(call.op(0)); }
Value build_kron(const Call& call) { return kron(to_operators(call.arguments())); }
Value build_blkdiag(const Call& call) { return block_diag(to_operators(call.arguments())); }

Value build_subscript(const Call& call) {
  return subscript(Value(call.op(0)), call[1], call[2]).to_operator();
}

Value build_dictionary(const Call& call) {
  return join(Join::side_by_side, lazy(call.arguments())).to_operator();
}

Value build_stack(const Call& call) {
  const Value& first = call[0];
  const Index others = std::ssize(call.arguments()) - 1;
  const Index entries = first.rows() * first.cols();
  const bool is_vector = first.rows() == 1 || first.cols() == 1;
  const bool has_weights =
      first.is_numeric() && others > 0 && (entries <= 1 || (is_vector && entries == others));
  return join(Join::stacked,
              has_weights ? weighted_blocks("opStack", call.arguments()) : lazy(call.arguments()))
      .to_operator();
}

Value build_block_diag(const Call& call) {
  std::vector<Value> blocks = call.arguments();
  Index overlap = 0;
  if (blocks.size() >= 3 && blocks.back().is_numeric() && blocks.back().is_one_by_one()) {
    overlap = blocks.back().integer("the overlap");
    blocks.pop_back();
  }
  if (!blocks[0].is_numeric()) return block_diag(to_operators(blocks), {.overlap = overlap});
  require(blocks.size() >= 2, "opBlockDiag: there are weights but no block");
  const Array& weights = call.numbers(0);
  if (blocks.size() > 2 || weights.size() == 0) {
    return block_diag(to_operators(weighted_blocks("opBlockDiag", blocks)), {.overlap = overlap});
  }
  const double count = weights.size() == 1 && !weights.is_complex() ? weights.vector()[0] : 0;
  if (count >= 1 && count == std::floor(count)) {
    return repeat_diag(call.op(1), whole_number("the number of copies", count), overlap);
  }
  return block_diag({call.op(1)}, {weights, overlap});
}

Value build_assignment(const Call& call) {
  return with_part(call.op(0), call[1], call[2], call[3]);
}

Value build_excise(const Call& call) {
  const bool rows = call.choice<bool>(2, {{"rows", true},
                                          {"row", true},
                                          {"cols", false},
                                          {"col", false},
                                          {"columns", false},
                                          {"column", false}});
  const Operator op = call.op(0);
  const Index extent = rows ? op.rows() : op.cols();
  const IndexList kept = sparsop::detail::complement(
      "opExcise", call[1].indices(rows ? "row index" : "column index", extent), extent);
  return rows ? rows_of(op, kept) : columns_of(op, kept);
}

Value build_power(const Call& call) { return power(Value(call.op(0)), call[1]); }
Value build_transpose(const Call& call) { return transpose(Value(call.op(0)), false); }
Value build_conj(const Call& call) { return conj(call.op(0)); }
Value build_real(const Call& call) { return real(call.op(0)); }
Value build_imag(const Call& call) { return imag(call.op(0)); }
Value build_inverse(const Call& call) { return inv(call.op(0)); }
Value build_pseudo_inverse(const Call& call) { return pinv(call.op(0)); }

/// MATLAB's function beside a constructor, as kron is beside opKron: numbers alone give numbers.
template <Value (*Build)(const Call&)>
Value as_function(const Call& call) {
  return Value::of(Build(call).to_operator(), all_numeric(call.arguments()));
}

/// The same for a function of single entries, which takes a volume too.
template <Value (*Build)(const Call&)>
Value of_entries(const Call& call) {
  if (!call[0].is_volume()) return as_function<Build>(call);
  return entry_by_entry(call.arguments(), [&](const std::vector<Value>& columns) {
    return as_function<Build>(call.with(columns));
  });
}

}  // namespace

std::vector<Function> algebra_functions() {
  constexpr std::size_t any = Function::any_number;
  return {
      {{"opMatrix", "opMatrix(M, label)", "an explicit matrix"}, 1, 2, build_matrix},
      {{"opFoG", "opFoG(A, B)", "A * B"}, 2, 2, build_product},
      {{"opSum", "opSum(A, B)", "A + B"}, 2, 2, build_sum},
      {{"opMinus", "opMinus(A, B)", "A - B"}, 2, 2, build_difference},
      {{"opUnaryMinus", "opUnaryMinus(A)", "-A"}, 1, 1, build_negation},
      {{"opCTranspose", "opCTranspose(A)", "A'"}, 1, 1, build_adjoint},
      {{"opSubsRef", "opSubsRef(A, rows, cols)", "A(rows, cols)"}, 3, 3, build_subscript},
      {{"opDictionary", "opDictionary(A, B, ...)", "[A, B, ...]"}, 1, any, build_dictionary},
      {{"opStack", "opStack([weights,] A, B, ...)", "[A; B; ...]"}, 1, any, build_stack},
      {{"opKron", "opKron(A, B, ...)", "Kronecker product"}, 2, any, build_kron},
      {{"kron", "kron(A, B, ...)", "Kronecker product"}, 2, any, as_function<build_kron>},
      {{"blkdiag", "blkdiag(A, B, ...)", "blocks down the diagonal"},
       1,
       any,
       as_function<build_blkdiag>},
      {{"opBlockDiag", "opBlockDiag([weights,] A, ... [, overlap])",
        "weighted or repeated blocks down the diagonal"},
       1,
       any,
       build_block_diag},
      {{"opSubsAsgn", "opSubsAsgn(A, rows, cols, B)", "A(rows, cols) = B"}, 4, 4, build_assignment},
      {{"opExcise", "opExcise(A, idx, 'rows' or 'cols')", "deletes"}, 3, 3, build_excise},
      {{"opPower", "opPower(A, p)", "A^p"}, 2, 2, build_power},
      {{"opTranspose", "opTranspose(A)", "A.'"}, 1, 1, build_transpose},
      {{"opConj", "opConj(A)", "conjugated entries"}, 1, 1, build_conj},
      {{"conj", "conj(A)", "conjugated entries"}, 1, 1, of_entries<build_conj>},
      {{"opReal", "opReal(A)", "real parts of the entries"}, 1, 1, build_real},
      {{"real", "real(A)", "real parts of the entries"}, 1, 1, of_entries<build_real>},
      {{"opImag", "opImag(A)", "imaginary parts of the entries"}, 1, 1, build_imag},
      {{"imag", "imag(A)", "imaginary parts of the entries"}, 1, 1, of_entries<build_imag>},
      {{"opInverse", "opInverse(A)", "the inverse"}, 1, 1, build_inverse},
      {{"inv", "inv(A)", "the inverse"}, 1, 1, as_function<build_inverse>},
      {{"opPInverse", "opPInverse(A)", "the Moore-Penrose inverse"}, 1, 1, build_pseudo_inverse},
      {{"pinv", "pinv(A)", "the Moore-Penrose inverse"}, 1, 1, as_function<build_pseudo_inverse>},
  };
}

}  // namespace sparsop::spot::detail
