// Which format a picture's name asks for, and what each can hold.
#include <algorithm>
#include <array>

#include <sparsop/base/staged_file.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/media/picture_formats.hpp>

namespace sparsop::io {
namespace detail {
namespace {

constexpr Index longest_jpeg_side = 65500;

constexpr std::array picture_formats{
    PictureFormat{".png", png_bytes, 16},
    PictureFormat{".jpg", jpeg_bytes, 8, PictureFormat::colour, longest_jpeg_side},
    PictureFormat{".jpeg", jpeg_bytes, 8, PictureFormat::colour, longest_jpeg_side},
    PictureFormat{".tif", tiff_bytes, 32, PictureFormat::stacks},
    PictureFormat{".tiff", tiff_bytes, 32, PictureFormat::stacks},
    PictureFormat{".bmp", bmp_bytes, 8},
    PictureFormat{".pgm", netpbm_bytes, 16, PictureFormat::grey},
    PictureFormat{".ppm", netpbm_bytes, 16},
    PictureFormat{".pnm", netpbm_bytes, 16}};

bool can_hold_picture(const PictureFormat& format, const PictureAxes& axes) {
  constexpr Index most_bands = 65535;
  if (format.holds == PictureFormat::stacks)
    return axes.channels >= 1 && axes.channels <= most_bands;
  return axes.pages.empty() && std::max(axes.rows, axes.cols) <= format.longest_side &&
         (axes.channels == 1 || (axes.channels == 3 && format.holds == PictureFormat::colour));
}

void require_room_in(const PictureFormat& format, const Shape& shape, bool has_channels) {
  const PictureAxes axes(shape, has_channels);
  if (can_hold_picture(format, axes)) return;
  std::vector<std::string> others;
  for (const PictureFormat& other : picture_formats) {
    if (can_hold_picture(other, axes)) others.emplace_back(other.name);
  }
  others.emplace_back(".npy");
  std::string_view kind = axes.channels == 3 ? "colour picture" : "picture";
  if (axes.channels != 1 && axes.channels != 3) kind = "picture with bands";
  const bool may_be_colour = !has_channels && shape.size() == 3 && shape[2] == 3;
  sparsop::detail::fail("a {} file cannot hold a {} of {}; write one of {}{}", format.name,
                        axes.pages.empty() ? kind : "stack", sparsop::detail::shape_text(shape),
                        sparsop::detail::joined(others),
                        may_be_colour ? ", or give --colour if the last axis holds colours" : "");
}

int stored_bits(const PictureFormat& format, const PictureOptions& options) {
  if (format.most_bits == 32 && !options.tiff_levels) return 32;
  return options.bits > 8 && format.most_bits > 8 ? 16 : 8;
}

PictureOptions with_levels_noted(const PictureFormat& format, PictureOptions options) {
  if (stored_bits(format, options) == 32) return options;
  options.comment += fmt::format("{}Black is {}, white is {}.", options.comment.empty() ? "" : ". ",
                                 options.black, options.white);
  return options;
}

}  // namespace

const PictureFormat& picture_format(std::string_view extension) {
  const auto* format = std::ranges::find(picture_formats, extension, &PictureFormat::name);
  require(format != picture_formats.end(), "the name of a picture must end in one of {}",
          sparsop::detail::joined(sparsop::detail::names_of(picture_formats)));
  return *format;
}

}  // namespace detail

bool is_picture_name(const std::filesystem::path& path) {
  return std::ranges::count(detail::picture_formats, extension_of(path),
                            &detail::PictureFormat::name) > 0;
}

void check_picture(const std::filesystem::path& path, const Shape& shape, bool has_channels) {
  try {
    detail::require_room_in(detail::picture_format(extension_of(path)), shape, has_channels);
  } catch (const Error& error) {
    sparsop::detail::fail("cannot write {}: {}", path.string(), error.what());
  }
}

std::string encode_picture(std::string_view extension, const Array& pixels,
                           const PictureOptions& options) {
  const detail::PictureFormat& format = detail::picture_format(extension);
  detail::require_room_in(format, pixels.shape(), options.has_channels);
  return format.encode({pixels, options, detail::stored_bits(format, options)});
}

Output picture_file(const std::filesystem::path& path, const Array& pixels,
                    const PictureOptions& options) {
  check_picture(path, pixels.shape(), options.has_channels);
  const detail::PictureFormat& format = detail::picture_format(extension_of(path));
  return {path, encode_picture(format.name, pixels, detail::with_levels_noted(format, options))};
}

void detail::write_picture(const std::filesystem::path& path, const Array& pixels,
                           const PictureOptions& options) {
  const PictureFormat& format = picture_format(extension_of(path));
  if (format.holds != PictureFormat::stacks) {
    write_one(picture_file(path, pixels, options));
    return;
  }
  check_picture(path, pixels.shape(), options.has_channels);
  const PictureOptions noted = with_levels_noted(format, options);
  const StoredPicture picture(pixels, noted, stored_bits(format, options));
  sparsop::detail::StagedFile staged(path);
  try {
    write_tiff(picture, staged.path());
  } catch (const Error& error) {
    staged.refuse(error.what());
  }
  staged.finish();
  staged.commit();
}

std::string encode_png(const Matrix<double>& pixels, const PictureOptions& options) {
  return encode_picture(".png", pixels, options);
}

std::string encode_pgm(const Matrix<double>& pixels, const PictureOptions& options) {
  return encode_picture(".pgm", pixels, options);
}

std::string encode_bmp(const Matrix<double>& pixels, const PictureOptions& options) {
  return encode_picture(".bmp", pixels, options);
}

std::string encode_tiff(const Matrix<double>& pixels, const std::string& comment) {
  return encode_picture(".tif", pixels, {.comment = comment});
}

}  // namespace sparsop::io
