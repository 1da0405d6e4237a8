#include <algorithm>
#include <atomic>
#include <fstream>
#include <mutex>
#include <sstream>
#include <vector>

#include <fftw3.h>

#include <sparsop/base/error.hpp>
#include <sparsop/base/scratch.hpp>
#include <sparsop/base/staged_file.hpp>
#include <sparsop/operators/fft/fftw_memory.hpp>
#include <sparsop/operators/fft/fftw_plan.hpp>
#include <sparsop/operators/fft/planning.hpp>

namespace sparsop::detail {
namespace {

constinit std::mutex planning;
constinit std::atomic<bool> measures_plans = false;

template <class Real>
struct Fftw;

#define SPARSOP_FFTW_API(Real, prefix)                                        \
  template <>                                                                 \
  struct Fftw<Real> {                                                         \
    using Plan = prefix##_plan;                                               \
    using Entry = prefix##_complex;                                           \
    static constexpr auto plan = prefix##_plan_guru64_dft;                    \
    static constexpr auto plan_r2c = prefix##_plan_guru64_dft_r2c;            \
    static constexpr auto plan_c2r = prefix##_plan_guru64_dft_c2r;            \
    static constexpr auto execute = prefix##_execute_dft;                     \
    static constexpr auto execute_r2c = prefix##_execute_dft_r2c;             \
    static constexpr auto execute_c2r = prefix##_execute_dft_c2r;             \
    static constexpr auto destroy = prefix##_destroy_plan;                    \
    static constexpr auto export_wisdom = prefix##_export_wisdom;             \
    static constexpr auto import_wisdom = prefix##_import_wisdom_from_string; \
  };
SPARSOP_FFTW_API(double, fftw)
SPARSOP_FFTW_API(float, fftwf)

/// What an FftwPlan holds for each direction.
template <class Real>
struct OneWay {
  typename Fftw<Real>::Plan plan;
  FftwMemory memory;
};

template <class Real>
auto* as_entries(Real* reals) {
  return reinterpret_cast<typename Fftw<Real>::Entry*>(reals);
}

template <class Real>
std::string exported_wisdom() {
  std::string text;
  const auto append = [](char letter, void* to) {
    static_cast<std::string*>(to)->push_back(letter);
  };
  Fftw<Real>::export_wisdom(append, &text);
  return text;
}

/// The first line holds FFTW's version and a checksum of its list of algorithms, and each further
/// line a plan. fftw_mpi_init extends that list, after which FFTW takes the two sides for different
/// builds. So where either has distributed plans, the others go in under this process's checksum.
template <class Real>
bool import_wisdom(const std::string& text) {
  if (Fftw<Real>::import_wisdom(text.c_str()) != 0) return true;
  const auto has_mpi = [](const std::string& plans) {
    return plans.find("_mpi_") != std::string::npos;
  };
  const std::string own = exported_wisdom<Real>();
  if (!has_mpi(text + own) || !text.starts_with(own.substr(0, own.find('#')))) return false;
  std::string serial = own.substr(0, own.find('\n') + 1);
  std::istringstream lines(text);
  std::string line;
  std::getline(lines, line);
  while (std::getline(lines, line)) {
    if (!has_mpi(line)) serial.append(line).push_back('\n');
  }
  return Fftw<Real>::import_wisdom(serial.c_str()) != 0;
}

}  // namespace

std::mutex& planner_mutex() { return planning; }

template <RealScalar Real>
FftwPlan<Real>::FftwPlan(Samples samples, const Shape& shape, Index count, Index padding)
    : samples_(samples) {
  using Api = Fftw<Real>;
  const unsigned flags = (measures_plans ? FFTW_MEASURE : FFTW_ESTIMATE) | FFTW_DESTROY_INPUT;
  // FFTW lists the slowest axis first. The last entry is the batch.
  const auto rank = static_cast<int>(shape.size());
  std::vector<fftw_iodim64> there;
  Index signal_stride = 1;
  Index spectrum_stride = 1;
  for (const Index n : shape) {
    const bool halved = samples == Samples::real && there.empty();
    there.insert(there.begin(), {n, signal_stride, spectrum_stride});
    signal_stride *= n;
    spectrum_stride *= halved ? (n / 2) + 1 : n;
  }
  there.push_back({count, signal_stride + padding, spectrum_stride + padding});
  std::vector<fftw_iodim64> back = there;
  for (fftw_iodim64& axis : back) std::swap(axis.is, axis.os);

  const Scratch<std::complex<Real>> signal_array(signal_stride + padding, count);
  const Scratch<std::complex<Real>> spectrum_array(spectrum_stride + padding, count);
  Real* signal = real_data(signal_array.data());
  auto* spectrum = as_entries(real_data(spectrum_array.data()));
  const FftwMemory memory(shape, samples == Samples::real, sizeof(std::complex<Real>));
  auto forward = std::make_unique<OneWay<Real>>(OneWay<Real>{nullptr, memory});
  auto backward = std::make_unique<OneWay<Real>>(*forward);
  {
    const std::scoped_lock lock(planner_mutex());
    memory.require_for_planning();
    const auto plan = [&](auto planner, const auto& axes, auto... rest) {
      return planner(rank, axes.data(), 1, &axes.back(), rest..., flags);
    };
    if (samples == Samples::real) {
      forward->plan = plan(Api::plan_r2c, there, signal, spectrum);
      backward->plan = plan(Api::plan_c2r, back, spectrum, signal);
    } else {
      forward->plan = plan(Api::plan, there, as_entries(signal), spectrum, FFTW_FORWARD);
      backward->plan = plan(Api::plan, back, spectrum, as_entries(signal), FFTW_BACKWARD);
    }
  }
  const bool is_planned = forward->plan != nullptr && backward->plan != nullptr;
  forward_.reset(forward.release());
  backward_.reset(backward.release());
  if (!is_planned) fail("FFTW could not plan a transform of {}", shape_text(shape));
}

template <RealScalar Real>
void FftwPlan<Real>::execute(Direction direction, Real* in, Real* out) const {
  using Api = Fftw<Real>;
  const bool forward = direction == Direction::forward;
  const auto& [plan, memory] = *static_cast<OneWay<Real>*>((forward ? forward_ : backward_).get());
  memory.require_for_executing();
  if (samples_ == Samples::complex) {
    Api::execute(plan, as_entries(in), as_entries(out));
  } else if (forward) {
    Api::execute_r2c(plan, in, as_entries(out));
  } else {
    Api::execute_c2r(plan, as_entries(in), out);
  }
}

template <RealScalar Real>
void FftwPlan<Real>::Destroy::operator()(void* plan) const {
  const std::unique_ptr<OneWay<Real>> owned(static_cast<OneWay<Real>*>(plan));
  const std::scoped_lock lock(planner_mutex());
  if (owned->plan != nullptr) Fftw<Real>::destroy(owned->plan);
}

Index smooth_length(Index n) {
  Index best = checked_product("FFT", 14, std::max<Index>(n, 1)) / 7;
  for (Index sevens = 1; sevens < best; sevens *= 7) {
    for (Index fives = sevens; fives < best; fives *= 5) {
      for (Index threes = fives; threes < best; threes *= 3) {
        Index length = threes;
        while (length < n) length *= 2;
        best = std::min(best, length);
      }
    }
  }
  return best;
}

Index batch_size(Index n) { return std::clamp<Index>(2048 / n, 1, 16); }

template class FftwPlan<float>;
template class FftwPlan<double>;

}  // namespace sparsop::detail

namespace sparsop {

void measure_fft_plans(bool is_wanted) { detail::measures_plans = is_wanted; }

// The file holds FFTW's text for double precision, and then for single.
void save_fft_wisdom(const std::filesystem::path& path) {
  std::string text;
  {
    const std::scoped_lock lock(detail::planner_mutex());
    text = detail::exported_wisdom<double>() + detail::exported_wisdom<float>();
  }
  detail::StagedFile file(path);
  file.stream() << text;
  file.finish();
  file.commit();
}

void load_fft_wisdom(const std::filesystem::path& path) {
  const std::ifstream file(path);
  require(file.is_open(), "cannot read the FFT wisdom in {}", path.string());
  const std::string text = (std::ostringstream() << file.rdbuf()).str();
  const std::size_t second = text.find("(fftw-", 1);
  const std::scoped_lock lock(detail::planner_mutex());
  require(second != std::string::npos && detail::import_wisdom<double>(text.substr(0, second)) &&
              detail::import_wisdom<float>(text.substr(second)),
          "{} is not FFT wisdom that sparsop saved with this build of FFTW", path.string());
}

}  // namespace sparsop
