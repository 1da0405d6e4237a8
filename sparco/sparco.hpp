// The Sparco test problems (van den Berg, Friedlander, Hennenfent, Herrmann, Saab and Yilmaz).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sparsop/operators/base/parameters.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop::sparco {

struct ProblemInfo {
  /// Sparco's number for the problem.
  int id = 0;
  std::string name;
  std::string title;
  std::string description;
  bool is_complex = false;
  /// They keep Sparco's names, so `m` and `n` need not be the size of A.
  std::vector<ParameterInfo> parameters{};
};

/// A signal s = B x0, observed as b = M s + r.
template <Scalar T = double>
struct Problem {
  /// The measurement operator.
  Operator M;
  /// The sparsity basis, from coefficients to signal.
  Operator B;
  /// M B
  Operator A;
  Vector<T> b;
  /// The noise.
  Vector<T> r;
  /// The sparse coefficients, where they are known.
  std::optional<Vector<T>> x0;
  Vector<T> signal;
  /// The misfit to allow for the noise.
  double sigma = 0;
  ProblemInfo info;
  /// The values used, defaults included.
  Parameters parameters;

  /// The signal that the coefficients x stand for.
  template <class X>
  auto reconstruct(const Eigen::MatrixBase<X>& x) const {
    return B * x;
  }
};

struct LoadOptions {
  Parameters parameters{};
  /// Equal seeds give equal instances.
  std::uint64_t seed = 0;
};

/// In order of number.
std::vector<ProblemInfo> list_problems();

/// By name, or by number written as text.
ProblemInfo problem_info(std::string_view name_or_number);

/// Builds an instance. A complex problem needs a complex T; a complex T takes any problem.
template <Scalar T = double>
Problem<T> load(std::string_view name_or_number, const LoadOptions& options = {});

template <Scalar T = double>
Problem<T> load(int number, const LoadOptions& options = {}) {
  return load<T>(std::to_string(number), options);
}

}  // namespace sparsop::sparco
