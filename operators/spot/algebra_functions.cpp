#include <cmath>

#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/algebra/kron.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/leaves/diagonal.hpp>
#include <sparsop/operators/spot/arithmetic.hpp>
#include <sparsop/operators/spot/functions.hpp>

namespace sparsop::spot::detail {
namespace {

/// As operators, so that numeric arguments stay lazy and keep their sizes.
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

Operator build_product(const Call& call) {
  return multiply(Value(call.op(0)), Value(call.op(1))).to_operator();
}

Operator build_sum(const Call& call) { return call.op(0) + call.op(1); }
Operator build_difference(const Call& call) { return call.op(0) - call.op(1); }
Operator build_negation(const Call& call) { return -call.op(0); }
Operator build_adjoint(const Call& call) { return adjoint(call.op(0)); }
Operator build_kron(const Call& call) { return kron(to_operators(call.arguments())); }
Operator build_blkdiag(const Call& call) { return block_diag(to_operators(call.arguments())); }

Operator build_subscript(const Call& call) {
  return subscript(Value(call.op(0)), call[1], call[2]).to_operator();
}

Operator build_dictionary(const Call& call) {
  return join(Join::side_by_side, lazy(call.arguments())).to_operator();
}

Operator build_stack(const Call& call) {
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

/// Copies of one block are a Kronecker product, which hands the block all its columns at once.
Operator repeated_block(const Array& weights, const Operator& block) {
  if (weights.size() == 0) return block;
  if (weights.size() == 1 && !weights.is_complex()) {
    const double count = weights.vector()[0];
    if (count >= 1 && count == std::floor(count)) {
      return kron(std::vector<Operator>{eye(whole_number("the number of copies", count)), block});
    }
  }
  return weights.visit([&](const auto& w) { return kron(std::vector<Operator>{diag(w), block}); });
}

Operator build_block_diag(const Call& call) {
  std::vector<Value> arguments = call.arguments();
  if (arguments.size() >= 3 && arguments.back().is_numeric() && arguments.back().is_one_by_one()) {
    require(arguments.back().integer("the overlap") == 0,
            "opBlockDiag: overlapping blocks are not supported");
    arguments.pop_back();
  }
  if (!arguments[0].is_numeric()) return block_diag(to_operators(arguments));
  require(arguments.size() >= 2, "opBlockDiag: there are weights but no block");
  if (arguments.size() == 2) return repeated_block(arguments[0].numbers(), call.op(1));
  return block_diag(to_operators(weighted_blocks("opBlockDiag", arguments)));
}

}  // namespace

std::vector<Function> algebra_functions() {
  constexpr std::size_t any = Function::any_number;
  return {
      {{"opFoG", "opFoG(A, B)", "A * B"}, 2, 2, build_product},
      {{"opSum", "opSum(A, B)", "A + B"}, 2, 2, build_sum},
      {{"opMinus", "opMinus(A, B)", "A - B"}, 2, 2, build_difference},
      {{"opUnaryMinus", "opUnaryMinus(A)", "-A"}, 1, 1, build_negation},
      {{"opCTranspose", "opCTranspose(A)", "A'"}, 1, 1, build_adjoint},
      {{"opSubsRef", "opSubsRef(A, rows, cols)", "A(rows, cols)"}, 3, 3, build_subscript},
      {{"opDictionary", "opDictionary(A, B, ...)", "[A, B, ...]"}, 1, any, build_dictionary},
      {{"opStack", "opStack([weights,] A, B, ...)", "[A; B; ...]"}, 1, any, build_stack},
      {{"opKron", "opKron(A, B, ...)", "Kronecker product"}, 2, any, build_kron},
      {{"kron", "kron(A, B, ...)", "Kronecker product"}, 2, any, build_kron},
      {{"blkdiag", "blkdiag(A, B, ...)", "blocks down the diagonal"}, 1, any, build_blkdiag},
      {{"opBlockDiag", "opBlockDiag([weights,] A, ...)", "the same, weighted or repeated"},
       1,
       any,
       build_block_diag},
  };
}

}  // namespace sparsop::spot::detail
