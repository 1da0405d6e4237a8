// The methods among which `auto` shares its work.
#pragma once

#include <memory>

#include <sparsop/solvers/engine/row_solver.hpp>
#include <sparsop/solvers/engine/stepper.hpp>

namespace sparsop::detail {

/// For the plain one-norm, real or complex, where AA' = gram I. It runs until it stops gaining, and
/// returns the best x, with a multiple of its dual vector in place of the residual.
Iterate pass_messages(Search& search, double gram, Iterate start);

/// The whole run at lambda = 0, where the gauge matters only where it is infinite.
void fit_least_squares(Search& search);

/// For any gauge k(x), and for any k(Wx). They converge on every operator.
std::unique_ptr<Stepper> splitting_steps(Search& search, RowMetric metric, Iterate start);
std::unique_ptr<Stepper> analysis_splitting_steps(Search& search, RowMetric metric, Iterate start);

/// For a real one-norm, with or without weights and signs, on whole vectors in double precision,
/// under lambda, where a column of A costs little.
std::unique_ptr<Stepper> coordinate_descent_steps(Search& search, Iterate start);

}  // namespace sparsop::detail
