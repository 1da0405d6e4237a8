// Every bound rests on Re <v, x> <= polar(v) k(x). These refuse a user's gauge that breaks it, as
// adjoint_check.hpp does an operator with a wrong adjoint. The library's own gauges are not tested.
#pragma once

#include <string_view>

#include <sparsop/solvers/objective/gauges/work_gauge.hpp>

namespace sparsop::detail {

/// At the vector v, in double precision.
void check_polar(std::string_view who, const WorkGauge& gauge, const WorkVector& v);

/// At random vectors like x.
void check_gauge(std::string_view who, const WorkGauge& gauge, const WorkVector& x);

}  // namespace sparsop::detail
