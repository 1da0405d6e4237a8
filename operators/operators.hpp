// Every operator, the algebra over them, and Spot's syntax.
#pragma once

#include <sparsop/operators/algebra/adjoint.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/algebra/kron.hpp>
#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/algebra/restrict.hpp>
#include <sparsop/operators/algebra/scaling.hpp>
#include <sparsop/operators/base/random.hpp>
#include <sparsop/operators/interface/analysis.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/leaves/dct.hpp>
#include <sparsop/operators/leaves/dft.hpp>
#include <sparsop/operators/leaves/diagonal.hpp>
#include <sparsop/operators/leaves/functions.hpp>
#include <sparsop/operators/leaves/gaussian.hpp>
#include <sparsop/operators/leaves/heaviside.hpp>
#include <sparsop/operators/leaves/matrix.hpp>
#include <sparsop/operators/leaves/restriction.hpp>
#include <sparsop/operators/spot/parse.hpp>
