#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "arrays.hpp"

namespace sparsop::python {

/// A Python function that C++ may call, copy and drop without holding the GIL. The function gets
/// copies of vectors, which it may keep or change.
class Callback {
 public:
  explicit Callback(nb::callable function)
      : function_(new nb::callable(std::move(function)), [](const nb::callable* held) {
          const HeldGil gil;
          delete held;
        }) {}

  template <class Returned, class... Arguments>
  Returned call(const Arguments&... arguments) const {
    const HeldGil gil;
    return nb::cast<Returned>(call_python(*function_, nb::make_tuple(arguments...)));
  }

  /// f(x)
  template <class T>
  double measure(In<T> x) const {
    const HeldGil gil;
    return call<double>(to_numpy(Vector<T>(x)));
  }

  /// y = f(x, arguments...), where y may be x.
  template <class T, class... Arguments>
  void map(In<T> x, Out<T> y, const Arguments&... arguments) const {
    const HeldGil gil;
    const auto result = call<Flat<T>>(to_numpy(Vector<T>(x)), arguments...);
    require(std::cmp_equal(result.size(), y.size()), "a function returned {} entries instead of {}",
            result.size(), y.size());
    std::copy_n(result.data(), y.size(), y.data());
  }

 private:
  std::shared_ptr<const nb::callable> function_;
};

}  // namespace sparsop::python
