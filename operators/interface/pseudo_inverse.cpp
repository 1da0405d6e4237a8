#include <algorithm>
#include <cmath>

#include <sparsop/operators/interface/facade.hpp>
#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/operators/interface/pseudo_inverse.hpp>

namespace sparsop {
namespace {

class ScaledAdjoint : public detail::Facade<ScaledAdjoint> {
 public:
  ScaledAdjoint(std::string name, const Operator& A, double factor)
      : Facade(std::move(name), A), factor_(factor) {}

  Index rows() const { return inner().cols(); }
  Index cols() const { return inner().rows(); }
  Space range() const { return inner().domain(); }
  Space domain() const { return inner().range(); }
  Structure structure() const {
    Structure claims = inner().structure();
    std::swap(claims.row_gram, claims.column_gram);
    if (claims.row_gram) claims.row_gram = *claims.row_gram * factor_ * factor_;
    if (claims.column_gram) claims.column_gram = *claims.column_gram * factor_ * factor_;
    claims.norm_bound = detail::bound_product(claims.norm_bound, factor_);
    claims.identity = claims.identity && factor_ == 1;
    return claims;
  }
  static std::optional<PseudoInverse> pseudo_inverse() { return std::nullopt; }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    run<T>({.adjoint = true}, x, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    run<T>({}, y, x);
  }

 private:
  template <class T>
  void run(detail::Action action, InBlock<T> x, OutBlock<T> y) const {
    if (factor_ == 0 || (factor_ > 1e-12 && factor_ < 1e12)) {
      detail::Access::run<T>(inner(), action, x, y);
      if (factor_ != 1) detail::scale_block<T>(factor_, y, y);
      return;
    }
    // The factor is 1 / |A|^2, and A'x alone might leave the range of T. So x is first scaled by
    // about the factor's square root.
    const double half = detail::binary_unit(std::sqrt(factor_));
    const Scratch<T> scaled(x.rows, x.cols);
    detail::scale_block<T>(half, x, scaled.block());
    detail::Access::run<T>(inner(), action, scaled.block(), y);
    detail::scale_block<T>(factor_ / half, y, y);
  }

  double factor_;
};

}  // namespace

Operator detail::scaled_adjoint(std::string name, const Operator& A, double factor) {
  return ScaledAdjoint(std::move(name), A, factor);
}

std::optional<PseudoInverse> direct_pseudo_inverse(const Operator& A) {
  const auto adjoint_times = [&](double factor) {
    return detail::scaled_adjoint(fmt::format("pinv({})", detail::short_name(A)), A, factor);
  };
  const Index rows = A.range().total();
  const Index cols = A.domain().total();
  if (rows == 0 || cols == 0) return PseudoInverse{adjoint_times(0), rows == 0, cols == 0};
  const Structure& claims = A.structure();
  if (claims.norm_bound == 0) return PseudoInverse{adjoint_times(0)};
  const double gram = claims.row_gram.value_or(claims.column_gram.value_or(0));
  if (std::isnormal(gram)) {
    return PseudoInverse{.op = adjoint_times(1 / gram),
                         .independent_rows = rows <= cols,
                         .independent_columns = cols <= rows};
  }
  return detail::Access::pseudo_inverse(A);
}

}  // namespace sparsop
