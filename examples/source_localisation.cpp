// Finds the directions of five sources from 20 snapshots of a line of 20 sensors. The sources stay
// put, so the rows of X are jointly sparse. A beamformer cannot tell 60 from 65 degrees.
#include <algorithm>
#include <array>
#include <numbers>

#include <sparsop/base/random.hpp>
#include <sparsop/operators/matrices/matrix.hpp>
#include <sparsop/solvers/solvers.hpp>

using namespace sparsop;

int main() {
  constexpr Index sensors = 20;
  constexpr Index snapshots = 20;
  constexpr std::array<Index, 5> sources{60, 65, 80, 100, 140};
  using std::numbers::pi;

  // Half a wavelength apart, and a column for each whole degree.
  Eigen::MatrixXcd steering(sensors, 180);
  for (int degrees = 0; degrees < 180; ++degrees) {
    for (int i = 0; i < sensors; ++i)
      steering(i, degrees) = std::polar(1.0, pi * i * std::cos(pi * degrees / 180));
  }
  const Operator A = steering;
  Random random(0);
  Eigen::MatrixXcd signals = Eigen::MatrixXcd::Zero(180, snapshots);
  for (const Index source : sources) signals.row(source) = random.normal_vector<Complex>(snapshots);
  const Eigen::VectorXcd noise = 0.3 * random.normal_vector<Complex>(sensors * snapshots);
  const Eigen::MatrixXcd B = A * signals + noise.reshaped(sensors, snapshots);

  const auto result = solve(A, B, {.sigma = 1.5 * noise.norm(), .gauge = JointNorm(snapshots)});
  Eigen::MatrixXcd beam(180, snapshots);
  A.apply_adjoint(B, beam);
  const Eigen::VectorXd broad = beam.rowwise().norm();
  const Eigen::VectorXd sharp = result.x_matrix().rowwise().norm();

  const auto bar = [](const Eigen::VectorXd& power, Index at) {
    return std::string(std::lround(30 * power[at] / power.maxCoeff()), '#');
  };
  fmt::print("{}\ndegrees {:31} joint sparsity\n", result.summary(), "beamformer");
  bool is_right = result.converged();
  for (Index degrees = 0; degrees < 180; ++degrees) {
    const bool is_strong = sharp[degrees] > 0.3 * sharp.maxCoeff();
    is_right = is_right && is_strong == (std::ranges::count(sources, degrees) == 1);
    if (!is_strong && (degrees < 57 || degrees > 68)) continue;
    fmt::print("{:7} {:31} {}\n", degrees, bar(broad, degrees), bar(sharp, degrees));
  }
  return is_right ? 0 : 1;
}
