// The ways to compute a stencil, and the operator that it makes.
#pragma once

#include <memory>
#include <string>

#include <sparsop/operators/filters/stencil.hpp>

namespace sparsop::detail {

/// Applies a stencil to each column. T is complex exactly if the stencil is.
template <Scalar T>
class Filter {
 public:
  virtual ~Filter() = default;
  virtual void run(InBlock<T> x, OutBlock<T> y) const = 0;
};

/// Sums the nonzero taps.
template <Scalar T>
std::unique_ptr<Filter<T>> direct_filter(const Stencil& stencil);
/// Multiplies spectra, of the whole array or of overlapping tiles.
template <Scalar T>
std::unique_ptr<Filter<T>> fft_filter(const Stencil& stencil);

/// Estimates of the time of one product, in nanoseconds with AVX-512. They are a fixed model,
/// fitted with bench/convolution.cpp and not a trial, so that every run takes the same path.
double direct_filter_cost(const Stencil& stencil);
double fft_filter_cost(const Stencil& stencil);

struct FilterPlan {
  bool by_fft = false;
  /// Both methods work along axis 0. Where another suits them better, the arrays are transposed to
  /// this order. Otherwise it is empty.
  Axes order{};
};

FilterPlan cheapest_plan(const Stencil& stencil, ConvolutionMethod method);

template <Scalar T>
std::unique_ptr<Filter<T>> planned_filter(const Stencil& stencil, const FilterPlan& plan,
                                          bool adjoint);

/// What is known of a trimmed stencil's norm and Gram matrices.
Structure filter_structure(const Stencil& stencil);

/// For a periodic boundary, the stencil with the reciprocal spectrum.
struct ReciprocalStencil {
  Stencil stencil;
  /// Otherwise some frequencies are lost, and stay zero.
  bool is_inverse = true;
};
ReciprocalStencil reciprocal_stencil(const Stencil& stencil);

/// The stencil as an operator, with its structure.
Operator filter_operator(std::string name, const Stencil& stencil, ConvolutionMethod method);

}  // namespace sparsop::detail
