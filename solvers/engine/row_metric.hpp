#pragma once

#include <optional>
#include <span>
#include <vector>

#include <sparsop/solvers/engine/search.hpp>

namespace sparsop::detail {

/// c such that AA' = cI, as the operator claims it or as one to three products show.
std::optional<double> find_row_gram(Search& search, const Iterate& start);

/// A matrix M that is no less than AA' and whose spectrum is known: floor I, plus a term for each
/// eigenvector of AA' whose eigenvalue stands far above the rest.
class RowMetric {
 public:
  /// For AA' = gram I.
  explicit RowMetric(double gram) : floor_(gram), is_exact_(true) {}
  /// By Lanczos's process, with some tens of products.
  explicit RowMetric(WorkProblem& problem);

  /// Whether M = AA'.
  bool is_exact() const { return is_exact_; }
  double floor() const { return floor_; }
  /// How many eigenvalues stand above the floor, and each of them.
  Index rank() const { return std::ssize(eigenvectors_); }
  double eigenvalue(Index i) const { return floor_ + excesses_[i]; }
  /// Raises M if |A'v|^2 > <v, Mv> shows that it is too small.
  void cover(const WorkVector& v, double norm_At_v);

  /// <v, M^power v>
  double form(const WorkVector& v, int power) const;
  void multiply(const WorkVector& v, WorkVector& Mv) const;

  /// Sets the parts of v along the eigenvectors, and returns |v|^2.
  double split(const WorkVector& v, std::span<double> parts) const;
  /// result = f(M) v, given those parts.
  template <class Function>
  void apply(const Function& f, const WorkVector& v, std::span<const double> parts,
             WorkVector& result) const {
    const Scratch<Term> terms(rank() + 1);
    terms.data()[0] = {f(floor_), &v};
    for (Index i = 0; i < rank(); ++i)
      terms.data()[i + 1] = {(f(eigenvalue(i)) - f(floor_)) * parts[i], &eigenvectors_[i]};
    result.assign({terms.data(), eigenvectors_.size() + 1});
  }

 private:
  /// Sets the floor to the largest eigenvalue of what the known eigenvectors leave of AA'. Returns
  /// whether it found further ones that stand out.
  bool deflate(WorkProblem& problem, Index seed);

  double floor_ = 0;
  bool is_exact_ = false;
  /// Orthonormal over the reals. M has the eigenvalue floor + excess along each.
  std::vector<WorkVector> eigenvectors_;
  std::vector<double> excesses_;
};

}  // namespace sparsop::detail
