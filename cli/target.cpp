#include "target.hpp"

#include <sparsop/base/memory.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/algebra/reshape.hpp>
#include <sparsop/operators/derived/arrangements.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/operators/leaves/restriction.hpp>

#include "bindings.hpp"

namespace sparsop::cli {
namespace {

template <Scalar T>
Array multiply_as(const Operator& A, const Array& x, bool adjoint) {
  const Index length = adjoint ? A.cols() : A.rows();
  detail::require_memory("the product",
                         static_cast<double>(length) * static_cast<double>(x.cols()) * sizeof(T));
  Matrix<T> y(length, x.cols());
  adjoint ? A.apply_adjoint(x.matrix<T>(), y) : A.apply(x.matrix<T>(), y);
  return Array::owning(std::move(y), x.is_flat());
}

/// A plain matrix gives x its shape whenever the sizes agree, as a sinogram's may by chance.
void mention_shape_of_x(const std::string& path, const UserData& data, const Operator& A) {
  const Shape input = A.input_shape();
  if (!data.is_plain_matrix || size_of(data.shape) != A.cols() || is_list(input) ||
      is_alike(input, data.shape) || is_alike(input, A.output_shape())) {
    return;
  }
  print_warning(
      fmt::format("x takes the shape {} of {}, though the operator's columns have the shape {}; "
                  "--shape chooses",
                  detail::shape_text(data.shape), path, detail::shape_text(input)));
}

}  // namespace

std::string Target::heading() const {
  return fmt::format("{}{}, {} x {} {}", problem ? problem->info.name : detail::short_name(A),
                     is_stand_in() ? " (stand-in)" : "", A.rows(), A.cols(),
                     is_complex() ? "complex" : "real");
}

io::Output Target::output(const std::string& path, Array result, const Shape& shape) const {
  return data ? data->output(path, std::move(result), shape) : io::Output{path, std::move(result)};
}

void Target::check_output(const std::string& path, const Shape& shape, bool is_complex) const {
  if (!data || data->shape.empty()) return;
  const Index size = size_of(shape);
  const Array zeros = is_complex ? Array(Vector<std::complex<float>>::Zero(size))
                                 : Array(Vector<float>::Zero(size));
  io::detail::rehearse_writing({output(path, zeros, shape)});
}

Json Target::with_origin(Json fields) const {
  if (problem) fields["data"] = to_string(problem->origin);
  return fields;
}

sparco::LoadOptions load_options(const TargetArguments& arguments) {
  return {.parameters = parse_pairs("--set", arguments.settings),
          .seed = arguments.seed,
          .data_dir = arguments.data_dir};
}

Operator parse_expression(const std::string& expression, const TargetArguments& arguments) {
  return spot::parse(expression, read_bindings(arguments).options);
}

Operator on_each_channel(const Operator& A, Index channels) {
  const auto of_all = [&](const Shape& one) {
    return one.size() > 1 ? with_last_axis(one, channels) : Shape{one[0] * channels};
  };
  return with_shapes(repeat_diag(A, channels), of_all(A.input_shape()), of_all(A.output_shape()));
}

Operator parse_operator_on_x(const std::string& expression, const TargetArguments& arguments,
                             const Target& target) {
  const Operator W = parse_expression(expression, arguments);
  const Index channels = target.channels();
  return channels > 1 && W.cols() * channels == target.A.cols() ? on_each_channel(W, channels) : W;
}

Target load_target(const TargetArguments& arguments) {
  if (arguments.expression) {
    require(!arguments.problem, "give either a problem or --op, not both");
    require(arguments.settings.empty(), "--set applies to a problem, not to --op");
    return {.A = parse_expression(*arguments.expression, arguments)};
  }
  if (!arguments.problem) {
    detail::fail("name a problem (see 'list problems'), or give an operator with --op");
  }
  require(arguments.bindings.empty(), "--let applies to --op, not to a problem");
  sparco::AnyProblem problem = sparco::load_any(*arguments.problem, load_options(arguments));
  return {problem.A, std::move(problem)};
}

Target load_for_solver(const Arguments& arguments) {
  TargetArguments named = arguments.target;
  if (named.problem && (arguments.solve.preconditioner || arguments.gauge.analysis))
    named.bindings.clear();
  const SolveArguments& given = arguments.solve;
  require(!given.known || (given.b && !named.problem),
          "--known needs --b, and takes no named problem");
  if (!given.b) return load_target(named);

  const bool is_direct = !named.problem && !named.expression;
  require(!is_direct || named.settings.empty(), "--set applies to a problem");
  Target target = is_direct ? Target{eye(0)} : load_target(named);
  const UserData& data = target.data.emplace(read_user_data(
      *given.b, arguments, is_direct ? std::nullopt : std::optional(target.A.output_shape())));
  if (is_direct) target.A = eye(data.length);
  if (data.length != target.A.rows()) {
    require(!named.problem, "{} has {} channels, but a problem takes one; leave out --colour",
            *given.b, data.channels);
    target.A = on_each_channel(target.A, data.channels);
  }
  if (!named.problem && !arguments.gauge.shape) mention_shape_of_x(*given.b, data, target.A);
  if (data.known) {
    const Operator kept = restriction(data.length, *data.known);
    target.A = is_direct ? kept : product({kept, target.A});
  }
  return target;
}

Parameters parse_pairs(std::string_view option, const std::vector<std::string>& pairs) {
  Parameters parsed;
  for (const std::string& pair : pairs) {
    const std::size_t equals = pair.find('=');
    require(equals != std::string::npos && equals > 0 && equals + 1 < pair.size(),
            "{} takes a name, '=' and a value, got '{}'", option, pair);
    const std::string key = pair.substr(0, equals);
    require(parsed.emplace(key, pair.substr(equals + 1)).second, "{} gives {} twice", option, key);
  }
  return parsed;
}

double norm_of(const Array& values) {
  return values.visit([](const auto& entries) { return entries.norm(); });
}

Array multiply(const Operator& A, const Array& x, bool adjoint) {
  return A.is_complex() || x.is_complex() ? multiply_as<Complex>(A, x, adjoint)
                                          : multiply_as<double>(A, x, adjoint);
}

}  // namespace sparsop::cli
