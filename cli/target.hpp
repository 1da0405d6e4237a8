// What a command works on.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sparsop/operators/base/array.hpp>
#include <sparsop/sparco/sparco.hpp>

#include "arguments.hpp"
#include "printing.hpp"

namespace sparsop::cli {

struct Target {
  Operator A;
  std::optional<sparco::AnyProblem> problem{};

  bool is_complex() const { return A.is_complex() || (problem && problem->info.is_complex); }
  bool is_stand_in() const { return problem && problem->origin == sparco::Origin::stand_in; }
  /// "cosspike, 1024 x 2048 real", or "seismic (stand-in), ..."
  std::string heading() const;
  /// The fields, and for a problem `data`, which says where its data came from.
  Json with_origin(Json fields) const;
};

sparco::LoadOptions load_options(const TargetArguments& arguments);

Target load_target(const TargetArguments& arguments);

/// The same for a command that runs a solver. There --let may serve
/// another expression beside a problem.
Target load_for_solver(const Arguments& arguments);

/// Spot's syntax, with the names of --let and the seed.
Operator parse_expression(const std::string& expression, const TargetArguments& arguments);

/// The KEY=VALUE pairs given to an option.
Parameters parse_pairs(std::string_view option, const std::vector<std::string>& pairs);

/// Refuses NaN and infinity.
Array read_finite(const std::string& path);

/// Reads finite vectors of the given length, as columns. A single row serves as one vector.
Array read_vectors(const std::string& path, Index length, std::string_view expectation);

/// Over all the entries.
double norm_of(const Array& values);

/// A x or A' x, complex if either is, and flat if x is.
Array multiply(const Operator& A, const Array& x, bool adjoint = false);

}  // namespace sparsop::cli
