// What a command works on.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sparsop/base/array.hpp>
#include <sparsop/sparco/sparco.hpp>

#include "arguments.hpp"
#include "inputs.hpp"
#include "printing.hpp"

namespace sparsop::cli {

struct Target {
  Operator A;
  std::optional<sparco::AnyProblem> problem{};
  /// For a command that was given --b. Then A has only the known rows.
  std::optional<UserData> data{};

  bool is_complex() const { return A.is_complex() || (problem && problem->info.is_complex); }
  bool is_stand_in() const { return problem && problem->origin == sparco::Origin::stand_in; }
  /// The shape of the user's picture, if x has as many entries.
  std::optional<Shape> picture() const;
  /// "cosspike, 1024 x 2048 real", or "seismic (stand-in), ..."
  std::string heading() const;
  /// The given fields. A problem adds the field `data`, which says where its data came from.
  Json with_origin(Json fields) const;
};

sparco::LoadOptions load_options(const TargetArguments& arguments);

Target load_target(const TargetArguments& arguments);

/// load_target for a command that runs a solver, with its data. Here --let may serve another
/// expression beside a problem, and a picture or a sound needs no operator.
Target load_for_solver(const Arguments& arguments);

/// Evaluates Spot's syntax, with the names of --let and the seed.
Operator parse_expression(const std::string& expression, const TargetArguments& arguments);

/// The KEY=VALUE pairs given to an option.
Parameters parse_pairs(std::string_view option, const std::vector<std::string>& pairs);

/// The Euclidean norm of all the entries.
double norm_of(const Array& values);

/// A x or A' x, complex if A or x is, and flat if x is.
Array multiply(const Operator& A, const Array& x, bool adjoint = false);

}  // namespace sparsop::cli
