// The methods that every operator has: queries, solvers, and the names behind the signs.
#include <algorithm>

#include <sparsop/base/shape.hpp>
#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/interface/analysis.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/leaves/diagonal.hpp>
#include <sparsop/solvers/linear/inverse/inverse.hpp>
#include <sparsop/solvers/linear/inverse/lstsq.hpp>
#include <sparsop/solvers/linear/spectral/eigs.hpp>
#include <sparsop/spot/arithmetic.hpp>
#include <sparsop/spot/functions.hpp>

namespace sparsop::spot::detail {
namespace {

Value count_value(Index count) { return Value::scalar(static_cast<double>(count)); }

Value build_entries(const Call& call) { return Value::entries_of(call.op(0)); }

Value build_size(const Call& call) {
  const Shape size = call[0].shape();
  if (call.has(1)) return count_value(size[call.axis(1, size)]);
  return Value(Array(size).reshaped({1, std::ssize(size)}));
}

Value build_length(const Call& call) {
  const auto [shortest, longest] = std::ranges::minmax(call[0].shape());
  return count_value(call[0].is_numeric() && shortest == 0 ? 0 : longest);
}

Value build_diagonal(const Call& call) {
  if (call[0].is_numeric() && !call[0].is_volume() &&
      (call[0].rows() == 1 || call[0].cols() == 1)) {
    return Value::entries_of(diag(call.numbers(0)));
  }
  const Operator op = call.op(0);
  return Value(op.is_complex() ? Array(diagonal<Complex>(op)) : Array(diagonal(op)));
}

Value build_sums(const Call& call) {
  const Operator op = call.op(0);
  const bool is_numeric_row = call[0].is_numeric() && op.rows() == 1;
  const bool along_rows = call.has(1) ? call.axis(1, {op.rows(), op.cols()}) == 1 : is_numeric_row;
  return Value::entries_of(along_rows ? product({op, ones(op.cols(), 1)})
                                      : product({ones(1, op.rows()), op}));
}

Value build_norm(const Call& call) {
  return Value::scalar(norm_estimate(
      call.op(0), {.tolerance = call.maybe_real(1).value_or(NormEstimateOptions().tolerance)}));
}

template <bool InRange>
Value build_random_vector(const Call& call) {
  const Index n = InRange ? call[0].rows() : call[0].cols();
  Random random(call.next_seed());
  return Value(call[0].is_complex() ? Array(random.normal_vector<Complex>(n))
                                    : Array(random.normal_vector(n)));
}

/// An expression cannot return a status, so not converging is an error.
void require_converged(const Outcome& outcome) {
  require(outcome.converged(), "{} did not converge: {}", outcome.solver, outcome.message);
}

Value build_eigs(const Call& call) {
  using enum Which;
  const Operator op = call.op(0);
  const Index count = call.integer_or(1, std::min<Index>(6, op.cols()));
  EigenOptions options;
  if (call.has(2) && call[2].is_numeric()) {
    require(call[2].is_one_by_one(), "{} must be one number", call.what(2));
    options.shift = call[2].only_entry();
  } else {
    options.which = call.choice<Which>(2, {{"lm", largest_magnitude},
                                           {"sm", smallest_magnitude},
                                           {"lr", largest_real},
                                           {"la", largest_real},
                                           {"sr", smallest_real},
                                           {"sa", smallest_real}});
  }
  const auto values = [](const auto& result) {
    require_converged(result);
    return Value(Array(result.values));
  };
  if (!is_hermitian(op) || options.shift.value_or(0).imag() != 0)
    return values(eigs(op, count, options));
  return op.is_complex() ? values(eigsh<Complex>(op, count, options))
                         : values(eigsh(op, count, options));
}

Value build_svds(const Call& call) {
  const Operator op = call.op(0);
  const Index count = call.integer_or(1, std::min({Index{6}, op.rows(), op.cols()}));
  const auto values = [](const auto& result) {
    require_converged(result);
    return Value(Array(result.values));
  };
  return op.is_complex() ? values(svds<Complex>(op, count)) : values(svds(op, count));
}

/// MATLAB's arguments: (A, b, tol, maxit, M1, M2, x0), where M1 M2 approximates A. gmres takes the
/// restart length before them, and then counts maxit in restarts.
Value build_linear_solve(const Call& call) {
  const std::string& name = call.function().name;
  const bool is_gmres = name == "gmres";
  const std::size_t first = is_gmres ? 3 : 2;
  LstsqOptions options;
  options.stop = {.tolerance = call.maybe_real(first),
                  .max_iterations = call.maybe_integer(first + 1)};
  options.solver = name == "pcg" ? "cg" : name;
  if (is_gmres) {
    options.restart = call.maybe_integer(2);
    if (options.restart > 0 && options.stop.max_iterations > 0) {
      options.stop.max_iterations =
          sparsop::detail::checked_product("gmres", call.integer(2), call.integer(4));
    }
  }
  for (const std::size_t i : {first + 2, first + 3}) {
    if (!call.has(i)) continue;
    const Operator solve = inv(call.op(i));
    options.preconditioner =
        options.preconditioner ? product({solve, *options.preconditioner}) : solve;
  }
  if (call.has(first + 4)) options.x0 = call.numbers(first + 4);

  const auto solution = [&](const auto& b) {
    const auto result = lstsq(call.op(0), b, options);
    require_converged(result);
    return Value(Array(result.x));
  };
  const bool is_complex = std::ranges::any_of(call.arguments(), &Value::is_complex);
  return is_complex ? solution(call.numbers(1).matrix<Complex>())
                    : solution(call.numbers(1).matrix());
}

std::vector<Function> query_functions() {
  using C = const Call&;
  return {
      {{"double", "double(A)", "the explicit matrix"}, 1, 1, build_entries},
      {{"full", "full(A)", "the explicit matrix"}, 1, 1, build_entries},
      {{"size", "size(A, dim)", "the length of each axis, or of one"}, 1, 2, build_size},
      {{"length", "length(A)", "the longer side"}, 1, 1, build_length},
      {{"numel", "numel(A)", "the number of entries"},
       1,
       1,
       [](C c) { return count_value(sparsop::detail::entry_count("numel", c[0].shape())); }},
      {{"ndims", "ndims(A)", "2, or more for a volume"},
       1,
       1,
       [](C c) { return count_value(std::ssize(c[0].shape())); }},
      {{"isempty", "isempty(A)", "whether it has no entry"},
       1,
       1,
       [](C c) { return Value::scalar(c[0].rows() == 0 || c[0].cols() == 0); }},
      {{"isscalar", "isscalar(A)", "whether it is 1 x 1"},
       1,
       1,
       [](C c) { return Value::scalar(c[0].is_one_by_one()); }},
      {{"isreal", "isreal(A)", "whether it is real by type"},
       1,
       1,
       [](C c) { return Value::scalar(!c[0].is_complex()); }},
      {{"diag", "diag(A)", "the main diagonal"}, 1, 1, build_diagonal},
      {{"sum", "sum(A, dim=1)", "column or row sums"}, 1, 2, build_sums},
      {{"normest", "normest(A, tol=1e-6)", "the spectral norm"}, 1, 2, build_norm},
      {{"drandn", "drandn(A)", "a normal vector of the domain"}, 1, 1, build_random_vector<false>},
      {{"rrandn", "rrandn(A)", "a normal vector of the range"}, 1, 1, build_random_vector<true>},
      {{"eigs", "eigs(A, k=6, sigma='lm')", "some eigenvalues"}, 1, 3, build_eigs},
      {{"svds", "svds(A, k=6)", "the largest singular values"}, 1, 2, build_svds},
  };
}

std::vector<Function> sign_functions() {
  using C = const Call&;
  constexpr std::size_t any = Function::any_number;
  return {
      {{"plus", "plus(A, B)", "A + B"}, 2, 2, [](C c) { return add(c.arguments()); }},
      {{"minus", "minus(A, B)", "A - B"}, 2, 2, [](C c) { return add({c[0], negate(c[1])}); }},
      {{"uplus", "uplus(A)", "+A"}, 1, 1, [](C c) { return c[0]; }},
      {{"uminus", "uminus(A)", "-A"}, 1, 1, [](C c) { return negate(c[0]); }},
      {{"mtimes", "mtimes(A, B)", "A * B"}, 2, 2, [](C c) { return multiply(c[0], c[1]); }},
      {{"mpower", "mpower(A, p)", "A^p"}, 2, 2, [](C c) { return power(c[0], c[1]); }},
      {{"mldivide", "mldivide(A, B)", "A \\ B"}, 2, 2, [](C c) { return backslash(c[0], c[1]); }},
      {{"mrdivide", "mrdivide(A, B)", "A / B"}, 2, 2, [](C c) { return divide(c[0], c[1]); }},
      {{"ctranspose", "ctranspose(A)", "A'"}, 1, 1, [](C c) { return transpose(c[0], true); }},
      {{"transpose", "transpose(A)", "A.'"}, 1, 1, [](C c) { return transpose(c[0], false); }},
      {{"horzcat", "horzcat(A, B, ...)", "[A, B, ...]"},
       1,
       any,
       [](C c) { return join(Join::side_by_side, c.arguments()); }},
      {{"vertcat", "vertcat(A, B, ...)", "[A; B; ...]"},
       1,
       any,
       [](C c) { return join(Join::stacked, c.arguments()); }},
  };
}

}  // namespace

std::vector<Function> method_functions() {
  std::vector<Function> table = query_functions();
  for (const std::string name :
       {"lsqr", "lsmr", "pcg", "minres", "symmlq", "bicg", "bicgstab", "cgs", "qmr"}) {
    table.push_back({{name, name + "(A, b, tol, maxit, M1, M2, x0)", "the solution x"},
                     2,
                     7,
                     build_linear_solve});
  }
  table.push_back({{"gmres", "gmres(A, b, restart, tol, maxit, M1, M2, x0)", "the solution x"},
                   2,
                   8,
                   build_linear_solve});
  std::ranges::move(sign_functions(), std::back_inserter(table));
  return table;
}

}  // namespace sparsop::spot::detail
