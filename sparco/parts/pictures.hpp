// The pictures that several problems share.
#pragma once

#include <functional>

#include <sparsop/sparco/definition.hpp>
#include <sparsop/sparco/stand_ins/painting.hpp>

namespace sparsop::sparco::detail {

/// The columns end to end.
Vector<double> flattened(const Matrix<double>& picture);

/// The high-contrast phantom of Shepp and Logan.
Vector<double> shepp_logan(Index n);

/// Sparco divides bytes by 256, where a picture's grey level is its byte over 255.
inline constexpr double byte_scale = 255.0 / 256;

inline constexpr const char* cameraman_file = "prob701_Camera.tif";
/// 256 x 256.
Vector<double> cameraman(Inputs& inputs);

/// The instance of both soccer problems: a ball seen through random patterns of 0 and 1, and sparse
/// in wavelets with this many taps. The ball's file is named STEM32.png or STEM64.png.
Instance single_pixel_camera(Inputs& inputs, std::string_view stem, Index taps,
                             const std::function<Matrix<double>(Index)>& stand_in, double white);
std::vector<ParameterInfo> single_pixel_parameters();

}  // namespace sparsop::sparco::detail
