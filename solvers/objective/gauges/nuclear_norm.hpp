#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <utility>

#include <sparsop/solvers/objective/gauges/gauge.hpp>

namespace sparsop {

namespace detail {
struct SvdWatch;
}

/// The sum of the singular values of x, read by columns as a rows x cols matrix. Each function
/// finds only the singular values that it needs, where those are few and the matrix is large.
class NuclearNorm {
 public:
  /// Calls made so far, through this object and its copies.
  struct Work {
    /// Of `project` and `prox`, which need singular vectors.
    Index thresholdings = 0;
    /// Of any function, by the decomposition that answered it.
    Index full_svds = 0;
    Index partial_svds = 0;
  };

  NuclearNorm(Index rows, Index cols);

  static std::string name() { return "nuclear"; }
  Work work() const { return {tally_->thresholdings, tally_->full_svds, tally_->partial_svds}; }

  template <class T>
  double value(const Space& space, In<T> x) const;
  template <class T>
  double polar(const Space& space, In<T> x) const;
  template <class T>
  void project(const Space& space, Out<T> x, double radius) const;
  template <class T>
  void prox(const Space& space, Out<T> x, double step) const;

 private:
  friend struct detail::SvdWatch;
  struct Tally {
    std::atomic<Index> thresholdings = 0;
    std::atomic<Index> full_svds = 0;
    std::atomic<Index> partial_svds = 0;
  };
  template <Scalar T>
  class Argument;

  Index rows_;
  Index cols_;
  std::shared_ptr<Tally> tally_ = std::make_shared<Tally>();
  std::function<void(double work)> watch_;
};

struct detail::SvdWatch {
  /// A copy that calls watch(0) between the rounds of a partial SVD, and before a full one
  /// watch(m n min(m, n)), or three times that for complex entries. The watch may throw.
  static NuclearNorm attach(NuclearNorm gauge, std::function<void(double work)> watch) {
    gauge.watch_ = std::move(watch);
    return gauge;
  }
};

}  // namespace sparsop
