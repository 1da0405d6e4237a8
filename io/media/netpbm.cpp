// PGM and PPM, plain or binary, through libnetpbm.
#include <csetjmp>
#include <cstddef>
#include <cstdio>
#include <memory>
#include <mutex>
#include <vector>

#include <sparsop/io/media/raster.hpp>
#include <sparsop/io/media/stored_picture.hpp>

// This header defines macros with common names, so it comes last, and this file is compiled by
// itself.
#include <pam.h>

namespace sparsop::io::detail {
namespace {

/// libnetpbm keeps its handlers in globals, and left to itself it prints and exits.
template <class Call>
void guarded(const Call& call) {
  static std::mutex mutex;
  static std::string error;
  const std::scoped_lock lock(mutex);
  std::jmp_buf landing;
  pm_setusererrormsgfn([](const char* message) { error = message; });
  pm_setjmpbuf(&landing);
  const auto succeeds = [&] {
    if (setjmp(landing) != 0) return false;
    call();
    return true;
  };
  const bool succeeded = succeeds();
  pm_setjmpbuf(nullptr);
  pm_setusererrormsgfn(nullptr);
  require(succeeded, "bad PGM or PPM: {}", error);
}

}  // namespace

Contents decode_netpbm(Source& source) {
  require(source.bytes.starts_with('P'), "this is not a PGM or PPM file");
  // A plain file's last number needs a space after it, which editors leave out.
  const bool is_plain = source.bytes.find_first_of("123") == 1;
  std::string bytes = source.bytes + (is_plain ? "\n" : "");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      fmemopen(bytes.data(), bytes.size(), "rb"), std::fclose);
  if (!file) throw std::bad_alloc();
  pam header{};
  // The library's own macro for this size reads through a null pointer.
  constexpr int known_part = offsetof(pam, tuple_type) + sizeof(header.tuple_type);
  guarded([&] { pnm_readpaminit(file.get(), &header, known_part); });
  require(header.depth <= 4, "a pixel has {} samples, more than 4", header.depth);
  const Raster raster{.rows = header.height,
                      .cols = header.width,
                      .kind = header.depth >= 3 ? PixelKind::colour : PixelKind::grey,
                      .samples = static_cast<int>(header.depth),
                      .bits = static_cast<int>(std::bit_width(header.maxval)),
                      .white = static_cast<double>(header.maxval)};
  check_pixel_count(raster.rows, raster.cols);
  const int least_bits = header.format == RPBM_FORMAT ? 1 : 8 * raster.samples;
  require(raster.rows * raster.cols * least_bits / 8 <= std::ssize(bytes), "the file is cut short");

  std::vector<sample> samples(raster.cols * raster.samples);
  std::vector<tuple> pixels(raster.cols);
  for (Index j = 0; j < raster.cols; ++j) pixels[j] = &samples[j * raster.samples];
  return assemble_picture(raster, source.wanted, [&](Index i, std::span<double> row) {
    guarded([&] { pnm_readpamrow(&header, pixels.data()); });
    std::ranges::copy(samples, row.begin());
    if (i + 1 < raster.rows) return;
    const std::size_t next = bytes.find_first_not_of(" \t\r\n", std::ftell(file.get()));
    require(next == std::string::npos || bytes.compare(next, 2, bytes, 0, 2) != 0,
            "the file holds several pictures, not one");
  });
}

std::string netpbm_bytes(const StoredPicture& picture) {
  const std::string& comment = picture.comment();
  std::string bytes = fmt::format("P{}\n# {}\n{} {}\n{}\n", picture.channels == 1 ? 5 : 6,
                                  comment.substr(0, comment.find_first_of("\r\n")), picture.cols,
                                  picture.rows, (1 << picture.bits()) - 1);
  picture.for_each_row(std::endian::big, [&](Index /*row*/, std::span<std::uint8_t> samples) {
    bytes.append(samples.begin(), samples.end());
  });
  return bytes;
}

}  // namespace sparsop::io::detail
