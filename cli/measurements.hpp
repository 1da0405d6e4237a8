// What the commands that run a solver share.
#pragma once

#include <sparsop/solvers/run/options.hpp>

#include "printing.hpp"
#include "target.hpp"
#include "terminal.hpp"

namespace sparsop::cli {

class Measurements {
 public:
  /// From --b, or else the problem's own.
  Measurements(const SolveArguments& arguments, const Target& target);

  const Array& b() const { return b_; }
  /// The file that b came from, if any.
  const std::optional<std::string>& file() const { return file_; }
  Index count() const { return b_.cols(); }
  /// "cosspike, 1024 x 2048 real, 2 measurement vectors"
  const std::string& heading() const { return heading_; }

  /// A long vector as one column for each measurement vector.
  template <Scalar T>
  Array unstacked(const Vector<T>& values) const {
    if (b_.cols() == 1) return values;
    return Eigen::Map<const Matrix<T>>(values.data(), values.size() / b_.cols(), b_.cols());
  }
  /// The same for an array of any shape.
  Array unstacked(const Array& values) const {
    const Index size = values.size();
    return values.reshaped(count() > 1 ? Shape{size / count(), count()} : Shape{size});
  }

  /// Calls work(b), with b as a matrix in the precision asked for.
  template <class Work>
  auto in_working_scalar(const SolveArguments& arguments, bool must_be_complex,
                         const Work& work) const {
    const bool is_complex = must_be_complex || b_.is_complex();
    if (arguments.precision == "single") {
      return is_complex ? work(b_.matrix<std::complex<float>>()) : work(b_.matrix<float>());
    }
    return is_complex ? work(b_.matrix<Complex>()) : work(b_.matrix<double>());
  }

 private:
  Array b_;
  std::optional<std::string> file_;
  std::string heading_;
};

Stopping stopping_of(const SolveArguments& arguments);

/// "lsqr, 12 iterations, 27 products, 0.004 s"
std::string work_text(const Outcome& outcome);

/// The status, message and solver; then the given fields; then the products, iterations and
/// seconds.
void print_outcome_json(const Outcome& outcome, const Json& fields);

}  // namespace sparsop::cli
