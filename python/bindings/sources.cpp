// Operators from what Python already has: arrays, sparse matrices, functions and Spot's syntax.
#include <sparsop/operators/leaves/functions.hpp>
#include <sparsop/operators/matrices/borrowed.hpp>
#include <sparsop/spot/parse.hpp>

#include "callback.hpp"

namespace sparsop::python {
namespace {

using Strided = nb::ndarray<nb::ro, nb::ndim<2>, nb::device::cpu>;

Structure structure_of(nb::handle claims) {
  return {.row_gram = nb::cast<std::optional<double>>(claims.attr("row_gram")),
          .column_gram = nb::cast<std::optional<double>>(claims.attr("column_gram")),
          .norm_bound = nb::cast<double>(claims.attr("norm_bound")),
          .identity = nb::cast<bool>(claims.attr("identity")),
          .real_linear = nb::cast<bool>(claims.attr("real_linear"))};
}

/// The matrix `stored`, or its transpose. Its columns are contiguous, and it is kept alive.
Operator dense_operator(const Strided& stored, bool transposed, const std::string& name,
                        nb::handle claims) {
  const auto rows = static_cast<Index>(stored.shape(0));
  const auto cols = static_cast<Index>(stored.shape(1));
  // NumPy gives an axis of length 1 any stride.
  const Index stride = cols > 1 && rows > 0 ? stored.stride(1) : rows;
  require(rows * cols == 0 || ((rows == 1 || stored.stride(0) == 1) && stride >= rows),
          "the columns must be contiguous");
  const MatrixOptions options{name, structure_of(claims)};
  const auto owner = std::make_shared<const Strided>(stored);
  return with_scalar(stored.dtype(), [&]<class S>(S /*scalar*/) {
    const InBlock<S> block{static_cast<const S*>(stored.data()), rows, cols, stride};
    return without_gil(
        [&] { return detail::borrowed_matrix<S>({block, transposed}, owner, options); });
  });
}

/// From the three arrays of a valid, sorted matrix that is compressed by columns.
template <class S>
void make_sparse(SparseArray* place, Index rows, const Flat<Index>& starts,
                 const Flat<Index>& indices, const Flat<S>& values) {
  new (place) SparseArray(Eigen::Map<const detail::Sparse<S>>(
      rows, static_cast<Index>(starts.size()) - 1, static_cast<Index>(values.size()), starts.data(),
      indices.data(), values.data()));
}

/// The operator, and a function that reads its entries back, so that Python need keep no copy.
nb::tuple sparse_operator(const SparseArray& entries, const std::string& name, nb::handle claims) {
  return entries.visit([&](const auto& stored) {
    const auto A = matrix(stored, {name, structure_of(claims)});
    return nb::make_tuple(Operator(A),
                          nb::cpp_function([A] { return compressed_arrays(A.entries()); }));
  });
}

template <class S>
Operator calling(Index rows, Index cols, const Callback& forward, const Callback& backward,
                 const FunctionOptions& options) {
  const auto kernel = [](const Callback& function) {
    return [function](In<S> x, Out<S> y) { function.map(x, y); };
  };
  return from_functions<S>(rows, cols, kernel(forward), kernel(backward), options);
}

Operator function_operator(Index rows, Index cols, nb::callable forward, nb::callable backward,
                           bool is_complex, const std::string& name, nb::handle claims) {
  const auto make = is_complex ? &calling<Complex> : &calling<double>;
  return make(rows, cols, Callback(std::move(forward)), Callback(std::move(backward)),
              {name, structure_of(claims)});
}

spot::Binding binding_of(nb::handle value) {
  if (nb::isinstance<Operator>(value)) return nb::cast<Operator>(value);
  if (nb::isinstance<SparseArray>(value)) return nb::cast<SparseArray>(value);
  return nb::cast<Array>(value);
}

Operator parsed(const std::string& program, const nb::dict& names, std::uint64_t seed) {
  spot::ParseOptions options{.seed = seed};
  for (const auto [name, value] : names)
    options.names.emplace(nb::cast<std::string>(name), binding_of(value));
  return without_gil([&] { return spot::parse(program, options); });
}

}  // namespace

void bind_sources(nb::module_& module) {
  nb::class_<SparseArray>(module, "Sparse")
      .def("__init__", &make_sparse<double>)
      .def("__init__", &make_sparse<Complex>);
  module.def("dense_matrix", &dense_operator, "stored"_a.noconvert(), "transposed"_a, "name"_a,
             "structure"_a);
  module.def("sparse_matrix", &sparse_operator, "entries"_a, "name"_a, "structure"_a);
  module.def("from_functions", &function_operator, "rows"_a, "cols"_a, "forward"_a, "adjoint"_a,
             "is_complex"_a, "name"_a, "structure"_a);
  module.def("parse", &parsed, "program"_a, "names"_a, "seed"_a);
}

}  // namespace sparsop::python
