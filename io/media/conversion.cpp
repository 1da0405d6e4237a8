#include <algorithm>

#include <sparsop/io/formats.hpp>
#include <sparsop/io/media/conversion.hpp>
#include <sparsop/io/media/picture_formats.hpp>

namespace sparsop::io::detail {
namespace {

void require_options_suit(const Conversion& conversion) {
  const std::filesystem::path& path = conversion.path;
  require(!conversion.rate || is_sound_name(path), "--rate is for a .wav file");
  if (!conversion.bits) return;
  require(is_picture_name(path), "--bits is for a picture");
  const int bits = *conversion.bits;
  require(bits == 8 || bits == 16 || bits == 32, "--bits must be 8, 16 or 32, got {}", bits);
  const int most = picture_format(extension_of(path)).most_bits;
  require(bits <= most, "{} holds samples of at most {} bits; write .tif", path.string(), most);
}

void require_no_clipping(const Array& values, double lowest, const Conversion& conversion) {
  sparsop::detail::require_finite(conversion.source, values);
  values.visit_stored([&]<class T>(const Matrix<T>& entries) {
    if constexpr (RealScalar<T>) {
      const auto [least, most] = std::ranges::minmax(std::span(entries.data(), entries.size()));
      require(least >= lowest && most <= 1,
              "{} holds values from {} to 1, but those of {} run from {} to {}",
              conversion.path.string(), lowest, conversion.source, least, most);
    }
  });
}

void write_as_sound(const Array& values, int own_rate, const Conversion& conversion) {
  require(values.shape().size() <= 2, "{} holds frames and channels, but {} is {}",
          conversion.path.string(), conversion.source, sparsop::detail::shape_text(values.shape()));
  require_no_clipping(values, -1, conversion);
  Matrix<double> frames = values.matrix();
  if (frames.rows() == 1) frames.transposeInPlace();
  const int rate = conversion.rate.value_or(own_rate > 0 ? own_rate : SoundOptions().rate);
  write_one({conversion.path, encode_wav(frames, {.rate = rate})});
}

void write_as_picture(const Array& values, const Contents& facts, const Conversion& conversion) {
  const PictureFormat& format = picture_format(extension_of(conversion.path));
  const Shape shape = values.shape();
  // In a format that holds no stack, rows x columns x 3 can only be colour.
  const bool must_be_colour =
      format.holds != PictureFormat::stacks && shape.size() == 3 && shape[2] == 3;
  const bool has_channels = facts.is_picture
                                ? facts.has_channels
                                : shape.size() > 2 && (conversion.colour || must_be_colour);
  check_picture(conversion.path, shape, has_channels);

  const bool keeps_depth = facts.bits > 0 && (shape.size() > 2 || conversion.colour);
  const int usual_bits = format.most_bits == 32 ? 32 : 8;
  const int bits = conversion.bits.value_or(keeps_depth ? facts.bits : usual_bits);
  if (bits < 32) require_no_clipping(values, 0, conversion);
  if (facts.bits > 8 && std::min(bits, format.most_bits) == 8 && !conversion.bits &&
      conversion.warn) {
    conversion.warn(fmt::format(
        "{} gets 8 of the {} bits of {}; {} keeps them", conversion.path.string(), facts.bits,
        conversion.source, format.most_bits > 8 ? "--bits 16, or bits=16 in Python," : ".tif"));
  }
  write_picture(conversion.path, values,
                {.comment = "Converted by sparsop",
                 .bits = bits,
                 .has_channels = has_channels,
                 .tiff_levels = bits < 32});
}

}  // namespace

bool is_sound_name(const std::filesystem::path& path) { return extension_of(path) == ".wav"; }

void check_conversion(const Conversion& conversion) {
  require_options_suit(conversion);
  const std::filesystem::path& path = conversion.path;
  is_sound_name(path) || is_picture_name(path) ? check_writable({}, {path})
                                               : check_writable({}, {}, {path});
}

void write_converted(Contents contents, const Conversion& conversion) {
  require_options_suit(conversion);
  const std::filesystem::path& path = conversion.path;
  if (!is_sound_name(path) && !is_picture_name(path)) {
    std::visit([&](auto& values) { write_one({path, std::move(values), contents.header}); },
               contents.values);
    return;
  }
  const Array values = dense_form(std::move(contents.values));
  require(!values.is_complex() && values.size() > 0, "{} must hold real numbers for {}",
          conversion.source, path.string());
  is_sound_name(path) ? write_as_sound(values, contents.sample_rate, conversion)
                      : write_as_picture(values, contents, conversion);
}

}  // namespace sparsop::io::detail
