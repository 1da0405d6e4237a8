// What `solve` and `lstsq` share. Several measurement vectors are one long one for kron(I, A),
// each product of which is a product with A for each of them.
#pragma once

#include <sparsop/solvers/core/options.hpp>

#include "target.hpp"
#include "terminal.hpp"

namespace sparsop::cli {

class Measurements {
 public:
  /// From --b, or else the problem's own.
  Measurements(const SolveArguments& arguments, const Target& target);

  double count() const { return static_cast<double>(b_.cols()); }
  /// "cosspike, 1024 x 2048 real, 2 measurement vectors"
  const std::string& heading() const { return heading_; }

  /// The operator for all the vectors at once.
  Operator stacked(const Operator& A) const;
  /// The budgets for that operator.
  Stopping stopping(const SolveArguments& arguments) const;
  /// Reports to the watcher, in products with A.
  Monitor monitor(SolveWatcher& watcher) const;

  /// A long vector as one column for each measurement vector.
  template <Scalar T>
  Array unstacked(const Vector<T>& values) const {
    if (b_.cols() == 1) return values;
    return Eigen::Map<const Matrix<T>>(values.data(), values.size() / b_.cols(), b_.cols());
  }

  /// Calls work(b), with b as one long vector in the precision asked for.
  template <class Work>
  auto in_working_scalar(const SolveArguments& arguments, bool must_be_complex,
                         const Work& work) const {
    const bool is_complex = must_be_complex || b_.is_complex();
    if (arguments.precision == "single") {
      return is_complex ? work(b_.vector<std::complex<float>>()) : work(b_.vector<float>());
    }
    return is_complex ? work(b_.vector<Complex>()) : work(b_.vector<double>());
  }

 private:
  Array b_;
  std::string heading_;
};

/// "lsqr, 12 iterations, 27 products, 0.004 s"
std::string work_text(const Outcome& outcome);

}  // namespace sparsop::cli
