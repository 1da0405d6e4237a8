// Random ensembles and factorisations.
#include <sparsop/operators/operators.hpp>
#include <sparsop/spot/functions.hpp>

namespace sparsop::spot::detail {
namespace {

/// Odd modes are implicit, 2 and 3 have unit columns, and 4 and 5 have orthonormal rows.
template <Distribution Kind, Index LastMode>
Value build_ensemble(const Call& call) {
  // Both forms are the same matrix, and a stored one is far quicker.
  constexpr double most_stored_entries = 0x1p27;
  const Index rows = call.integer(0);
  const Index cols = call.integer_or(1, rows);
  const bool is_huge = static_cast<double>(rows) * static_cast<double>(cols) > most_stored_entries;
  const Index mode = call.integer_or(2, is_huge ? 1 : 0);
  require(mode >= 0 && mode <= LastMode, "{} must be a mode from 0 to {}, got {}", call.what(2),
          LastMode, mode);
  const EnsembleOptions options{call.next_seed(), static_cast<Normalization>(mode / 2)};
  if (mode == 1 || mode == 3) return implicit_ensemble(Kind, rows, cols, options);
  return stored_ensemble(Kind, rows, cols, options);
}

Value build_sparse_binary(const Call& call) {
  return sparse_binary(call.integer(0), call.integer(1),
                       {call.integer_or(2, SparseBinaryOptions().per_column), call.next_seed()});
}

template <Distribution Kind>
Value build_random_toeplitz(const Call& call) {
  return random_toeplitz(Kind, call.integer(0), call.integer(1),
                         {call.choice<bool>(2, {{"toeplitz", false}, {"circular", true}}),
                          call.flag(3), call.next_seed()});
}

/// Calls `build` with the first argument's entries. An operator is made explicit.
template <class Build>
Value with_entries(const Call& call, const Build& build) {
  const auto from = [&](const auto& M) { return Value(build(M)); };
  if (const SparseArray* sparse = call[0].sparse()) return sparse->visit(from);
  const Value entries = call[0].is_numeric() ? call[0] : Value::entries_of(call.op(0));
  return entries.numbers().visit(from);
}

Value build_hermitian(const Call& call) {
  const std::string label = call.has(1) ? call[1].text(call.what(1)) : "";
  return with_entries(call, [&](const auto& M) { return hermitian(M, {.name = label}); });
}

template <sparsop::detail::FactorKind Kind>
Value build_factorization(const Call& call) {
  return with_entries(call, [](const auto& M) { return sparsop::detail::factor(Kind, M, {}); });
}

template <sparsop::detail::FactorKind Kind>
Value build_incomplete(const Call& call) {
  return with_entries(call, [&](const auto& M) {
    return sparsop::detail::factor_incompletely(Kind, M, {call.maybe_real(1)});
  });
}

}  // namespace

std::vector<Function> matrix_functions() {
  using enum Distribution;
  using enum sparsop::detail::FactorKind;
  return {
      {{"opGaussian", "opGaussian(m, n=m, mode)", "normal entries"},
       1,
       3,
       build_ensemble<gaussian, 5>},
      {{"opBernoulli", "opBernoulli(m, n=m, mode)", "entries -1 or 1"},
       1,
       3,
       build_ensemble<bernoulli, 3>},
      {{"opBinary", "opBinary(m, n=m, mode)", "entries 0 or 1"}, 1, 3, build_ensemble<binary, 1>},
      {{"opSparseBinary", "opSparseBinary(m, n, d=8)", "d ones in each column"},
       2,
       3,
       build_sparse_binary},
      {{"opToepGauss", "opToepGauss(m, n, type='toeplitz', normalized=false)", "normal diagonals"},
       2,
       4,
       build_random_toeplitz<gaussian>},
      {{"opToepSign", "opToepSign(m, n, ...)", "diagonals -1 or 1"},
       2,
       4,
       build_random_toeplitz<bernoulli>},
      {{"opHermitian", "opHermitian(M, label)", "from its lower triangle"}, 1, 2, build_hermitian},
      {{"opLU", "opLU(M)", "the inverse, by LU"}, 1, 1, build_factorization<lu>},
      {{"opQR", "opQR(M)", "the least-squares inverse"}, 1, 1, build_factorization<qr>},
      {{"opChol", "opChol(M)", "the inverse, by Cholesky"}, 1, 1, build_factorization<cholesky>},
      {{"opLDL", "opLDL(M)", "the inverse, by LDL'"}, 1, 1, build_factorization<ldl>},
      {{"opiLU", "opiLU(M, droptol)", "incomplete LU"}, 1, 2, build_incomplete<lu>},
      {{"opiChol", "opiChol(M, droptol)", "incomplete Cholesky"}, 1, 2, build_incomplete<cholesky>},
  };
}

}  // namespace sparsop::spot::detail
