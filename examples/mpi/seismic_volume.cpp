// Fills in the missing traces of a synthetic 3-D seismic volume, from the sparsity of its spectrum.
// Each rank makes and holds only its own slices.
//
//     mpirun -np 2 example_seismic_volume
#include <numbers>

#include <sparsop/mpi/mpi.hpp>
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

using namespace sparsop;

namespace {

constexpr Index samples = 64;
constexpr Index receivers = 32;
constexpr Index lines = 32;

double ricker(double time) {
  const double squared = std::pow(std::numbers::pi * 0.1 * time, 2);
  return (1 - (2 * squared)) * std::exp(-squared);
}

/// Three dipping reflectors along one line of receivers, with a column for each trace.
Eigen::MatrixXd slice_at(Index line) {
  const auto y = static_cast<double>(line);
  return Eigen::MatrixXd::NullaryExpr(samples, receivers, [&](Index sample, Index receiver) {
    const auto t = static_cast<double>(sample);
    const auto x = static_cast<double>(receiver);
    return ricker(t - 10 - (0.3 * x) - (0.1 * y)) -
           (0.7 * ricker(t - 35 + (0.2 * x) - (0.25 * y))) + (0.5 * ricker(t - 52 + (0.1 * y)));
  });
}

}  // namespace

int main() {
  const mpi::Communicator world;
  const mpi::Share own = world.share(lines);
  Eigen::MatrixXd volume(samples * receivers, own.count);
  std::vector<Operator> recorded;
  for (Index line = own.first; line < own.end(); ++line) {
    volume.col(line - own.first) = slice_at(line).reshaped();
    const auto live = Random(line).positions(receivers, receivers / 2);
    recorded.emplace_back(kron(restriction(receivers, live), eye(samples)));
  }
  const Eigen::VectorXcd truth = volume.reshaped();

  const Operator R = mpi::block_diag(world, recorded);
  const auto F = mpi::dftn(world, {samples, receivers, lines});
  const Eigen::VectorXcd b = R * truth;
  const auto found =
      solve(R * adjoint(F), b, {.sigma = 0.01 * R.range().norm(b), .stop = {.tolerance = 1e-3}});

  const auto decibels = [&](const Eigen::VectorXcd& estimate) {
    const double size = R.domain().norm(truth);
    return 20 * std::log10(size / R.domain().norm(Eigen::VectorXcd(estimate - truth)));
  };
  const double with_gaps = decibels(adjoint(R) * b);
  const double filled = decibels(adjoint(F) * found.x);
  if (world.rank() == 0) {
    fmt::print("{}\nWith half the traces, on {} ranks: {:.1f} dB, and {:.1f} dB once filled in\n",
               found.summary(), world.size(), with_gaps, filled);
  }
  return found.status == Status::optimal && filled > with_gaps + 12 ? 0 : 1;
}
