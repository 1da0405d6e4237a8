#include <cmath>
#include <cstdint>
#include <limits>
#include <memory>
#include <sstream>
#include <tiffio.h>
#include <tiffio.hxx>

#include <sparsop/io/media/raster.hpp>

std::string sparsop::io::encode_tiff(const Matrix<double>& pixels, const std::string& comment) {
  detail::check_pixel_count(pixels.rows(), pixels.cols());
  double peak = 0;
  for (const double value : pixels.reshaped()) {
    if (std::isfinite(value)) peak = std::max(peak, std::abs(value));
  }
  using Limits = std::numeric_limits<float>;
  require(peak == 0 || (peak >= Limits::min() && peak <= Limits::max()),
          "the values reach {}, which the 32-bit floats of a TIFF file cannot hold; write .npy",
          peak);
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
