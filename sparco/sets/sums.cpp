// Problems that are posed as sums of terms. Each also has a simpler model with one gauge.
#include <cmath>

#include <sparsop/solvers/objective/gauges/nuclear_norm.hpp>
#include <sparsop/sparco/parts/ensembles.hpp>
#include <sparsop/sparco/parts/parts.hpp>

namespace sparsop::sparco::detail {
namespace {

/// By inverting the distribution function. Where exp(-mean) nears underflow, a rounded normal draw
/// takes its place.
double poisson_draw(double mean, Random& random) {
  if (mean > 500) return std::round(mean + (std::sqrt(mean) * random.normal()));
  double left = random.uniform();
  double count = 0;
  double probability = std::exp(-mean);
  while (left >= probability && probability > 0) {
    left -= probability;
    probability *= mean / ++count;
  }
  return count;
}

double factor_of(const Inputs& inputs, std::string_view name) {
  const double factor = inputs.parameters.number(name, 0);
  require(factor > 0, "{} must be positive, got {}", name, factor);
  return factor;
}

Index picture_side(const Inputs& inputs) { return inputs.parameters.integer("n", 16); }

/// Where three ellipses cancel, the phantom is a rounding error below 0.
Vector<double> nonnegative_phantom(Index n) { return shepp_logan(n).cwiseMax(0); }

Instance noisy_view(const Operator& M, const Vector<double>& x0, Inputs& inputs) {
  return with_noise(M, x0, inputs.parameters.number("noise", 0), 1, inputs.random);
}

/// Gives a picture its layout and its one-gauge model, and returns the term of its total variation.
terms::Sum pose_with_variation(Instance& instance, Index n, const Inputs& inputs) {
  const Operator D = gradient({n, n});
  instance.gauge = total_variation(D);
  instance.layout = {n, n};
  return factor_of(inputs, "penalty") * terms::total_variation(D);
}

Instance build_tomography(Inputs& inputs) {
  const Index n = picture_side(inputs);
  Instance instance = noisy_view(radon(n, n, inputs.parameters.integer("angles", 1)),
                                 nonnegative_phantom(n), inputs);
  instance.lambda = factor_of(inputs, "penalty");
  instance.sum = [variation = pose_with_variation(instance, n, inputs)](const Operator& A,
                                                                        const Array& b) {
    return terms::least_squares(A, b) + variation + terms::nonnegative();
  };
  return instance;
}

Instance build_photons(Inputs& inputs) {
  const Index n = picture_side(inputs);
  const double background = factor_of(inputs, "background");
  const Operator M = blur(n);
  const Vector<double> x0 = factor_of(inputs, "peak") * nonnegative_phantom(n);
  Vector<double> counts = M * x0;
  for (double& count : counts) count = poisson_draw(count + background, inputs.random);
  Instance instance{.M = M, .x0 = x0, .b = counts};
  instance.sum = [background, variation = pose_with_variation(instance, n, inputs)](
                     const Operator& A, const Array& b) {
    return terms::poisson(A, b, background) + variation + terms::nonnegative();
  };
  return instance;
}

Instance build_boxed_deblurring(Inputs& inputs) {
  const Index n = picture_side(inputs);
  // The contrast is raised until shadows and highlights reach the bounds.
  const Vector<double> picture =
      ((2 * flattened(lit_shapes(n, 1)).array()) - 0.5).cwiseMax(0).cwiseMin(1);
  Instance instance = noisy_view(blur(n), picture, inputs);
  instance.lambda = factor_of(inputs, "penalty");
  instance.sum = [variation = pose_with_variation(instance, n, inputs)](const Operator& A,
                                                                        const Array& b) {
    return terms::least_squares(A, b) + variation + terms::box(0, 1);
  };
  return instance;
}

/// The values, with draw(value) in place of the share of them that the parameter `corrupted` gives.
template <class Draw>
Vector<double> corrupted(Vector<double> values, Inputs& inputs, Draw draw) {
  const Index count =
      std::lround(inputs.parameters.number("corrupted", 0, 1) * static_cast<double>(values.size()));
  for (const Index i : inputs.random.positions(values.size(), count)) values[i] = draw(values[i]);
  return values;
}

Instance build_salt_and_pepper(Inputs& inputs) {
  const Index n = picture_side(inputs);
  const Vector<double> picture = flattened(lit_shapes(n, 1));
  Instance instance{.x0 = picture, .b = corrupted(picture, inputs, [&](double) {
                                     return static_cast<double>(inputs.random.below(2));
                                   })};
  instance.sum = [variation = pose_with_variation(instance, n, inputs)](const Operator& A,
                                                                        const Array& b) {
    return terms::one_norm(A, b) + variation;
  };
  return instance;
}

Instance build_two_penalty_mri(Inputs& inputs) {
  const Index n = wavelet_side(inputs, "n");
  const Operator M = rows_of(centred_fourier(n), variable_density(n, Twister(inputs.parameters)));
  const Vector<Complex> x0 = shepp_logan(n);
  const Vector<Complex> noise = inputs.random.normal_vector<Complex>(M.rows());
  const double size = inputs.parameters.number("noise", 0) * Vector<Complex>(M * x0).norm();
  Instance instance{.M = M,
                    .x0 = x0,
                    .noise = Vector<Complex>(size * noise.normalized()),
                    .lambda = factor_of(inputs, "penalty")};
  const terms::Sum wavelets =
      factor_of(inputs, "sparsity") * terms::one_norm(adjoint(wavelet_basis({n, n}, 2)));
  instance.sum = [wavelets, variation = pose_with_variation(instance, n, inputs)](const Operator& A,
                                                                                  const Array& b) {
    return terms::least_squares(A, b) + wavelets + variation;
  };
  return instance;
}

/// m samples of n features of unit variance, each correlated by 1/2 with the one before, and k
/// normal coefficients.
std::pair<Matrix<double>, Vector<double>> regression_model(Inputs& inputs) {
  const Index n = inputs.parameters.integer("n", 1);
  Matrix<double> X = normal_matrix(inputs.parameters.integer("m", 1), n, inputs.random);
  for (Index j = 1; j < n; ++j) X.col(j) = (X.col(j - 1) + (std::sqrt(3.0) * X.col(j))) / 2;
  return {std::move(X), normal_spikes(n, inputs.parameters.integer("k", 0, n), inputs.random)};
}

Instance build_elastic_net(Inputs& inputs) {
  auto [X, x0] = regression_model(inputs);
  const Index n = X.cols();
  X.conservativeResize(Eigen::NoChange, n + 1);
  X.col(n).setOnes();
  x0.conservativeResize(n + 1);
  x0[n] = 3;
  Vector<double> penalized = Vector<double>::Ones(n + 1);
  penalized[n] = 0;
  Instance instance = noisy_view(matrix(std::move(X)), x0, inputs);
  const double penalty = factor_of(inputs, "penalty");
  const terms::Sum net =
      (penalty * terms::one_norm({}, {}, {.weights = penalized})) +
      (factor_of(inputs, "ridge") * terms::least_squares({}, {}, {.weights = penalized}));
  instance.lambda = penalty;
  instance.sum = [net](const Operator& A, const Array& b) {
    return terms::least_squares(A, b) + net;
  };
  return instance;
}

Instance build_sparse_logistic(Inputs& inputs) {
  auto [X, x0] = regression_model(inputs);
  const Operator M = matrix(std::move(X));
  Vector<double> labels = M * x0;
  for (double& label : labels)
    label = inputs.random.uniform() * (1 + std::exp(-label)) < 1 ? 1 : -1;
  const double penalty = factor_of(inputs, "penalty");
  // Near 0 the loss is |z - 2 label|^2 / 8 and a constant, so least squares gives about x / 2.
  return {.M = M,
          .x0 = x0,
          .sigma = std::sqrt(static_cast<double>(M.rows())) / 2,
          .lambda = 2 * penalty,
          .b = labels,
          .sum = [penalty](const Operator& A, const Array& b) {
            return terms::logistic(A, b) + (penalty * terms::one_norm());
          }};
}

Instance build_robust_pca(Inputs& inputs) {
  const Index n = inputs.parameters.integer("n", 2);
  const Index rank = inputs.parameters.integer("rank", 1, n);
  sparsop::detail::checked_product("the matrix", n, n);
  const Operator left = normal_matrix(n, rank, inputs.random);
  const Vector<double> entries = flattened(left * normal_matrix(rank, n, inputs.random));
  // An error is three times the deviation of an entry.
  const double size = 3 * std::sqrt(static_cast<double>(rank));
  return {.x0 = entries,
          .gauge = NuclearNorm(n, n),
          .layout = {n, n},
          .b = corrupted(entries, inputs,
                         [&](double entry) { return entry + (size * inputs.random.sign()); }),
          .sum = [n](const Operator& A, const Array& b) {
            return (terms::one_norm(A, b) / std::sqrt(static_cast<double>(n))) +
                   terms::nuclear_norm({n, n});
          }};
}

}  // namespace

std::vector<Definition> sums_set() {
  const ParameterInfo side{"n", 64, "the picture's side"};
  const auto noise = [](double share) {
    return ParameterInfo{"noise", share, "|r| as a share of |A x0|"};
  };
  const auto variation = [](double factor) {
    return ParameterInfo{"penalty", factor, "the factor of the total variation"};
  };
  return {
      {{.id = 1401,
        .name = "tomography",
        .title = "A nonnegative phantom from few projections",
        .description = "The Shepp-Logan phantom from noisy parallel projections, by least squares "
                       "with total variation and x >= 0.",
        .parameters = {side, {"angles", 24, "projections"}, noise(0.02), variation(0.5)}},
       build_tomography},
      {{.id = 1402,
        .name = "photons",
        .title = "Deconvolution of photon counts",
        .description = "Poisson counts of the blurred phantom over a constant background, by their "
                       "likelihood with total variation and x >= 0.",
        .parameters = {side,
                       {"peak", 100, "the brightest pixel of x0, in photons"},
                       {"background", 1, "the mean count of a dark pixel"},
                       variation(0.03)}},
       build_photons},
      {{.id = 1403,
        .name = "boxdeblur",
        .title = "Deblurring within black and white",
        .description = "A blurred and noisy picture of high contrast, by least squares with total "
                       "variation and 0 <= x <= 1.",
        .parameters = {side, noise(0.02), variation(0.002)}},
       build_boxed_deblurring},
      {{.id = 1404,
        .name = "saltpepper",
        .title = "A picture with salt-and-pepper noise",
        .description =
            "Some pixels are set to 0 or 1. The misfit is a one-norm, and the penalty is "
            "total variation.",
        .parameters = {side,
                       {"corrupted", 0.2, "the share of pixels that are set"},
                       variation(0.7)}},
       build_salt_and_pepper},
      {{.id = 1405,
        .name = "sparsemri",
        .title = "MRI with wavelets and total variation",
        .description = "The phantom from a noisy third of its spectrum, by least squares with the "
                       "one-norm of its Haar coefficients and total variation.",
        .is_complex = true,
        .parameters = {side,
                       noise(0.03),
                       variation(0.004),
                       {"sparsity", 0.002, "the factor of the wavelets' one-norm"},
                       {"draw", 2000, "the seed of the mask"}},
        .citations = {cite::sparse_mri}},
       build_two_penalty_mri},
      {{.id = 1406,
        .name = "elasticnet",
        .title = "The elastic net with an intercept",
        .description = "Regression on correlated features, with a one-norm and a squared two-norm "
                       "of the coefficients. The last unknown is the intercept, which is free.",
        .parameters = {{"m", 200, "samples"},
                       {"n", 1000, "features"},
                       {"k", 20, "features that matter"},
                       noise(0.1),
                       {"penalty", 15, "the factor of the one-norm"},
                       {"ridge", 2, "the factor of half the squared two-norm"}}},
       build_elastic_net},
      {{.id = 1407,
        .name = "logistic",
        .title = "Sparse logistic regression",
        .description = "Labels of 1 and -1 drawn from a logistic model of correlated features, by "
                       "their likelihood with a one-norm.",
        .parameters = {{"m", 400, "samples"},
                       {"n", 1000, "features"},
                       {"k", 10, "features that matter"},
                       {"penalty", 12, "the factor of the one-norm"}}},
       build_sparse_logistic},
      {{.id = 1408,
        .name = "robustpca",
        .title = "A matrix of low rank with gross errors",
        .description =
            "A product of two thin Gaussian matrices, of which some entries are far off, "
            "by the nuclear norm and the one-norm of the misfit over sqrt(n).",
        .parameters = {{"n", 64, "rows, and columns"},
                       {"rank", 3, "the rank"},
                       {"corrupted", 0.05, "the share of entries that are wrong"}}},
       build_robust_pca}};
}

}  // namespace sparsop::sparco::detail
