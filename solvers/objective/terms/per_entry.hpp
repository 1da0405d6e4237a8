#pragma once

#include <concepts>
#include <memory>
#include <utility>

#include <sparsop/base/array.hpp>

namespace sparsop::terms {

/// One number for all entries, or a real array with a number for each.
class PerEntry {
 public:
  PerEntry(double value) : constant_(value) {}
  template <class Values>
    requires std::convertible_to<const Values&, Array>
  PerEntry(const Values& values) {
    const Array& array = values;
    require(!array.is_complex(), "weights, bounds, counts and labels must be real");
    values_ = std::make_shared<const Vector<double>>(array.vector());
    shape_ = array.shape();
  }

  double operator[](Index i) const { return values_ ? (*values_)[i] : constant_; }
  /// Empty for one number.
  const Shape& shape() const { return shape_; }
  /// How many numbers are held.
  Index count() const { return values_ ? values_->size() : 1; }

 private:
  double constant_ = 0;
  std::shared_ptr<const Vector<double>> values_;
  Shape shape_;
};

}  // namespace sparsop::terms
