#include <algorithm>

#include <sparsop/base/error.hpp>
#include <sparsop/base/simd/vector_kernels.hpp>
#include <sparsop/operators/interface/magnitudes.hpp>
#include <sparsop/operators/interface/operator.hpp>

namespace sparsop {
namespace {

/// The vector kernels square the parts of a complex entry, which this does not.
template <class T>
detail::Moduli safe_moduli(const T* x, Index size) {
  detail::Moduli moduli = detail::shared_moduli(x, size);
  if (!std::same_as<T, Complex> || std::isnan(moduli.sum) ||
      detail::survives_squaring(moduli.largest)) {
    return moduli;
  }
  moduli = {};
  for (Index i = 0; i < size; ++i) {
    const double modulus = x[i] == T(0) ? 0 : std::abs(x[i]);
    moduli += {.sum = modulus, .largest = modulus};
  }
  return moduli;
}

}  // namespace

std::optional<Operator> detail::Reducer::regrouping(const Space& to, const Space& from) const {
  require(to.is_split_like(from), "the two factors split their vectors differently");
  return std::nullopt;
}

Space Space::shaped(Shape shape) {
  Space space(detail::entry_count("a space", shape));
  if (shape.size() > 1) space.shape_ = std::make_shared<const Shape>(std::move(shape));
  return space;
}

std::string detail::shape_note(const Space& space) {
  return space.is_flat() ? "" : " (" + shape_text(space.shape()) + ")";
}

bool Space::agrees_on(double value) const {
  const double highest = max(value);
  return highest == -max(-value);
}

bool Space::agrees_on(std::string_view text) const {
  return agrees_on(static_cast<double>(std::hash<std::string_view>()(text) >> 11U));
}

Space Space::followed_by(const Space& next) const {
  Space both(size_ + next.size_, reducer_);
  if (!reducer_) return both;
  std::vector<Index> lengths = pieces();
  for (const Index length : next.pieces()) lengths.push_back(length);
  both.pieces_ = std::make_shared<const std::vector<Index>>(std::move(lengths));
  return both;
}

double Space::sum(double partial) const {
  sum(std::span(&partial, 1));
  return partial;
}

void Space::sum(std::span<double> partials) const {
  if (reducer_) reducer_->sum(partials);
}

double Space::max(double partial) const { return reducer_ ? reducer_->max(partial) : partial; }

void Space::fail_size(Index given) const {
  detail::fail("a vector with {} entries is not in a space of size {}", given, size_);
}

template <class T>
double Space::dot_of(const T* x, const T* y) const {
  return sum(detail::shared_dot(x, y, size_));
}

template <class T>
double Space::imaginary_dot_of(const T* x, const T* y) const {
  double plus = 0;
  double minus = 0;
  for (Index i = 0; i < size_; ++i) {
    plus += double{x[i].real()} * y[i].imag();
    minus += double{x[i].imag()} * y[i].real();
  }
  return sum(plus - minus);
}

template <class T>
double Space::one_norm_of(const T* x) const {
  return sum(safe_moduli(x, size_).sum);
}

template <class T>
double Space::max_norm_of(const T* x) const {
  const detail::Moduli moduli = safe_moduli(x, size_);
  return max(std::isnan(moduli.sum) ? moduli.sum : moduli.largest);  // A maximum can drop a NaN.
}

template <class T>
Index Space::nonzeros_of(const T* x) const {
  return static_cast<Index>(sum(static_cast<double>(size_ - std::count(x, x + size_, T(0)))));
}

#define SPARSOP_INSTANTIATE(T)                             \
  template double Space::dot_of(const T*, const T*) const; \
  template double Space::one_norm_of(const T*) const;      \
  template double Space::max_norm_of(const T*) const;      \
  template Index Space::nonzeros_of(const T*) const;
SPARSOP_FOR_EACH_SCALAR(SPARSOP_INSTANTIATE)
#undef SPARSOP_INSTANTIATE
template double Space::imaginary_dot_of(const Complex*, const Complex*) const;
template double Space::imaginary_dot_of(const std::complex<float>*,
                                        const std::complex<float>*) const;

}  // namespace sparsop
