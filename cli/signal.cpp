#include "signal.hpp"

#include "gauge_choice.hpp"
#include "media_files.hpp"

namespace sparsop::cli {
namespace {

bool is_really_real(const Array& values) {
  if (!values.is_complex()) return true;
  const Vector<Complex> entries = values.vector<Complex>();
  return entries.imag().norm() <= 1e-12 * entries.norm();
}

}  // namespace

Greys greys_for(const Matrix<double>& values) {
  const double low = values.minCoeff();
  const double high = values.maxCoeff();
  if (low >= -0.1 && high <= 1.1 && high >= 0.5) return {};
  const double reach = std::max(-low, high);
  if (reach == 0) return {};
  if (std::min(-low, high) > reach / 4 || low == high) return {-reach, reach};
  return {low, high};
}

Matrix<double> picture_of(const Array& signal, const sparco::Layout& layout, Index part) {
  Matrix<double> picture(layout.rows, layout.cols);
  signal.visit([&]<class T>(const Matrix<T>& entries) {
    for (Index i = 0; i < picture.size(); ++i) {
      const T value = entries((part * picture.size()) + i);
      picture(i) = ComplexScalar<T> ? std::abs(value) : std::real(value);
    }
  });
  return picture;
}

Signal::Signal(const Arguments& arguments, const Target& target, Index vectors) : target_(target) {
  if (const auto& problem = target.problem) {
    layout_ = problem->layout;
    layout_.parts = layout_.parts * vectors / problem->vectors;
    if (!arguments.solve.b) truth_ = problem->signal;
    return;
  }
  layout_ = {.rows = target.A.cols(), .parts = vectors};
  if (target.data) layout_.sample_rate = target.data->sample_rate;
  if (const auto picture = target.picture())
    layout_ = {.rows = picture->at(0), .cols = picture->at(1)};
  if (!arguments.gauge.shape) return;
  const Index size = target.A.cols() * vectors;
  const Shape shape = parse_shape(*arguments.gauge.shape);
  const Index entries = detail::checked_size("--shape", shape);
  const bool fits = entries == target.A.cols() || entries == size;
  if (!fits && arguments.gauge.analysis) return;  // --shape describes Wx.
  require(fits, "--shape {} has {} entries, but there are {} unknowns", detail::shape_text(shape),
          entries, target.A.cols());
  layout_ = {.rows = shape[0], .cols = shape[1], .parts = size / entries};
}

Array Signal::from(const Array& x) const {
  return target_.problem ? multiply(target_.problem->B, x) : x;
}

bool Signal::is_media(const std::string& path, bool is_complex) const {
  const std::string extension = io::extension_of(path);
  if (is_picture_name(path)) {
    require(layout_.is_picture(), "{}: the signal is no picture{}; write .wav, .npy or .csv", path,
            target_.problem ? "" : " without --shape");
  } else if (extension == ".wav") {
    require(!layout_.is_picture(), "{}: the signal is a picture; write .png, .npy or .csv", path);
    require(!is_complex || (truth_ && is_really_real(*truth_)),
            "{}: the signal is complex; write .npy or .csv", path);
    require(layout_.parts <= 1024, "{}: a WAV file cannot hold {} channels", path, layout_.parts);
  } else {
    require(io::can_hold_array(path),
            "{}: unknown file format for a signal; the name must end in one of .png, .wav, .tif, "
            ".bmp, .pgm, or be that of an array",
            path);
    return false;
  }
  return true;
}

io::Output Signal::output(const std::string& path, const Array& x) const {
  const Array signal = from(x);
  if (!is_media(path, false)) return {path, signal};
  const std::string comment = "Recovered by sparsop: " + target_.heading();
  if (!layout_.is_picture()) {
    const Vector<double> samples = signal.vector<Complex>().real();
    const io::SoundOptions options{
        .rate = layout_.sample_rate > 0 ? layout_.sample_rate : io::SoundOptions().rate,
        .comment = comment};
    return {path, io::encode_wav(
                      Eigen::Map<const Matrix<double>>(samples.data(), layout_.rows, layout_.parts),
                      options)};
  }
  const sparco::Layout side_by_side{.rows = layout_.rows, .cols = layout_.cols * layout_.parts};
  const auto [black, white] = target_.data && target_.data->is_photograph
                                  ? Greys()
                                  : greys_for(picture_of(truth_.value_or(signal), side_by_side, 0));
  return picture_file(path, picture_of(signal, side_by_side, 0), {black, white, comment});
}

}  // namespace sparsop::cli
