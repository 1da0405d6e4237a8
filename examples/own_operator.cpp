// Defines an operator, checks its adjoint, and removes an echo from a train of spikes.
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

using namespace sparsop;

/// y[i] = x[i] + x[i - delay] / 2
class Echo : public Leaf<Echo> {
 public:
  Echo(Index n, Index delay) : n_(n), overlap_(n - delay) {
    require(delay >= 0 && delay <= n, "echo: the delay must be from 0 to {}, got {}", n, delay);
  }
  Index rows() const { return n_; }
  Index cols() const { return n_; }
  std::string name() const { return fmt::format("echo({})", n_ - overlap_); }

  template <class T>
  void multiply(In<T> x, Out<T> y) const {
    y = x;
    y.tail(overlap_) += x.head(overlap_) / 2;
  }
  template <class T>
  void multiply_adjoint(In<T> y, Out<T> x) const {
    x = y;
    x.head(overlap_) += y.tail(overlap_) / 2;
  }

 private:
  Index n_;
  Index overlap_;
};

int main() {
  constexpr Index n = 500;
  Eigen::VectorXd spikes = Eigen::VectorXd::Zero(n);
  spikes({20, 37, 300, 410}) << 1, -1, 2, 0.5;

  // Only 60 random frequencies of the echoing signal are recorded.
  const auto A = restrict_rows(dct(n), Random(1).positions(n, 60)) * Echo(n, 17);
  const DotTest test = dot_test(A);
  const auto result = solve(A, A * spikes);

  const double error = (result.x - spikes).norm();
  fmt::print("A = {}\ndot test error: {:.1e}\n{}\nerror: {:.1e}\n", A, test.error, result.summary(),
             error);
  return test.passed && result.converged() && error < 1e-4 ? 0 : 1;
}
