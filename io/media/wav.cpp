// WAV, through libsndfile.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <sndfile.h>
#include <vector>

#include <sparsop/base/memory.hpp>
#include <sparsop/io/bytes.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/media.hpp>
#include <sparsop/io/media/memory_file.hpp>

namespace sparsop::io {
namespace {

using detail::MemoryFile;
using SoundHandle = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

SoundHandle open_sound(MemoryFile& file, int mode, SF_INFO& info) {
  SF_VIRTUAL_IO calls{MemoryFile::length, MemoryFile::seek, MemoryFile::read, MemoryFile::write,
                      MemoryFile::tell};
  SoundHandle sound(sf_open_virtual(&calls, mode, &info, &file), sf_close);
  if (!sound) sparsop::detail::fail("bad WAV: {}", sf_strerror(nullptr));
  return sound;
}

/// The chunks of a RIFF file. Each is a name, a size, and its data with padding to an even size.
class RiffChunks {
 public:
  explicit RiffChunks(std::string_view bytes)
      : bytes_(bytes), order_(bytes.starts_with("RIFX") ? std::endian::big : std::endian::little) {}

  /// Where the chunk starts, or a place past the end.
  std::size_t find(std::string_view name) const {
    std::size_t at = 12;
    while (at < bytes_.size() && bytes_.substr(at, 4) != name)
      at += 8 + size_at(at) + (size_at(at) % 2);
    return at;
  }
  std::uint64_t size_at(std::size_t chunk) const {
    return detail::unsigned_at(bytes_, chunk + 4, 4, order_);
  }
  /// Whether a chunk or an ID3 tag starts here, or too little is left to tell.
  bool is_boundary(std::size_t at) const {
    if (at + 8 > bytes_.size()) return true;
    const std::string_view name = bytes_.substr(at, 4);
    if (name.starts_with("ID3") || name.starts_with("TAG") || name == "LIST") return true;
    return std::ranges::all_of(name, [](char c) { return c >= ' ' && c <= '~'; }) &&
           size_at(at) <= bytes_.size() - at;
  }

 private:
  std::string_view bytes_;
  std::endian order_;
};

/// libsndfile reads as many samples as both the header and the file allow, and says nothing.
void require_all_samples(std::string_view bytes, sf_count_t frames) {
  const RiffChunks chunks(bytes);
  const std::size_t start = chunks.find("data") + 8;
  if (start > bytes.size()) return;
  std::uint64_t size = chunks.size_at(start - 8);
  constexpr unsigned left_open = 0x7fff0000;  // By a program that wrote to a pipe.
  if (bytes.starts_with("RF64")) {
    size = detail::unsigned_at(bytes, chunks.find("ds64") + 16, 8, std::endian::little);
  } else if (size >= left_open) {
    return;
  }
  if (size == 0 && frames > 0) return;  // libsndfile has mended the header.
  require(size <= bytes.size() - start, "the WAV file is cut short");
  const std::size_t end = start + size;
  const bool is_padding = size > 0 && bytes.find_first_not_of('\0', end) == std::string_view::npos;
  require(is_padding || chunks.is_boundary(end) || chunks.is_boundary(end + (size % 2)),
          "the WAV header announces {} bytes of samples, but {} follow; the recording was not "
          "closed, so mend the file in a sound editor",
          size, bytes.size() - start);
}

}  // namespace

Contents detail::decode_wav(Source& file) {
  MemoryFile buffer(file.bytes);
  SF_INFO info{};
  const SoundHandle sound = open_sound(buffer, SFM_READ, info);
  const int container = info.format & SF_FORMAT_TYPEMASK;
  require(container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX || container == SF_FORMAT_RF64,
          "this is not a WAV file");
  require_all_samples(file.bytes, info.frames);
  sparsop::detail::require_memory("the sound",
                                  16.0 * info.channels * static_cast<double>(info.frames));
  Matrix<double> by_frame(info.channels, info.frames);
  require(sf_readf_double(sound.get(), by_frame.data(), info.frames) == info.frames,
          "the WAV file is cut short");
  return {.values = Array::owning(Matrix<double>(by_frame.transpose()), true),
          .sample_rate = info.samplerate};
}

std::string encode_wav(const Matrix<double>& frames, const SoundOptions& options) {
  require(options.rate > 0, "the rate of a WAV file must be positive, got {}", options.rate);
  require(frames.cols() >= 1 && frames.cols() <= 1024,
          "a WAV file has from 1 to 1024 channels, not {}", frames.cols());
  sparsop::detail::require_finite<double>("the sound", sparsop::detail::block_of(frames));
  double peak = 1;
  for (Index i = 0; i < frames.size(); ++i) peak = std::max(peak, std::abs(frames(i)));
  std::vector<std::int16_t> samples(frames.size());
  for (Index i = 0; i < frames.size(); ++i) {
    const double value = frames(i / frames.cols(), i % frames.cols()) / peak;
    samples[i] = static_cast<std::int16_t>(std::min(std::lround(32768 * value), 32767L));
  }

  MemoryFile buffer;
  SF_INFO info{};
  info.samplerate = options.rate;
  info.channels = static_cast<int>(frames.cols());
  info.format = SF_FORMAT_WAV | SF_FORMAT_PCM_16;
  SoundHandle sound = open_sound(buffer, SFM_WRITE, info);
  if (!options.comment.empty()) sf_set_string(sound.get(), SF_STR_COMMENT, options.comment.c_str());
  sf_writef_short(sound.get(), samples.data(), frames.rows());
  sound.reset();  // Closing completes the header.
  return buffer.take();
}

}  // namespace sparsop::io
