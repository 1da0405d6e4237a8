// Under mpirun. "solve BLOCKS" times a block-diagonal problem with 2^22 unknowns, and prints JSON.
// "iterations N" and "products" count what each hands to MPI, and print tables.
#include <sys/resource.h>

#include <sparsop/mpi/mpi.hpp>
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/solvers.hpp>

#include "mpi/traffic.hpp"
#include "timing.hpp"

namespace sparsop::bench {
namespace {

using test::Traffic;
using test::traffic_so_far;

struct Sensing {
  Operator A;
  Vector<double> b;
  double sigma = 0;
};

/// Each block is an eighth of the rows of a DCT. It sees noise, and spikes with 60 dB of range.
Sensing sensing(const mpi::Communicator& world, Index unknowns, Index count) {
  const Index n = unknowns / count;
  const Index m = n / 8;
  const mpi::Share own = world.share(count);
  std::vector<Operator> blocks;
  Matrix<double> b(m, own.count);
  for (Index block = own.first; block < own.end(); ++block) {
    Random random(0, block);
    const Operator& rows = blocks.emplace_back(restrict_rows(dct(n), random.positions(n, m)));
    Vector<double> x = Vector<double>::Zero(n);
    for (const Index j : random.positions(n, m / 5)) {
      x[j] = random.sign();
      x[j] *= std::pow(10, 3 * random.uniform());
    }
    b.col(block - own.first) = rows * x + 0.1 * random.normal_vector(m);
  }
  return {mpi::block_diag(world, blocks), b.reshaped(),
          0.1 * std::sqrt(static_cast<double>(m * count))};
}

void time_solve(const mpi::Communicator& world, Index blocks) {
  const auto [A, b, sigma] = sensing(world, Index{1} << 22, blocks);
  const Result<double> result = solve(A, b, {.sigma = sigma});
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double megabytes = A.domain().max(static_cast<double>(usage.ru_maxrss) / 1024);
  const double slowest = A.domain().max(result.seconds);
  if (world.rank() != 0) return;
  fmt::print(
      R"({{"status": "{}", "objective": {}, "products": {}, "seconds": {}, "megabytes": {}}})",
      result.status, result.objective, result.products, slowest, megabytes);
}

/// run(monitor) solves something. The counts are those from its first iteration to its last.
template <class Run>
void print_iteration(const mpi::Communicator& world, std::string_view name, const Run& run) {
  std::vector<std::pair<Traffic, double>> marks;
  run(Monitor{.callback = [&](const Progress& now) {
    marks.emplace_back(traffic_so_far(), now.products);
    return now.iteration <= 100;
  }});
  const auto steps = static_cast<double>(marks.size() - 1);
  // The callback itself costs a reduction.
  const Traffic used = marks.back().first - marks.front().first;
  const double reductions = (used.reductions / steps) - 1;
  if (world.rank() != 0) return;
  fmt::print("| {} | {:.1f} | {:.1f} | {:.0f} | {:.0f} |\n", name,
             (marks.back().second - marks.front().second) / steps, reductions,
             reductions * used.reduction_bytes / used.reductions, used.exchanges);
}

void count_iterations(const mpi::Communicator& world, Index n) {
  const Sensing problem = sensing(world, n, 4);
  if (world.rank() == 0) {
    fmt::print(
        "\n| Solver, n = {} | Products | Reductions | Bytes | Other calls "
        "|\n|---|---|---|---|---|\n",
        n);
  }
  const auto sparse = [&](std::string_view name, const Operator& A, SolveOptions options) {
    print_iteration(world, name, [&](const Monitor& monitor) {
      options.monitor = monitor;
      solve(A, problem.b, options);
    });
  };
  const Operator& A = problem.A;
  const Operator scales = mpi::block_diag(world, {diag(Vector<double>::LinSpaced(A.rows(), 1, 9))});
  sparse("auto, AA' = I", A, {.sigma = problem.sigma});
  sparse("auto, otherwise", scales * A, {.sigma = problem.sigma});
  for (const char* solver : {"spgl1", "nesta", "proximity"})
    sparse(solver, A, {.sigma = problem.sigma, .solver = solver});
  sparse("fista", A, {.lambda = 0.1, .solver = "fista"});
  print_iteration(world, "lsqr", [&](const Monitor& monitor) {
    lsqr(scales * A, problem.b, {.monitor = monitor});
  });
  print_iteration(world, "cg",
                  [&](const Monitor& monitor) { cg(scales, problem.b, {.monitor = monitor}); });
}

void count_products(const mpi::Communicator& world) {
  constexpr Index n = Index{1} << 18;
  const Space lopsided = world.space(world.rank() == 0 ? n : 0);
  const std::vector<std::pair<std::string_view, Operator>> operators{
      {"block_diag", mpi::block_diag(world, {eye(world.share(n).count)})},
      {"vcat", mpi::vcat(world, {eye(n)})},
      {"hcat", mpi::hcat(world, {eye(n)})},
      {"dftn", mpi::dftn(world, {64, 64, 64})},
      {"redistribution from rank 0",
       mpi::redistribution(world.space(world.share(n).count), lopsided)}};
  if (world.rank() == 0) {
    fmt::print(
        "\n| One product, {} ranks | Reductions | Exchanges | Entries sent by rank 0, over n "
        "|\n|---|---|---|---|\n",
        world.size());
  }
  for (const auto& [name, A] : operators) {
    const Vector<Complex> x = Vector<Complex>::Ones(A.cols());
    Vector<Complex> y = A * x;
    const Traffic before = traffic_so_far();
    A.apply(x, y);
    const Traffic used = traffic_so_far() - before;
    if (world.rank() != 0) continue;
    fmt::print("| {} | {} | {} | {:.3f} |\n", name, used.reductions, used.exchanges,
               used.exchange_bytes / sizeof(Complex) / n);
  }
  const double latency = seconds([&] { lopsided.sum(1); }, 1000);
  if (world.rank() == 0) fmt::print("\nA reduction takes {:.2f} us.\n", 1e6 * latency);
}

}  // namespace
}  // namespace sparsop::bench

int main(int argc, char** argv) {
  using namespace sparsop;
  const mpi::Communicator world;
  set_max_threads(1);
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.at(0) == "solve") {
    bench::time_solve(world, std::stol(words.at(1)));
  } else if (words.at(0) == "products") {
    bench::count_products(world);
  } else {
    bench::count_iterations(world, std::stol(words.at(1)));
  }
}
