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
  /// Those of the user's data, or 0.
  Index channels() const { return data ? data->channels : 0; }
  /// A result for the file of this name: in this shape if the user's data is shaped.
  io::Output output(const std::string& path, Array result, const Shape& shape) const;
  /// Refuses, before the work, a format that could not hold that result.
  void check_output(const std::string& path, const Shape& shape, bool is_complex) const;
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

/// The operator that applies A to each channel of an array, along a new last axis.
Operator on_each_channel(const Operator& A, Index channels);

/// An expression for an operator on x. One that fits a single channel of x is applied to each.
Operator parse_operator_on_x(const std::string& expression, const TargetArguments& arguments,
                             const Target& target);

/// The KEY=VALUE pairs given to an option.
Parameters parse_pairs(std::string_view option, const std::vector<std::string>& pairs);

/// The Euclidean norm of all the entries.
double norm_of(const Array& values);

/// A x or A' x, complex if A or x is, and flat if x is.
Array multiply(const Operator& A, const Array& x, bool adjoint = false);

}  // namespace sparsop::cli
