#include <algorithm>
#include <array>
#include <bit>
#include <cstdio>
#include <unistd.h>

#include <sparsop/base/error.hpp>
#include <sparsop/base/memory.hpp>
#include <sparsop/io/media/tiff_file.hpp>

namespace sparsop::io::detail {
namespace {

int note_tiff_message(TIFF* /*tiff*/, void* message, const char* /*module*/, const char* format,
                      va_list arguments) {
  std::array<char, 256> text{};
  static_cast<void>(std::vsnprintf(text.data(), text.size(), format, arguments));
  if (message != nullptr) *static_cast<std::string*>(message) = text.data();
  return 1;  // Handled, so nothing is printed.
}

/// Options that keep libtiff's last error in `error`, and drop its warnings.
auto quiet_tiff_options(std::string& error) {
  std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                       TIFFOpenOptionsFree);
  if (!options) throw std::bad_alloc();
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), note_tiff_message, &error);
  TIFFOpenOptionsSetWarningHandlerExtR(options.get(), note_tiff_message, nullptr);
  return options;
}

/// libtiff has put the bytes into this machine's order.
template <class Stored>
double load_sample(const std::uint8_t* row, Index place) {
  std::array<std::uint8_t, sizeof(Stored)> bytes{};
  std::copy_n(row + (place * sizeof(Stored)), sizeof(Stored), bytes.begin());
  return static_cast<double>(std::bit_cast<Stored>(bytes));
}

struct TiffType {
  int format;
  int bits;
  double (*load)(const std::uint8_t*, Index);
};

template <class Stored>
constexpr TiffType tiff_type(int format) {
  return {format, 8 * sizeof(Stored), load_sample<Stored>};
}

constexpr std::array tiff_types{
    tiff_type<std::uint8_t>(SAMPLEFORMAT_UINT),  tiff_type<std::uint16_t>(SAMPLEFORMAT_UINT),
    tiff_type<std::uint32_t>(SAMPLEFORMAT_UINT), tiff_type<std::uint64_t>(SAMPLEFORMAT_UINT),
    tiff_type<std::int8_t>(SAMPLEFORMAT_INT),    tiff_type<std::int16_t>(SAMPLEFORMAT_INT),
    tiff_type<std::int32_t>(SAMPLEFORMAT_INT),   tiff_type<std::int64_t>(SAMPLEFORMAT_INT),
    tiff_type<Eigen::half>(SAMPLEFORMAT_IEEEFP), tiff_type<float>(SAMPLEFORMAT_IEEEFP),
    tiff_type<double>(SAMPLEFORMAT_IEEEFP)};

}  // namespace

TiffFile::TiffFile(const std::filesystem::path& path) {
  // "m" keeps the file from being mapped, which would add its size to the memory in use.
  tiff_.reset(TIFFOpenExt(path.c_str(), "rm", quiet_tiff_options(error_).get()));
  check(tiff_ != nullptr);
  size_ = TIFFGetSizeProc(get())(TIFFClientdata(get()));
}

TiffFile::TiffFile(MemoryFile& bytes, bool is_big) {
  tiff_.reset(TIFFClientOpenExt(
      "picture", is_big ? "w8" : "w", &bytes,
      [](void* self, void* into, tmsize_t count) -> tmsize_t {
        return MemoryFile::read(into, count, self);
      },
      [](void* self, void* from, tmsize_t count) -> tmsize_t {
        return MemoryFile::write(from, count, self);
      },
      [](void* self, toff_t offset, int from) -> toff_t {
        return MemoryFile::seek(static_cast<std::int64_t>(offset), from, self);
      },
      [](void* /*self*/) { return 0; },
      [](void* self) -> toff_t { return MemoryFile::length(self); }, nullptr, nullptr,
      quiet_tiff_options(error_).get()));
  check(tiff_ != nullptr);
}

TiffFile::TiffFile(const std::filesystem::path& path, bool is_big) {
  tiff_.reset(TIFFOpenExt(path.c_str(), is_big ? "w8" : "w", quiet_tiff_options(error_).get()));
  check(tiff_ != nullptr);
}

bool TiffFile::next_directory() const {
  if (TIFFLastDirectory(get()) != 0) return false;
  check(TIFFReadDirectory(get()) != 0);
  return true;
}

void TiffFile::check(bool succeeded) const {
  require(succeeded, "bad TIFF: {}", error_.empty() ? "its sizes do not agree" : error_);
}

std::string TiffFile::text(std::uint32_t tag) const {
  const TIFFField* known = TIFFFindField(get(), tag, TIFF_ASCII);
  if (known == nullptr) return {};
  const char* letters = nullptr;
  if (TIFFFieldPassCount(known) == 0)
    return TIFFGetField(get(), tag, &letters) != 0 && letters != nullptr ? letters : "";
  std::uint32_t count = 0;
  if (TIFFGetField(get(), tag, &count, &letters) == 0 || letters == nullptr) return {};
  return {letters, std::find(letters, letters + count, '\0')};
}

TiffSamples::TiffSamples(const TiffFile& file, Index later)
    : bits_(file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE)),
      channels_(file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL)) {
  const int format = file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
  for (const TiffType& type : tiff_types) {
    if (type.format == format && type.bits == bits_) load_ = type.load;
  }
  require(
      load_ != nullptr || (format == SAMPLEFORMAT_UINT && bits_ < 16),
      "TIFF samples must be integers or real floats of 8, 16, 32 or 64 bits, or unsigned and of "
      "fewer than 16");

  const Index rows = file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH);
  const Index cols = file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
  const bool is_tiled = TIFFIsTiled(file.get()) != 0;
  if (file.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG) samples_ = channels_;
  tile_rows_ = is_tiled ? file.field<std::uint32_t>(TIFFTAG_TILELENGTH)
                        : std::min<Index>(file.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), rows);
  tile_cols_ = is_tiled ? file.field<std::uint32_t>(TIFFTAG_TILEWIDTH) : cols;
  file.check(tile_rows_ > 0 && tile_cols_ > 0 && samples_ > 0);
  tiles_down_ = (rows + tile_rows_ - 1) / tile_rows_;
  tiles_across_ = (cols + tile_cols_ - 1) / tile_cols_;
  row_bytes_ = ((tile_cols_ * samples_ * bits_) + 7) / 8;

  const Index count = tiles_down_ * tiles_across_ * (channels_ / samples_);
  sparsop::detail::require_memory("the picture", static_cast<double>(count) *
                                                     static_cast<double>(tile_rows_) *
                                                     static_cast<double>(row_bytes_));
  tiles_.resize(tile_rows_ * row_bytes_, count);  // Untouched until the file fills it.
  const auto read = is_tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
  const Index shift = later * rows * row_bytes_ * (channels_ / samples_);
  for (Index k = 0; k < count; ++k) {
    // Tiles are padded at the edges, but the last strip is short.
    const Index rows_left = rows - (k / tiles_across_ % tiles_down_ * tile_rows_);
    const Index bytes = row_bytes_ * (is_tiled ? tile_rows_ : std::min(tile_rows_, rows_left));
    if (later == 0) {
      file.check(read(file.get(), k, tiles_.col(k).data(), bytes) == bytes);
    } else {
      read_shifted_strip(file, k, bytes, shift);
    }
  }
}

void TiffSamples::read_shifted_strip(const TiffFile& file, Index strip, Index bytes, Index shift) {
  std::uint8_t* const into = tiles_.col(strip).data();
  const Index start = static_cast<Index>(TIFFGetStrileOffset(file.get(), strip)) + shift;
  require(pread(TIFFFileno(file.get()), into, bytes, start) == bytes, "the TIFF file is cut short");
  if (load_ == nullptr || TIFFIsByteSwapped(file.get()) == 0) return;
  for (Index at = 0; at < bytes; at += bits_ / 8) std::reverse(into + at, into + at + (bits_ / 8));
}

void TiffSamples::read_row(Index row, std::span<double> samples) const {
  const Index cols = std::ssize(samples) / channels_;
  for (Index channel = 0; channel < channels_; ++channel) {
    Index tile = ((channel / samples_ * tiles_down_) + (row / tile_rows_)) * tiles_across_;
    const Index first_place = channel % samples_;
    for (Index left = 0; left < cols; left += tile_cols_, ++tile) {
      const std::uint8_t* bytes = tiles_.col(tile).data() + (row % tile_rows_ * row_bytes_);
      for (Index j = 0; j < std::min(tile_cols_, cols - left); ++j) {
        samples[((left + j) * channels_) + channel] =
            sample_at(bytes, first_place + (j * samples_));
      }
    }
  }
}

double TiffSamples::sample_at(const std::uint8_t* row, Index place) const {
  if (load_ != nullptr) return load_(row, place);
  unsigned value = 0;
  for (Index bit = place * bits_; bit < (place + 1) * bits_; ++bit)
    value = (value << 1) | ((row[bit / 8] >> (7 - (bit % 8))) & 1U);
  return value;
}

}  // namespace sparsop::io::detail
