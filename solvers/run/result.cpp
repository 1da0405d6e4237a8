#include <array>

#include <sparsop/solvers/run/result.hpp>

namespace sparsop {

std::string_view to_string(Status status) {
  constexpr std::array names{"optimal", "converged",   "limit",
                             "stalled", "interrupted", "infeasible"};
  return names.at(static_cast<std::size_t>(status));
}

std::string SparseOutcome::summary() const {
  return fmt::format(
      "{}: {} ({}); objective {:.8g}, residual {:.3g}, gap {:.1e}, {} nonzeros, {} products",
      solver, status, message, objective, residual_norm, gap, nonzeros, products);
}

std::string SumResult::summary() const {
  return fmt::format("{}: {} ({}); objective {:.8g}, gap {:.1e}, {} products", solver, status,
                     message, objective, gap, products);
}

}  // namespace sparsop
