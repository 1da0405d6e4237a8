// The pages about one run of a solver. Each shows those facts that it is given.
#pragma once

#include <filesystem>

#include <sparsop/report/signal_figures.hpp>
#include <sparsop/solvers/linear/krylov/linear_result.hpp>
#include <sparsop/solvers/methods/pareto/curve.hpp>

namespace sparsop::detail::report {

/// What the solver was asked.
struct Posed {
  std::optional<double> sigma{};
  std::optional<double> tau{};
  std::optional<double> lambda{};
  std::optional<double> tolerance{};
  double norm_b = 0;
  /// The gauge's name.
  std::string gauge{};
};

/// What a page is about.
struct Subject {
  std::string title;
  std::string description{};
  std::string warning{};
  /// A name and a value in each row.
  Table facts{};
  std::vector<std::string> citations{};
  std::optional<Posed> posed{};
  /// Stands in place of the chart of convergence, if the run kept no history.
  std::string without_history{};
};

bool is_page(const std::filesystem::path& path);
/// Refuses a name that is not that of an HTML page.
void require_page(const std::filesystem::path& path);

/// The curve is one that was traced afterwards. The Newton steps are drawn from its history.
std::string solve_page(const Subject& subject, const SparseOutcome& outcome, const Signals& signals,
                       const std::optional<ParetoCurve>& curve = std::nullopt);
/// It reads the figures of the result, and leaves its vectors to the signals.
std::string minimize_page(const Subject& subject, const SumResult& result, const Signals& signals);
std::string lstsq_page(const Subject& subject, const LinearOutcome& outcome,
                       const Signals& signals);
std::string pareto_page(const Subject& subject, const ParetoCurve& curve);

/// "homotopy (120), interior point (36)", with the products of each.
std::string phases_text(const Outcome& outcome);
/// Each with a heading row.
Table term_rows(const SumResult& result);
Table point_rows(const ParetoCurve& curve);

}  // namespace sparsop::detail::report
