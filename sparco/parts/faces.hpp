// What classuncorr and classcorr share.
#pragma once

#include <vector>

#include <sparsop/sparco/definition.hpp>

namespace sparsop::sparco::detail {

inline constexpr const char* face_files = "prob80x_*.pgm";

/// One person's face, a gallery of everyone's under other lights, and the pixels that are seen.
struct Lineup {
  /// A column for each picture, person by person.
  Matrix<double> gallery;
  Vector<double> face;
  /// Counted from 1.
  Index person = 0;
  std::vector<Index> seen;

  /// The rows of the gallery that are seen.
  Operator seen_gallery() const;
  /// An instance in which the caller has yet to set B, A and sigma.
  Instance instance() const;
};

Lineup draw_lineup(Inputs& inputs);
std::vector<ParameterInfo> lineup_parameters();

}  // namespace sparsop::sparco::detail
