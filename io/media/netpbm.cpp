// PGM, plain or binary, through libnetpbm.
#include <csetjmp>
#include <cstddef>
#include <cstdio>
#include <memory>
#include <mutex>
#include <vector>

#include <sparsop/io/media/raster.hpp>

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
  require(succeeded, "bad PGM: {}", error);
}

}  // namespace

Contents decode_netpbm(Source& source) {
  require(source.bytes.starts_with('P'), "this is not a PGM file");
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
  const Raster raster{.rows = header.height,
                      .cols = header.width,
                      .channels = static_cast<int>(header.depth),
                      .white = static_cast<double>(header.maxval)};
  check_pixel_count(raster.rows, raster.cols);
  require(header.depth <= 4, "a pixel has {} samples, more than 4", header.depth);
  require(raster.rows * raster.cols / 8 <= std::ssize(bytes), "the PGM file is cut short");

  std::vector<sample> samples(raster.rows * raster.cols * raster.channels);
  std::vector<tuple> row(raster.cols);
  const auto pixel = [&](Index i, Index j) {
    return &samples[((i * raster.cols) + j) * raster.channels];
  };
  for (Index i = 0; i < raster.rows; ++i) {
    for (Index j = 0; j < raster.cols; ++j) row[j] = pixel(i, j);
    guarded([&] { pnm_readpamrow(&header, row.data()); });
  }
  const std::size_t next = bytes.find_first_not_of(" \t\r\n", std::ftell(file.get()));
  require(next == std::string::npos || bytes.compare(next, 2, bytes, 0, 2) != 0,
          "the PGM file holds several pictures, not one");
  return grey_levels(raster, [&](Index i, Index j, int channel) {
    return static_cast<double>(pixel(i, j)[channel]);
  });
}

}  // namespace sparsop::io::detail

std::string sparsop::io::encode_pgm(const Matrix<double>& pixels, const PictureOptions& options) {
  const std::vector<std::uint8_t> greys = detail::grey_bytes(pixels, options);
  const std::string comment = options.comment.substr(0, options.comment.find_first_of("\r\n"));
  return fmt::format("P5\n# {}\n{} {}\n255\n", comment, pixels.cols(), pixels.rows())
      .append(greys.begin(), greys.end());
}
