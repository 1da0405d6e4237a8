// The reference solution of a sum of terms, and the one test that every solver's x must pass.
#pragma once

#include <sparsop/sparco/benchmark/supervisor.hpp>

namespace sparsop::sparco::detail {

class SumReferee : public Supervisor {
 public:
  /// The options must outlive the referee.
  SumReferee(terms::Sum sum, const BenchmarkOptions& options)
      : Supervisor(options), sum_(std::move(sum)) {}

  /// Call this before `run`.
  Reference find_reference();
  /// The figures of the contestant's row. If it refuses the sum, the row is `unsupported`.
  BenchmarkRow run(const Contestant& contestant);

 private:
  /// Tests a solver's x with fresh products, against the reference's duals or the solver's own.
  SumCertificate judge(const SumResult& result) const;

  terms::Sum sum_;
  Reference reference_;
  SumResult best_;
};

}  // namespace sparsop::sparco::detail
