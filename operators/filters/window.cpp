#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <numbers>
#include <numeric>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/operators/filters/window.hpp>

namespace sparsop {
namespace {

using std::numbers::pi;

/// A point of a window of n points. u falls from 1 at either end to 0 in the middle.
struct WindowPoint {
  double u;
  double n;
  double alpha;
};

struct WindowFamily {
  std::vector<std::string> names;
  double (*value)(WindowPoint);
  std::optional<double> default_alpha{};
};

double cosine_sum(double u, std::initializer_list<double> weights) {
  double sum = 0;
  double harmonic = 0;
  for (const double weight : weights) sum += weight * std::cos(pi * u * harmonic++);
  return sum;
}

// cos(pi u / 2) and sin(pi u) are taken of 1 - u, so that they are exactly 0 at the ends.
double half_cosine(double u) { return std::sin(pi * (1 - u) / 2); }
double sinc(double u) { return u == 0 ? 1 : std::sin(pi * std::min(u, 1 - u)) / (pi * u); }
double hann(WindowPoint p) { return cosine_sum(p.u, {0.5, 0.5}); }

/// The modified Bessel function, by its series of positive terms. libc++ has no std::cyl_bessel_i.
double bessel_i0(double x) {
  double sum = 1;
  for (double k = 1, term = 1; term > 1e-17 * sum; ++k) {
    term *= x * x / (4 * k * k);
    sum += term;
  }
  return sum;
}

double kaiser(WindowPoint p) {
  constexpr double largest = 700;  // I0 overflows soon after.
  const double alpha = std::abs(p.alpha);
  require(alpha <= largest, "window: Kaiser's alpha must be at most {}, got {}", largest, p.alpha);
  return bessel_i0(alpha * std::sqrt(1 - (p.u * p.u))) / bessel_i0(alpha);
}

double triangle(WindowPoint p) { return 1 - (p.u * (p.n - 1) / (p.n + std::fmod(p.n, 2))); }

double parzen(WindowPoint p) {
  const double v = p.u * (p.n - 1) / p.n;
  return p.u > 0.5 ? 2 * std::pow(1 - v, 3) : 1 - (6 * v * v * (1 - v));
}

double gaussian_taper(WindowPoint p) {
  require(p.alpha >= 0, "window: the Gaussian's alpha must be at least 0, got {}", p.alpha);
  return std::exp(-std::pow(p.alpha * p.u, 2) / 2);
}

double tukey(WindowPoint p) {
  require(p.alpha > 0 && p.alpha < 1, "window: Tukey's alpha must be between 0 and 1, got {}",
          p.alpha);
  return 1 - p.u < p.alpha ? (1 - std::cos(pi * (1 - p.u) / p.alpha)) / 2 : 1;
}

const std::vector<WindowFamily>& known_families() {
  using P = WindowPoint;
  static const std::vector<WindowFamily> families{
      {{"dirichlet", "rectangle", "uniform"}, [](P) { return 1.0; }},
      {{"bartlett"}, [](P p) { return 1 - p.u; }},
      {{"riesz"}, [](P p) { return 1 - (p.u * p.u); }},
      {{"triangle"}, triangle},
      {{"bartlett-hann"}, [](P p) { return cosine_sum(p.u, {0.62, 0.38}) - (0.24 * p.u); }},
      {{"hann"}, hann},
      {{"hamming"}, [](P p) { return cosine_sum(p.u, {0.54, 0.46}); }},
      {{"blackman"},
       [](P p) { return cosine_sum(p.u, {(1 - p.alpha) / 2, 0.5, p.alpha / 2}); },
       0.16},
      {{"blackman-harris"},
       [](P p) { return cosine_sum(p.u, {0.35875, 0.48829, 0.14128, 0.01168}); }},
      {{"blackman-nuttall"},
       [](P p) { return cosine_sum(p.u, {0.3635819, 0.4891775, 0.1365995, 0.0106411}); }},
      {{"nuttall"}, [](P p) { return cosine_sum(p.u, {0.355768, 0.487396, 0.144232, 0.012604}); }},
      {{"flattop", "flat top"},
       [](P p) { return cosine_sum(p.u, {1, 1.93, 1.29, 0.388, 0.032}) / 4.64; }},
      {{"bohman"}, [](P p) { return ((1 - p.u) * std::cos(pi * p.u)) + (p.u * sinc(p.u)); }},
      {{"cauchy"}, [](P p) { return 1 / (1 + std::pow(p.alpha * p.u, 2)); }, 3},
      {{"cosine", "cos"}, [](P p) { return std::pow(half_cosine(p.u), p.alpha); }, 1},
      {{"gaussian", "gauss", "weierstrass"}, gaussian_taper, 2.5},
      {{"poisson"}, [](P p) { return std::exp(-p.alpha * p.u); }, 1},
      {{"hann-poisson"}, [](P p) { return hann(p) * std::exp(-p.alpha * p.u); }, 1},
      {{"kaiser"}, kaiser, 0.5},
      {{"kbd", "kaiser-bessel derived"}, kaiser, 0.5},
      {{"lanczos", "sinc"}, [](P p) { return std::pow(sinc(p.u), p.alpha); }, 1},
      {{"riemann"}, [](P p) { return sinc(p.u); }},
      {{"parzen", "valle-poussin"}, parzen},
      {{"tukey"}, tukey, 0.5}};
  return families;
}

const WindowFamily& find_family(std::string_view name) {
  const std::string lower = detail::lower_case(name);
  for (const WindowFamily& family : known_families()) {
    if (std::ranges::count(family.names, lower) > 0) return family;
  }
  detail::fail_unknown("window", name, window_families());
}

Vector<double> sampled(const WindowFamily& family, Index n, double alpha) {
  Vector<double> values(n);
  for (Index j = 0; j < n; ++j) {
    const double u =
        n == 1 ? 0 : static_cast<double>(std::abs((2 * j) - (n - 1))) / static_cast<double>(n - 1);
    values[j] = family.value({u, static_cast<double>(n), alpha});
    require(std::isfinite(values[j]), "window: alpha = {} makes the {} window infinite", alpha,
            family.names.front());
  }
  return values;
}

/// The square roots of the running sums of a Kaiser window, mirrored.
Vector<double> kaiser_bessel_derived(const WindowFamily& family, Index n, double alpha) {
  require(n % 2 == 0, "window: the KBD window needs an even length, got {}", n);
  Vector<double> sums = sampled(family, (n / 2) + 1, alpha);
  std::partial_sum(sums.begin(), sums.end(), sums.begin());
  Vector<double> values(n);
  for (Index j = 0; j < n / 2; ++j)
    values[j] = values[n - 1 - j] = std::sqrt(sums[j] / sums[n / 2]);
  return values;
}

}  // namespace

Vector<double> window_values(Index n, std::string_view family, std::optional<double> alpha) {
  const WindowFamily& found = find_family(family);
  require(n >= 1, "window: n must be at least 1, got {}", n);
  detail::require_room_for_table("the window", static_cast<double>(n));
  require(!alpha || found.default_alpha, "window: the {} window has no parameter", family);
  const double parameter = alpha.value_or(found.default_alpha.value_or(0));
  require(std::isfinite(parameter), "window: alpha is NaN or infinite");
  if (found.names.front() == "kbd" && n > 1) return kaiser_bessel_derived(found, n, parameter);
  const Vector<double> values = sampled(found, n, parameter);
  return n == 1 ? Vector<double>::Ones(1) : values;
}

Diagonal<double> window(Index n, std::string_view family, std::optional<double> alpha) {
  return Diagonal<double>(window_values(n, family, alpha),
                          fmt::format("window({}, {})", n, detail::lower_case(family)));
}

std::vector<std::string> window_families() {
  std::vector<std::string> names;
  for (const WindowFamily& family : known_families()) {
    names.insert(names.end(), family.names.begin(), family.names.end());
  }
  return names;
}

}  // namespace sparsop
