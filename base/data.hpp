// What may stand wherever a vector or matrix of numbers is expected.
#pragma once

#include <concepts>
#include <iterator>
#include <type_traits>
#include <utility>

#include <sparsop/base/types.hpp>

namespace sparsop {

namespace detail {

template <class Derived>
void accept_dense(const Eigen::DenseBase<Derived>&);

template <class D>
concept EigenDense = requires(const D& data) { detail::accept_dense(data); };

/// A `char` is text, so a string is not data.
template <class T>
concept RangeEntry = Scalar<T> || (std::integral<T> && !std::same_as<T, char>);

template <class R>
concept NumberRange = !EigenDense<R> && requires(const R& range) {
  { std::begin(range) } -> std::contiguous_iterator;
  requires RangeEntry<std::remove_cvref_t<decltype(*std::data(range))>>;
  std::ssize(range);
};

}  // namespace detail

/// A dense Eigen expression, or a contiguous range of numbers: a std::vector, std::span, std::array
/// or built-in array. A range is one column.
template <class D>
concept NumericData =
    detail::EigenDense<std::remove_cvref_t<D>> || detail::NumberRange<std::remove_cvref_t<D>>;

namespace detail {

/// The Eigen expression itself, or a Map of the range, which is writable if the range is.
template <NumericData D>
decltype(auto) as_eigen(D& data) {
  if constexpr (EigenDense<D>) {
    return data.derived();
  } else {
    using Entry = std::remove_pointer_t<decltype(std::data(data))>;
    using View =
        std::conditional_t<std::is_const_v<Entry>, In<std::remove_const_t<Entry>>, Out<Entry>>;
    return View(std::data(data), std::ssize(data));
  }
}

template <NumericData D>
using EigenOf = std::remove_cvref_t<decltype(as_eigen(std::declval<const D&>()))>;
template <NumericData D>
using ScalarOf = typename EigenOf<D>::Scalar;

}  // namespace detail
}  // namespace sparsop
