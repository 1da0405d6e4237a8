// What a second thread gains, and what a solve costs beyond its products.
#include <sparsop/operators/operators.hpp>
#include <sparsop/sparco/sparco.hpp>

#include "timing.hpp"

namespace sparsop::bench {
namespace {

template <class Work>
std::string gain_of_two_threads(const Work& work, int rounds) {
  const auto with = [&](int threads) {
    return [&work, threads] {
      set_max_threads(threads);
      work();
    };
  };
  return fmt::format(" {:.2f} |", compare(with(1), with(2), rounds).ratio);
}

/// A product and its adjoint.
auto round_trip(const Operator& A) {
  return [A, x = Random(0).normal_vector(A.cols())] {
    const Scratch<double> image(A.rows());
    const Scratch<double> back(A.cols());
    Out<double> y = image.vector();
    Out<double> z = back.vector();
    A.apply(x, y);
    A.apply_adjoint(y, z);
  };
}

void threads() {
  fmt::print("| One thread / two, n | `dct` | `dct2` | `wavelet2` | A solve of `hdr-60` |\n");
  fmt::print("|---|---|---|---|---|\n");
  for (int power = 12; power <= 22; power += 2) {
    const Index n = Index{1} << power;
    const Index side = Index{1} << (power / 2);
    fmt::print("| 2^{} |", power);
    for (const Operator& A :
         {Operator(dct(n)), Operator(dct2(side, side)), Operator(wavelet2(side, side))})
      fmt::print("{}", gain_of_two_threads(round_trip(A), 21));
    const auto problem = sparco::load<double>("hdr-60", {{{"n", n}}});
    const auto work = [&] { sparco::solve(problem); };
    fmt::print("{}\n", gain_of_two_threads(work, power < 20 ? 15 : 3));
  }
}

void floors() {
  set_max_threads(1);
  fmt::print("\n| A solve / its products alone | Seeds 0, 1, 2 | At n = 65,536 |\n|---|---|---|\n");
  for (const char* name : {"hdr-20", "hdr-60", "hdr-100"}) {
    fmt::print("| `{}` |", name);
    for (const Index n : {262'144, 65'536}) {
      for (const std::uint64_t seed : {0, 1, 2}) {
        const auto problem = sparco::load<double>(name, {{{"n", n}}, seed});
        double products = 0;
        const auto work = [&] { products = sparco::solve(problem).products; };
        const auto pair = round_trip(problem.A);
        const auto floor = [&] {
          for (Index done = 1; done < std::lround(products); done += 2) pair();
        };
        fmt::print(" {:.2f}{}", compare(work, floor, 5).ratio, seed < 2 ? "," : " |");
      }
    }
    fmt::print("\n");
  }
}

}  // namespace
}  // namespace sparsop::bench

int main() {
  sparsop::bench::threads();
  sparsop::bench::floors();
}
