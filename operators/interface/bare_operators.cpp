#include <sparsop/operators/interface/bare_operators.hpp>
#include <sparsop/operators/interface/leaf.hpp>
#include <sparsop/operators/interface/magnitudes.hpp>

namespace sparsop::detail {
namespace {

class BareIdentity : public TestedLeaf<BareIdentity> {
 public:
  explicit BareIdentity(Space space) : space_(std::move(space)) {}

  Index rows() const { return space_.size(); }
  Index cols() const { return space_.size(); }
  Space range() const { return space_; }
  Space domain() const { return space_; }
  static std::string name() { return "I"; }
  static Structure structure() {
    return {.row_gram = 1, .column_gram = 1, .norm_bound = 1, .identity = true};
  }

  template <class T>
  static void multiply(In<T> x, Out<T> y) {
    std::copy_n(x.data(), x.size(), y.data());
  }
  template <class T>
  static void multiply_adjoint(In<T> y, Out<T> x) {
    multiply<T>(y, x);
  }

 private:
  Space space_;
};

class BareProduct : public Leaf<BareProduct> {
 public:
  BareProduct(Operator left, Operator right) : left_(std::move(left)), right_(std::move(right)) {}

  Index rows() const { return left_.rows(); }
  Index cols() const { return right_.cols(); }
  Space range() const { return left_.range(); }
  Space domain() const { return right_.domain(); }
  std::string name() const { return short_name(left_) + " * " + short_name(right_); }
  bool is_complex() const { return left_.is_complex() || right_.is_complex(); }
  Structure structure() const {
    const Structure& a = left_.structure();
    const Structure& b = right_.structure();
    return {.row_gram = gram_product(a.row_gram, b.row_gram),
            .column_gram = gram_product(a.column_gram, b.column_gram),
            .norm_bound = bound_product(a.norm_bound, b.norm_bound),
            .real_linear = a.real_linear || b.real_linear};
  }
  Signature hidden_signature() const {
    Signature both = Access::signature(left_);
    both.tested_adjoint = both.tested_adjoint && Access::signature(right_).tested_adjoint;
    return both;
  }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    const Scratch<T> between(right_.rows(), x.cols);
    Access::run<T>(right_, {}, x, between.block());
    Access::run<T>(left_, {}, between.block(), y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    const Scratch<T> between(right_.rows(), y.cols);
    Access::run<T>(left_, {.adjoint = true}, y, between.block());
    Access::run<T>(right_, {.adjoint = true}, between.block(), x);
  }

 private:
  Operator left_;
  Operator right_;
};

}  // namespace

Operator bare_identity(const Space& space) { return BareIdentity(space); }

Operator bare_product(const Operator& left, const Operator& right) {
  const Space& taken = left.domain();
  const Space& given = right.range();
  const bool shapes_agree = taken.is_flat() || given.is_flat() ||
                            without_unit_axes(taken.shape()) == without_unit_axes(given.shape());
  if (taken.size() != given.size() || !taken.is_split_like(given) || !shapes_agree) {
    fail("{} takes {} entries{}, but {} gives {}{}", short_name(left), taken.size(),
         shape_note(taken), short_name(right), given.size(), shape_note(given));
  }
  return BareProduct(left, right);
}

}  // namespace sparsop::detail
