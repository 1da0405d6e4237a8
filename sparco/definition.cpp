#include <algorithm>
#include <cstdlib>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/operators/algebra/product.hpp>
#include <sparsop/operators/leaves/constant.hpp>
#include <sparsop/sparco/definition.hpp>

#ifdef SPARSOP_READS_FILES
#include <sparsop/io/files.hpp>
#endif

namespace sparsop::sparco {
namespace {

std::filesystem::path data_folder(const LoadOptions& options) {
  const char* named = std::getenv("SPARSOP_DATA");
  return options.data_dir.value_or(named != nullptr ? named : "");
}

Array read_data_file(const std::filesystem::path& path) {
#ifdef SPARSOP_READS_FILES
  return io::read_array(path);
#else
  sparsop::detail::fail("{} cannot be read, as this build has SPARSOP_BUILD_IO off", path.string());
#endif
}

bool has_default(const ParameterReader& given, const ParameterInfo& parameter) {
  if (!given.has(parameter.name)) return true;
  const std::string& text = given.values().at(parameter.name).text();
  const std::string& usual = parameter.default_value.text();
  const std::optional<double> number = sparsop::detail::parse_number(text);
  return text == usual || (number && number == sparsop::detail::parse_number(usual));
}

ProblemBase compose(const ProblemInfo& info, const Instance& made) {
  if (!made.x0 && !made.signal) sparsop::detail::fail("{}: give x0 or the signal", info.name);
  const Operator B = made.B ? *made.B : eye((made.x0 ? *made.x0 : *made.signal).rows());
  const Operator M = made.M ? *made.M : eye(B.rows());
  require(M.cols() == B.rows(), "{}: M has {} columns but B has {} rows", info.name, M.cols(),
          B.rows());
  const Operator& only_factor = made.M ? M : B;
  const Operator A = made.A.value_or(made.M && made.B ? product({M, B}) : only_factor);
  require(A.rows() == M.rows() && A.cols() == B.cols(), "{}: A is {} x {} but M B is {} x {}",
          info.name, A.rows(), A.cols(), M.rows(), B.cols());
  require(info.is_complex || !(M.is_complex() || B.is_complex() || A.is_complex()),
          "{}: an operator is complex, so set is_complex", info.name);
  return {.M = M,
          .B = B,
          .A = A,
          .gauge = made.gauge,
          .lambda = made.lambda,
          .vectors = (made.x0 ? *made.x0 : *made.signal).cols(),
          .optimal_one_norm = made.optimal_one_norm,
          .label = made.label,
          .layout = made.layout,
          .info = info};
}

template <Scalar T>
void observe(const Instance& made, AnyProblem& problem) {
  const auto checked = [&](std::string_view what, const Array& values, Index rows) {
    const std::string name = fmt::format("{}: {}", problem.info.name, what);
    require(values.rows() == rows && values.cols() == problem.vectors, "{} is {} x {}, not {} x {}",
            name, values.rows(), values.cols(), rows, problem.vectors);
    require(ComplexScalar<T> || !values.is_complex(), "{} is complex, so set is_complex", name);
    sparsop::detail::require_finite(name, values);
    return values.matrix<T>();
  };
  const auto stored = [&](const Matrix<T>& values) {
    return values.cols() == 1 ? Array(Vector<T>(values)) : Array(values);
  };
  const Matrix<T> x0 = made.x0 ? checked("x0", *made.x0, problem.B.cols()) : Matrix<T>();
  const Matrix<T> signal =
      made.signal ? checked("the signal", *made.signal, problem.B.rows()) : problem.B * x0;
  require(!made.b || !made.noise, "{}: give b or the noise, not both", problem.info.name);
  const Matrix<T> clean = problem.M * signal;
  Matrix<T> noise = made.noise ? checked("the noise", *made.noise, problem.M.rows())
                               : Matrix<T>::Zero(problem.M.rows(), problem.vectors);
  const Matrix<T> b = made.b ? checked("b", *made.b, problem.M.rows()) : Matrix<T>(clean + noise);
  if (made.b) noise = b - clean;
  if (made.x0) problem.x0 = stored(x0);
  problem.signal = stored(signal);
  problem.r = stored(noise);
  problem.b = stored(b);
  problem.sigma = made.sigma.value_or(noise.norm());
}

void complete_layout(AnyProblem& problem) {
  Layout& layout = problem.layout;
  if (layout.parts == 1) layout.parts = problem.vectors;
  const Index size = problem.signal.size();
  const bool is_valid = layout.cols >= 1 && layout.parts >= 1 && layout.sample_rate >= 0;
  if (is_valid && layout.rows == 0) layout.rows = size / layout.cols / layout.parts;
  require(is_valid && layout.rows * layout.cols * layout.parts == size,
          "{}: the layout does not fit a signal of {} entries", problem.info.name, size);
}

}  // namespace

std::string_view to_string(Origin origin) {
  constexpr std::array names{"generated", "original", "stand-in"};
  return names.at(static_cast<std::size_t>(origin));
}

SolveOptions ProblemBase::posed(SolveOptions options) const {
  options.gauge = gauge;
  if (options.sigma || options.tau || options.lambda) return options;
  options.lambda = lambda;
  if (!lambda) options.sigma = sigma;
  return options;
}

Inputs::Inputs(const ProblemInfo& info, const LoadOptions& options)
    : parameters(info.name, info.parameters, options.parameters),
      seed(options.seed),
      random(options.seed, info.id),
      problem_(info.name),
      folder_(data_folder(options)),
      has_defaults_(std::ranges::all_of(info.parameters, [&](const ParameterInfo& parameter) {
        return has_default(parameters, parameter);
      })) {}

std::optional<Matrix<double>> Inputs::read(std::string_view file) {
  if (folder_.empty()) {
    mark_as_stand_in();
    return std::nullopt;
  }
  if (origin_ == Origin::generated) origin_ = Origin::original;
  try {
    const Array values = read_data_file(folder_ / file);
    require(!values.is_complex(), "its entries are complex");
    require(values.shape().size() <= 2, "it is {}, not a matrix",
            sparsop::detail::shape_text(values.shape()));
    sparsop::detail::require_finite(file, values);
    return values.matrix();
  } catch (const Error& error) {
    sparsop::detail::fail("{} needs {}: {}", problem_, file, error.what());
  }
}

Matrix<double> Inputs::data(std::string_view file, Index rows, Index cols,
                            const std::function<Matrix<double>()>& stand_in) {
  std::optional<Matrix<double>> values = read(file);
  if (!values) return stand_in();
  require(values->rows() == rows && values->cols() == cols,
          "{} needs {} to be {} x {}, not {} x {}", problem_, file, rows, cols, values->rows(),
          values->cols());
  return std::move(*values);
}

AnyProblem detail::build_problem(const Definition& definition, const LoadOptions& options) {
  Inputs inputs(definition.info, options);
  if (definition.info.id > 0 && definition.info.id < 10000 && inputs.parameters.has("n")) {
    // In the library's problems, n is a length, and building one takes at least four vectors of
    // that length.
    const std::string& length = inputs.parameters.values().at("n").text();
    sparsop::detail::require_memory(definition.info.name,
                                    32 * sparsop::detail::parse_number(length).value_or(0));
  }
  const Instance made = definition.build(inputs);
  AnyProblem problem{compose(definition.info, made)};
  problem.origin = inputs.origin();
  problem.parameters = inputs.parameters.values();
  definition.info.is_complex ? observe<Complex>(made, problem) : observe<double>(made, problem);
  complete_layout(problem);
  if (made.sum) problem.sum = made.sum(problem.A, problem.b);
  return problem;
}

}  // namespace sparsop::sparco
