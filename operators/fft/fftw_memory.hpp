// FFTW aborts the program when an allocation fails, so room is asked for before each call.
#pragma once

#include <sparsop/base/shape.hpp>

namespace sparsop::detail {

/// Bounds on what FFTW allocates for a transform and its inverse, beside their arrays.
class FftwMemory {
 public:
  FftwMemory(const Shape& shape, bool is_real, double entry_bytes);

  /// Each function throws an Error unless FFTW's workspace can be allocated now.
  void require_for_planning() const { require_free(planning_bytes_); }
  void require_for_executing() const { require_free(executing_bytes_); }

 private:
  void require_free(double bytes) const;

  Shape shape_;
  double planning_bytes_ = 0;
  double executing_bytes_ = 0;
};

}  // namespace sparsop::detail
