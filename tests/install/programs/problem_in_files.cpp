// Saves the measurements of a test problem, and solves it from the file.
#include <sparsop/io/files.hpp>
#include <sparsop/sparco/sparco.hpp>

int main() {
  using namespace sparsop;
  const auto P = sparco::load("cosspike");
  io::write_array("b.mat", P.b);
  const Eigen::VectorXd b = io::read_array("b.mat").vector();
  fmt::print("{}\n", solve(P.A, b).status);
}
