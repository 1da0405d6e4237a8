#pragma once

#include <atomic>
#include <memory>
#include <string>

#include <sparsop/solvers/objective/gauges/gauge.hpp>

namespace sparsop {

/// The sum of the singular values of x, read by columns as a rows x cols matrix. Each function
/// finds only the singular values that it needs, if they are few and the matrix is large.
class NuclearNorm {
 public:
  /// Calls made so far, through this object and its copies.
  struct Work {
    /// Calls of `project` and `prox`, which need singular vectors.
    Index thresholdings = 0;
    /// Calls of any function, by the kind of decomposition that they took.
    Index full_svds = 0;
    Index partial_svds = 0;
  };

  NuclearNorm(Index rows, Index cols);

  static std::string name() { return "nuclear"; }
  GaugeStructure structure() const;
  /// A copy that calls the watch between the rounds of a partial SVD, and before a full SVD.
  NuclearNorm watched_by(GaugeWatch watch) const;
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
  GaugeWatch watch_;
};

}  // namespace sparsop
