#pragma once

#include <optional>

#include <sparsop/base/array.hpp>
#include <sparsop/operators/interface/operator.hpp>
#include <sparsop/solvers/objective/certificates/formulation.hpp>
#include <sparsop/solvers/objective/gauges/gauge.hpp>
#include <sparsop/solvers/run/options.hpp>

namespace sparsop {

struct CertifyOptions {
  /// The formulation: at most one of the three. The default is sigma = 0.
  std::optional<double> sigma{};
  std::optional<double> tau{};
  std::optional<double> lambda{};
  Gauge gauge{};
  double tolerance = default_tolerance;
  /// For a gauge k(Wx), the u with W'u = A'y. If the two differ, y proves nothing.
  std::optional<Array> u{};
};

/// Judges x and a dual vector y from any source, as every solver's result is judged. Under lambda,
/// a y whose polar exceeds lambda is first scaled down to it. b, x and y have a column for each
/// measurement vector.
Certificate certify(const Operator& A, const Array& b, const Array& x, const Array& y,
                    const CertifyOptions& options = {});

}  // namespace sparsop
