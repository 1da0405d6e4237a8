// TIFF, through libtiff: one picture, in any compression that it knows.
#include <array>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <sstream>
#include <tiffio.h>
#include <tiffio.hxx>

#include <sparsop/io/media/raster.hpp>

namespace sparsop::io::detail {
namespace {

class TiffFile {
 public:
  explicit TiffFile(const std::filesystem::path& path) {
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(
        TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), note, &error_);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), note, nullptr);
    tiff_.reset(TIFFOpenExt(path.c_str(), "r", options.get()));
    check(tiff_ != nullptr);
  }

  TIFF* get() const { return tiff_.get(); }
  void check(bool succeeded) const { require(succeeded, "bad TIFF: {}", error_); }

  template <class Value>
  Value field(std::uint32_t tag) const {
    Value value = 0;
    TIFFGetFieldDefaulted(get(), tag, &value);
    return value;
  }

 private:
  static int note(TIFF* /*tiff*/, void* message, const char* /*module*/, const char* format,
                  va_list arguments) {
    std::array<char, 256> text{};
    static_cast<void>(std::vsnprintf(text.data(), text.size(), format, arguments));
    if (message != nullptr) *static_cast<std::string*>(message) = text.data();
    return 1;  // Handled, so nothing is printed.
  }

  std::string error_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

/// Up to 8 bits a sample, libtiff converts every layout and colour model.
Contents read_narrow_tiff(const TiffFile& file, Raster raster) {
  Vector<std::uint32_t> pixels(raster.rows * raster.cols);
  file.check(TIFFReadRGBAImageOriented(file.get(), raster.cols, raster.rows, pixels.data(),
                                       ORIENTATION_TOPLEFT, 1) != 0);
  raster.channels = 3;
  return grey_levels(raster, [&](Index i, Index j, int channel) {
    return (pixels[(i * raster.cols) + j] >> (8 * channel)) & 0xffU;
  });
}

template <class Sample>
Contents read_wide_tiff(const TiffFile& file, Raster raster, double white) {
  const int model = file.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
  require(TIFFIsTiled(file.get()) == 0 &&
              model == (raster.channels >= 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK) &&
              raster.channels <= 4 &&
              (raster.channels == 1 ||
               file.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG) &&
              file.field<std::uint16_t>(TIFFTAG_ORIENTATION) == ORIENTATION_TOPLEFT,
          "a TIFF file with more than 8 bits a sample must be upright grey or RGB, in strips");
  const Index width = raster.cols * raster.channels;
  Vector<Sample> samples(raster.rows * width);
  for (Index i = 0; i < raster.rows; ++i) {
    file.check(TIFFReadScanline(file.get(), &samples[i * width], i) > 0);
  }
  raster.white = white;
  return grey_levels(raster, [&](Index i, Index j, int channel) {
    return samples[(i * width) + (j * raster.channels) + channel];
  });
}

}  // namespace

Contents decode_tiff(Source& source) {
  const TiffFile file(source.path);
  const auto pictures = TIFFNumberOfDirectories(file.get());
  require(pictures == 1, "the TIFF file holds {} pictures, not one", pictures);
  const Raster raster{.rows = file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                      .cols = file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                      .channels = file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL)};
  check_pixel_count(raster.rows, raster.cols);
  const bool is_tiled = TIFFIsTiled(file.get()) != 0;
  const std::uint32_t pieces = (is_tiled ? TIFFNumberOfTiles : TIFFNumberOfStrips)(file.get());
  for (std::uint32_t i = 0; i < pieces; ++i) {
    const std::uint64_t start = TIFFGetStrileOffset(file.get(), i);
    require(start <= source.bytes.size() &&
                TIFFGetStrileByteCount(file.get(), i) <= source.bytes.size() - start,
            "the TIFF file is cut short");
  }
  require(file.field<std::uint16_t>(TIFFTAG_COMPRESSION) != COMPRESSION_NONE ||
              raster.rows * raster.cols / 8 <= std::ssize(source.bytes),
          "the TIFF file is cut short");
  const int bits = file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  const int format = file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
  if (format == SAMPLEFORMAT_UINT && bits <= 8) return read_narrow_tiff(file, raster);
  if (format == SAMPLEFORMAT_UINT && bits == 16) {
    return read_wide_tiff<std::uint16_t>(file, raster, 65535);
  }
  require(format == SAMPLEFORMAT_IEEEFP && (bits == 32 || bits == 64),
          "TIFF samples must be unsigned, of up to 8 or of 16 bits, or floats of 32 or 64 bits");
  return bits == 32 ? read_wide_tiff<float>(file, raster, 1)
                    : read_wide_tiff<double>(file, raster, 1);
}

}  // namespace sparsop::io::detail

std::string sparsop::io::encode_tiff(const Matrix<double>& pixels, const std::string& comment) {
  detail::check_pixel_count(pixels.rows(), pixels.cols());
  std::ostringstream bytes;
  std::unique_ptr<TIFF, void (*)(TIFF*)> file(TIFFStreamOpen("picture", &bytes), TIFFClose);
  if (!file) throw std::bad_alloc();
  using Field = std::pair<std::uint32_t, Index>;
  for (const auto& [tag, value] :
       {Field{TIFFTAG_IMAGEWIDTH, pixels.cols()}, Field{TIFFTAG_IMAGELENGTH, pixels.rows()},
        Field{TIFFTAG_BITSPERSAMPLE, 32}, Field{TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP},
        Field{TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK},
        Field{TIFFTAG_ROWSPERSTRIP, pixels.rows()}})
    TIFFSetField(file.get(), tag, static_cast<int>(value));
  if (!comment.empty()) TIFFSetField(file.get(), TIFFTAG_IMAGEDESCRIPTION, comment.c_str());
  Matrix<float> by_rows = pixels.transpose().cast<float>();
  if (TIFFWriteEncodedStrip(file.get(), 0, by_rows.data(), by_rows.size() * 4) < 0)
    throw std::bad_alloc();
  file.reset();
  return std::move(bytes).str();
}
