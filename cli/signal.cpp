#include "signal.hpp"

#include <sparsop/io/media.hpp>
#include <sparsop/io/media/conversion.hpp>
#include <sparsop/io/media/picture_formats.hpp>

#include "printing.hpp"

namespace sparsop::cli {
namespace {

bool is_really_real(const Array& values) {
  if (!values.is_complex()) return true;
  const Vector<Complex> entries = values.vector<Complex>();
  return entries.imag().norm() <= 1e-12 * entries.norm();
}

void mention_lost_depth(const std::string& path, const UserData& data) {
  const int most_bits = io::detail::picture_format(io::extension_of(path)).most_bits;
  if (!data.is_plain_matrix || data.bits <= 8 || most_bits != 16) return;
  print_warning(
      fmt::format("{} gets 8 of the data's {} bits; --colour keeps them, also for a grey picture, "
                  "and so does .tif",
                  path, data.bits));
}

}  // namespace

Signal::Signal(const Arguments& arguments, const Target& target, Index vectors)
    : given_(arguments.solve), target_(target), shape_of_x_(shape_of_x(arguments, target)) {
  if (const auto& problem = target.problem) {
    const sparco::Layout& own = problem->layout;
    layout_ = {.shape = own.is_picture() ? Shape{own.rows, own.cols} : Shape{own.rows},
               .parts = own.parts * vectors / problem->vectors};
    sample_rate_ = own.sample_rate;
    if (!given_.b) truth_ = problem->signal;
    return;
  }
  layout_ = {.shape = shape_of_x_, .parts = vectors};
  const GaugeArguments& gauge = arguments.gauge;
  if (gauge.shape && !fitting_shape(arguments, target, target.A.cols())) {
    // Then --shape describes all the vectors together, or Wx.
    if (const auto all = fitting_shape(arguments, target, target.A.cols() * vectors)) {
      layout_ = {*all};
    } else if (!gauge.analysis) {
      refuse_shape(gauge, target.A.cols());
    }
  } else {
    layout_.channel_axis = layout_of(shape_of_x_, arguments, target).channel_axis;
  }
  const std::optional<UserData>& data = target.data;
  if (data) sample_rate_ = data->sample_rate;
  may_be_sound_ = layout_.shape != given_shape(gauge) && !(data && layout_.shape == data->shape);
}

Array Signal::from(const Array& x) const {
  return target_.problem ? multiply(target_.problem->B, x) : x;
}

Shape Signal::whole_shape() const {
  return layout_.parts == 1 ? layout_.shape : with_last_axis(layout_.shape, layout_.parts);
}

void Signal::check_sound(const std::string& path, bool is_complex) const {
  require(may_be_sound_ || !layout_.is_picture(),
          "{}: the signal is a picture; write .png, .npy or .csv", path);
  require(!is_complex || (truth_ && is_really_real(*truth_)),
          "{}: the signal is complex; write .npy or .csv", path);
  require(layout_.parts <= 1024, "{}: a WAV file cannot hold {} channels", path, layout_.parts);
}

void Signal::check_outputs(bool is_complex, std::vector<std::filesystem::path> arrays,
                           std::vector<std::filesystem::path> others) const {
  if (given_.out) arrays.emplace(arrays.begin(), *given_.out);
  std::vector<std::filesystem::path> signals;
  if (const std::optional<std::string>& path = given_.signal_out) {
    if (io::is_picture_name(*path)) {
      require(layout_.is_picture(), "{}: the signal is no picture{}; write .wav, .npy or .csv",
              *path, target_.problem ? "" : " without --shape");
      io::check_picture(*path, layout_.picture_shape(), layout_.channel_axis.has_value());
      if (target_.data) mention_lost_depth(*path, *target_.data);
      others.emplace_back(*path);
    } else if (io::detail::is_sound_name(*path)) {
      check_sound(*path, is_complex);
      others.emplace_back(*path);
    } else {
      require(io::can_hold_array(*path),
              "{}: unknown file format for a signal; the name must end in one of .png, .wav, .tif, "
              ".jpg, .bmp, .pgm, .ppm, or be that of an array",
              *path);
      signals.emplace_back(*path);
    }
  }
  io::check_writable(arrays, others, signals);
  if (given_.out) target_.check_output(*given_.out, shape_of_x_, is_complex);
  for (const std::filesystem::path& path : signals)
    target_.check_output(path, whole_shape(), is_complex);
}

io::Output Signal::signal_file(const std::string& path, const Array& x) const {
  const Array signal = from(x);
  const std::string comment = "Recovered by sparsop: " + target_.heading();
  if (io::detail::is_sound_name(path)) {
    const Vector<double> samples = signal.vector<Complex>().real();
    const io::SoundOptions options{
        .rate = sample_rate_ > 0 ? sample_rate_ : io::SoundOptions().rate, .comment = comment};
    return {path, io::encode_wav(samples.reshaped(Eigen::AutoSize, layout_.parts), options)};
  }
  if (!io::is_picture_name(path)) return target_.output(path, signal, whole_shape());
  const std::optional<UserData>& data = target_.data;
  const report::Greys greys =
      data && data->is_photograph
          ? report::Greys()
          : report::greys_for(report::shown_values(truth_ ? *truth_ : signal));
  return io::picture_file(path, report::pixels_of(signal, layout_),
                          {.black = greys.black,
                           .white = greys.white,
                           .comment = comment,
                           .bits = data && !data->is_plain_matrix ? data->bits : 8,
                           .has_channels = layout_.channel_axis.has_value()});
}

std::vector<io::Output> Signal::outputs(const Array& x) const {
  std::vector<io::Output> files;
  if (given_.out) files.push_back(target_.output(*given_.out, x, shape_of_x_));
  if (given_.signal_out) files.push_back(signal_file(*given_.signal_out, x));
  return files;
}

}  // namespace sparsop::cli
