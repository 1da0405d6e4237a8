// Defining a problem.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>

#include <sparsop/base/random.hpp>
#include <sparsop/sparco/sparco.hpp>

namespace sparsop::sparco {

/// What a problem is built from.
class Inputs {
 public:
  Inputs(const ProblemInfo& info, const LoadOptions& options);

  const ParameterReader parameters;
  const std::uint64_t seed;
  /// The generator for `seed`, with the problem's number as its stream.
  Random random;

  /// The real entries of a file in the data folder. If no folder is given, it returns nothing, and
  /// the problem counts as a stand-in.
  std::optional<Matrix<double>> read(std::string_view file);
  /// Like `read`, for a file of known size. With no data folder, it returns what `stand_in` makes.
  Matrix<double> data(std::string_view file, Index rows, Index cols,
                      const std::function<Matrix<double>()>& stand_in);
  /// For a problem whose original data cannot be had at all.
  void mark_as_stand_in() { origin_ = Origin::stand_in; }
  Origin origin() const { return origin_; }

  /// The value, if every parameter has its default.
  std::optional<double> at_defaults(double value) const {
    return has_defaults_ ? std::optional(value) : std::nullopt;
  }

 private:
  std::string problem_;
  std::filesystem::path folder_;
  bool has_defaults_ = true;
  Origin origin_ = Origin::generated;
};

/// What is particular to a problem; the rest is derived. For several measurement vectors, the
/// arrays have a column each.
struct Instance {
  /// Each is the identity if absent.
  std::optional<Operator> M{};
  std::optional<Operator> B{};
  /// A form of M B that is cheaper than their product.
  std::optional<Operator> A{};
  /// Give x0 or the signal. The signal is B x0 if absent.
  std::optional<Array> x0{};
  std::optional<Array> signal{};
  /// r, in b = M s + r.
  std::optional<Array> noise{};
  /// |r| if absent.
  std::optional<double> sigma{};
  std::optional<double> lambda{};
  Gauge gauge{};
  Layout layout{};
  std::optional<double> optimal_one_norm{};
  std::optional<Index> label{};
  /// In place of the noise, for data such as counts or labels. Then r = b - M s.
  std::optional<Array> b{};
  /// Makes the whole objective, for a problem that is posed with several terms.
  std::function<terms::Sum(const Operator& A, const Array& b)> sum{};
};

struct Definition {
  ProblemInfo info;
  std::function<Instance(Inputs&)> build;
};

/// Adds a problem to list_problems(), for the rest of the program. Its name must be new, and so
/// must its number, if it has one. Numbers below 10000 are kept for the library.
void register_problem(ProblemInfo info, std::function<Instance(Inputs&)> build);

namespace detail {
AnyProblem build_problem(const Definition& definition, const LoadOptions& options);
}  // namespace detail

}  // namespace sparsop::sparco
