// What the algebra costs beyond its kernels, the speed of the projection, and allocation counts.
#include <algorithm>
#include <vector>

#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "support/allocations.hpp"
#include "timing.hpp"

namespace sparsop::bench {
namespace {

using test::allocation_count;
using test::steady_allocations;

OutBlock<double> view(double* data, Index rows) { return {data, rows, 1, rows}; }

/// Prints a row for the forward product and one for the adjoint.
template <class Typed, class Forward, class Adjoint>
void report(const char* name, Index n, const Typed& typed, const Forward& forward,
            const Adjoint& adjoint) {
  const Operator handle = typed;
  const int rounds = typed.cols() > 100'000 ? 101 : 401;
  for (const bool backwards : {false, true}) {
    const Index inputs = backwards ? typed.rows() : typed.cols();
    Vector<double> x = Random(0).normal_vector(inputs);
    Vector<double> y(typed.rows() + typed.cols() - inputs);
    const auto through = [&](const auto& op) {
      return [&] { backwards ? op.apply_adjoint(x, y) : op.apply(x, y); };
    };
    const auto by_hand = [&] { backwards ? adjoint(x, y) : forward(x, y); };
    by_hand();
    const Vector<double> expected = y;
    through(handle)();
    require(y.isApprox(expected), "{}: the two ways disagree", name);

    const Comparison direct = compare(through(typed), by_hand, rounds);
    const Comparison shared = compare(through(handle), by_hand, rounds);
    fmt::print("| `{}`{} | {} | {:.1f} | {:.3f} | {:.3f} | {} |\n", name,
               backwards ? ", adjoint" : "", n, 1e6 * direct.seconds, direct.ratio, shared.ratio,
               steady_allocations(through(typed)) + steady_allocations(through(handle)));
  }
}

void composition(Index n) {
  const Dct transform = dct(n);
  report(
      "[I, DCT']", n, hcat(eye(n), adjoint(transform)),
      [&](Vector<double>& x, Vector<double>& y) {
        transform.multiply_adjoint_block<double>(view(x.data() + n, n), view(y.data(), n));
        y += x.head(n);
      },
      [&](Vector<double>& y, Vector<double>& x) {
        x.head(n) = y;
        transform.multiply_block<double>(view(y.data(), n), view(x.data() + n, n));
      });

  const Restriction keep = restriction(n, Random(1).positions(n, n / 8));
  Vector<double> spectrum(n);
  report(
      "R * DCT", n, keep * transform,
      [&](Vector<double>& x, Vector<double>& y) {
        transform.multiply_block<double>(view(x.data(), n), view(spectrum.data(), n));
        keep.multiply(as_input(spectrum), as_output(y));
      },
      [&](Vector<double>& y, Vector<double>& x) {
        keep.multiply_adjoint(as_input(y), as_output(spectrum));
        transform.multiply_adjoint_block<double>(view(spectrum.data(), n), view(x.data(), n));
      });
}

void separable(Index side) {
  const Dct transform = dct(side);
  const Index n = side * side;
  Vector<double> halfway(n);
  const auto by_hand = [&](bool backwards) {
    return [&, backwards](Vector<double>& x, Vector<double>& y) {
      const detail::BlockKernel<double> kernel = [&](InBlock<double> in, OutBlock<double> out) {
        backwards ? transform.multiply_adjoint_block<double>(in, out)
                  : transform.multiply_block<double>(in, out);
      };
      detail::apply_along<double>({1, side, side, side}, kernel, x.data(), halfway.data(), true);
      detail::apply_along<double>({side, side, side, 1}, kernel, halfway.data(), y.data(), true);
    };
  };
  report("kron(DCT, DCT)", n, kron(transform, transform), by_hand(false), by_hand(true));
}

void projection() {
  constexpr Index n = Index{1} << 20;
  const Vector<double> x = Random(2).normal_vector(n);
  Vector<double> copy(n);
  fmt::print(
      "\n| One-norm projection, n = 2^20, radius / norm | ms | std::sort / ours "
      "|\n|---|---|---|\n");
  for (const double share : {0.01, 0.1, 0.9}) {
    const double radius = share * x.lpNorm<1>();
    const auto project = [&] { OneNorm::project(Space(n), as_output(copy = x), radius); };
    const Comparison timing = compare(project, [&] { std::ranges::sort(copy = x); }, 11);
    fmt::print("| {} | {:.2f} | {:.1f} |\n", share, 1e3 * timing.seconds, 1 / timing.ratio);
  }
}

void iterations() {
  constexpr Index n = Index{1} << 18;
  constexpr Index count = 50;
  const Operator A = restrict_rows(dct(n), Random(3).positions(n, n / 8)) * heaviside(n);
  const Vector<double> b = Random(4).normal_vector(A.rows());
  std::vector<std::size_t> counts(count);
  const Stopping stop{.max_iterations = count};
  const Monitor monitor{.callback = [&](const Progress& progress) {
    counts.at(progress.iteration - 1) = allocation_count();
    return true;
  }};
  const auto row = [&](const Outcome& outcome) {
    require(outcome.iterations == count, "{} ended early", outcome.solver);
    fmt::print("| {} | {} |\n", outcome.solver, counts.back() - counts.front());
  };
  fmt::print("\n| Solver, n = 2^18 | Allocations in iterations 2 to {} |\n|---|---|\n", count);
  row(spgl1(A, b, {.stop = stop, .monitor = monitor}));
  row(lsqr(A, b, {.stop = stop, .monitor = monitor}));
}

}  // namespace
}  // namespace sparsop::bench

int main() {
  using namespace sparsop::bench;
  fmt::print(
      "| Product | n | us | Typed / by hand | Handle / by hand | Allocations "
      "|\n|---|---|---|---|---|---|\n");
  for (const int power : {12, 18, 20}) {
    composition(sparsop::Index{1} << power);
    separable(sparsop::Index{1} << (power / 2));
  }
  projection();
  iterations();
}
