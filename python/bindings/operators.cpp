// The handle, its products, and the algebra.
#include <sparsop/operators/operators.hpp>
#include <sparsop/solvers/linear/inverse/inverse.hpp>

#include "arrays.hpp"

namespace sparsop::python {
namespace {

using Operators = std::vector<Operator>;

void apply(const Operator& A, const Columns& x, const WritableColumns& y, bool is_adjoint) {
  require(x.dtype() == y.dtype(), "the input and the output must have one type");
  with_scalar(x.dtype(), [&]<class T>(T /*scalar*/) {
    Eigen::Map<Matrix<T>> result(static_cast<T*>(y.data()), static_cast<Index>(y.shape(0)),
                                 static_cast<Index>(y.shape(1)));
    is_adjoint ? A.apply_adjoint(mapped<T>(x), result) : A.apply(mapped<T>(x), result);
  });
}

nb::tuple claims_of(const Operator& A) {
  const Structure& known = A.structure();
  return nb::make_tuple(known.row_gram, known.column_gram, known.norm_bound, known.identity,
                        known.real_linear);
}

void bind_handle(nb::module_& module) {
  nb::class_<Operator>(module, "Handle")
      .def("shape", [](const Operator& A) { return std::pair(A.rows(), A.cols()); })
      .def("shapes", [](const Operator& A) { return std::pair(A.input_shape(), A.output_shape()); })
      .def("is_complex", [](const Operator& A) { return A.is_complex(); })
      .def("structure", &claims_of)
      .def("formula", [](const Operator& A) { return detail::short_name(A); })
      .def("tree", [](const Operator& A) { return expression_tree(A); })
      .def("apply", &apply, "x"_a, "y"_a.noconvert(), "adjoint"_a, WithoutGil())
      .def("dense", [](const Operator& A) {
        return to_numpy(without_gil([&] {
          return A.is_complex() ? Array::owning(dense<Complex>(A)) : Array::owning(dense(A));
        }));
      });

  nb::class_<Counted<false>>(module, "Counter")
      .def(nb::init<const Operator&>())
      .def("handle", [](const Counted<false>& A) { return Operator(A); })
      .def("counts", [](const Counted<false>& A) {
        return std::pair(A.forward_products(), A.adjoint_products());
      });
}

void bind_algebra(nb::module_& module) {
  module.def("product", [](Operators parts) { return product(std::move(parts)); });
  module.def("sum", [](Operators parts) { return sum(std::move(parts)); });
  module.def("hcat", [](Operators parts) { return hcat(std::move(parts)); });
  module.def("vcat", [](Operators parts) { return vcat(std::move(parts)); });
  module.def("block_diag", [](Operators parts) { return block_diag(std::move(parts)); });
  module.def("kron", [](Operators parts) { return kron(std::move(parts)); });
  module.def("adjoint", [](const Operator& A) { return Operator(adjoint(A)); });
  module.def("conj", [](const Operator& A) { return Operator(conj(A)); });
  module.def("real", [](const Operator& A) { return Operator(real(A)); });
  module.def("imag", [](const Operator& A) { return Operator(imag(A)); });
  module.def("scaled", [](const Operator& A, Complex factor, bool is_complex) {
    return is_complex ? Operator(factor * A) : Operator(factor.real() * A);
  });
  module.def("power", [](const Operator& A, Index p) { return Operator(power(A, p)); });
  module.def("inv", [](const Operator& A) { return Operator(inv(A)); }, WithoutGil());
  module.def("pinv", [](const Operator& A) { return Operator(pinv(A)); }, WithoutGil());
}

}  // namespace

void bind_operators(nb::module_& module) {
  module.def("in_fortran_order", [](const Strided& x) { return to_shaped_numpy(copy_of(x)); });
  bind_handle(module);
  bind_algebra(module);
  module.def(
      "dot_test",
      [](const Operator& A, double tolerance, std::uint64_t seed) {
        const DotTest test = dot_test(A, {tolerance, seed});
        return std::pair(test.passed, test.error);
      },
      "A"_a, "tol"_a, "seed"_a, WithoutGil());
  module.def("norm_estimate", [](const Operator& A) { return norm_estimate(A); }, WithoutGil());
}

}  // namespace sparsop::python
