#pragma once

namespace sparsop::detail {

/// A method that can be paused. It offers its points to the search, and only that ends the run.
class Stepper {
 public:
  virtual ~Stepper() = default;
  /// One iteration. Returns false if the method has nothing more to give.
  virtual bool step() = 0;
  /// The work of an iteration beside its products, in doubles read.
  virtual double overhead() const = 0;
};

}  // namespace sparsop::detail
