#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sparsop/base/shape.hpp>

namespace sparsop {

class Operator;
class Space;

namespace detail {

/// Combines the partial results of all the ranks of a vector that is split among them. Every
/// rank makes the same calls in the same order and gets the same values back.
class Reducer {
 public:
  virtual ~Reducer() = default;
  virtual void sum(std::span<double> partials) const = 0;
  virtual double max(double partial) const = 0;
  /// The caller's place among the ranks.
  virtual int rank() const { return 0; }
  /// In place of its next call, a rank that cannot go on says why. That call then throws a
  /// SharedError for the others, as this does.
  virtual void report_failure(std::string_view /*cause*/) const {}
  /// The identity between two ways to split one vector, or nothing if they are the same.
  virtual std::optional<Operator> regrouping(const Space& to, const Space& from) const;
};

}  // namespace detail

/// The domain or range of an operator. Every reduction that a solver or gauge makes goes through
/// it, so they work unchanged however the vectors are stored. The functions take contiguous
/// vectors (Vector<T>, In<T> or Out<T>) and accumulate in double precision.
class Space {
 public:
  Space() = default;
  explicit Space(Index size, std::shared_ptr<const detail::Reducer> reducer = nullptr)
      : size_(size), reducer_(std::move(reducer)) {}
  /// Of arrays with this shape, as vectors in which the first index varies fastest.
  static Space shaped(Shape shape);

  /// The number of entries that the caller holds.
  Index size() const { return size_; }
  /// And that all the ranks of a split vector do.
  Index total() const {
    return reducer_ ? static_cast<Index>(sum(static_cast<double>(size_))) : size_;
  }
  /// {size()} for a flat space, as every split one is.
  Shape shape() const { return shape_ ? *shape_ : Shape{size_}; }
  bool is_flat() const { return shape_ == nullptr; }
  /// Whether a matrix of this size is one array of this space, with the slices of a volume side by
  /// side. A matrix whose columns are vectors of this space never is.
  bool is_one_array(Index rows, Index cols) const {
    return shape_ && rows != size_ && rows == shape_->front() && rows * cols == size_;
  }
  /// The caller's place among the ranks, which is 0 for a whole vector.
  int rank() const { return reducer_ ? reducer_->rank() : 0; }
  /// Another name for rank().
  int holder() const { return rank(); }

  /// Re <x, y>
  template <class X, class Y>
  double dot(const X& x, const Y& y) const {
    return dot_of(entries(x), entries(y));
  }
  /// <x, y>, which conjugates x.
  template <class X, class Y>
  auto inner(const X& x, const Y& y) const {
    if constexpr (ComplexScalar<typename X::Scalar>) {
      return Complex(dot(x, y), imaginary_dot_of(entries(x), entries(y)));
    } else {
      return dot(x, y);
    }
  }
  template <class X>
  double squared_norm(const X& x) const {
    return dot(x, x);
  }
  template <class X>
  double norm(const X& x) const {
    return std::sqrt(squared_norm(x));
  }
  /// The sum of the moduli.
  template <class X>
  double one_norm(const X& x) const {
    return one_norm_of(entries(x));
  }
  /// The largest modulus, or NaN if there is one.
  template <class X>
  double max_norm(const X& x) const {
    return max_norm_of(entries(x));
  }
  template <class X>
  Index nonzeros(const X& x) const {
    return nonzeros_of(entries(x));
  }

  /// For other reductions: turn what was computed over the caller's entries into the total.
  double sum(double partial) const;
  void sum(std::span<double> partials) const;
  double max(double partial) const;

  /// Whether all ranks give the same value.
  bool agrees_on(double value) const;
  bool agrees_on(std::string_view text) const;

  const std::shared_ptr<const detail::Reducer>& reducer() const { return reducer_; }
  /// Vectors of this space and of the next, end to end. Each stays split as it was.
  Space followed_by(const Space& next) const;
  /// How many entries the caller holds of each vector that was so joined.
  std::vector<Index> pieces() const { return pieces_ ? *pieces_ : std::vector{size_}; }
  bool is_split_like(const Space& other) const {
    return reducer_ == other.reducer_ && (!reducer_ || pieces() == other.pieces());
  }

 private:
  template <class X>
  const typename X::Scalar* entries(const X& x) const {
    static_assert(X::IsVectorAtCompileTime && X::InnerStrideAtCompileTime == 1,
                  "a Space takes contiguous vectors");
    if (x.size() != size_) fail_size(x.size());
    return x.data();
  }
  [[noreturn]] void fail_size(Index given) const;

  template <class T>
  double dot_of(const T* x, const T* y) const;
  template <class T>
  double imaginary_dot_of(const T* x, const T* y) const;
  template <class T>
  double one_norm_of(const T* x) const;
  template <class T>
  double max_norm_of(const T* x) const;
  template <class T>
  Index nonzeros_of(const T* x) const;

  Index size_ = 0;
  std::shared_ptr<const detail::Reducer> reducer_;
  /// Null if flat.
  std::shared_ptr<const Shape> shape_;
  /// Null for one piece.
  std::shared_ptr<const std::vector<Index>> pieces_;
};

namespace detail {
/// " (48 x 64)", to follow a size in a message, or nothing for a flat space.
std::string shape_note(const Space& space);
}  // namespace detail

}  // namespace sparsop
