#include <algorithm>
#include <memory>
#include <ostream>
#include <zlib.h>

#include <sparsop/base/error.hpp>
#include <sparsop/base/memory.hpp>
#include <sparsop/io/bytes.hpp>
#include <sparsop/io/gzip.hpp>

namespace sparsop::io::detail {
namespace {

/// Asks zlib for gzip's header and checksum.
constexpr int gzip_window = MAX_WBITS + 16;
constexpr std::size_t gzip_piece = 1 << 16;

/// Returns the size of the contents, and keeps as much of them as `kept` has capacity for.
std::size_t inflate_members(std::string_view packed, std::string& kept) {
  z_stream zlib{};
  if (inflateInit2(&zlib, gzip_window) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&zlib, inflateEnd);
  std::string piece(gzip_piece, '\0');
  for (std::size_t size = 0, checked = 0;;) {
    const std::size_t offered = std::min(packed.size(), gzip_piece);
    zlib.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
    zlib.avail_in = static_cast<uInt>(offered);
    zlib.next_out = reinterpret_cast<Bytef*>(piece.data());
    zlib.avail_out = gzip_piece;
    const int code = inflate(&zlib, Z_NO_FLUSH);
    require(code != Z_BUF_ERROR, "the gzip file is cut short");
    require(code == Z_OK || code == Z_STREAM_END, "the gzip file is damaged");
    packed.remove_prefix(offered - zlib.avail_in);
    const std::size_t count = gzip_piece - zlib.avail_out;
    size += count;
    if (size <= kept.capacity()) kept.append(piece, 0, count);
    if (size > checked + (checked / 8)) {
      // The contents and their numbers are held together.
      sparsop::detail::require_memory("the unpacked file", 1.3 * static_cast<double>(size));
      checked = size;
    }
    if (code != Z_STREAM_END) continue;
    // Zeros may pad the file to a whole block.
    if (packed.find_first_not_of('\0') == std::string_view::npos) return size;
    inflateReset(&zlib);
  }
}

class GzipBuffer : public std::streambuf {
 public:
  explicit GzipBuffer(std::ostream& out) : out_(out) {
    constexpr int usual_memory = 8;
    if (deflateInit2(&zlib_, Z_BEST_SPEED, Z_DEFLATED, gzip_window, usual_memory,
                     Z_DEFAULT_STRATEGY) != Z_OK)
      throw std::bad_alloc();
    setp(plain_.data(), plain_.data() + gzip_piece);
  }
  ~GzipBuffer() override { deflateEnd(&zlib_); }
  GzipBuffer(const GzipBuffer&) = delete;
  GzipBuffer& operator=(const GzipBuffer&) = delete;

  /// Compresses what was put since the last call.
  void drain(int flush) {
    zlib_.next_in = reinterpret_cast<Bytef*>(pbase());
    zlib_.avail_in = static_cast<uInt>(pptr() - pbase());
    do {
      zlib_.next_out = reinterpret_cast<Bytef*>(packed_.data());
      zlib_.avail_out = gzip_piece;
      deflate(&zlib_, flush);
      out_ << std::string_view(packed_.data(), gzip_piece - zlib_.avail_out);
    } while (zlib_.avail_out == 0);
    setp(pbase(), epptr());
  }

 private:
  int_type overflow(int_type next) override {
    drain(Z_NO_FLUSH);
    return next == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(next));
  }

  std::ostream& out_;
  z_stream zlib_{};
  std::string plain_ = std::string(gzip_piece, '\0');
  std::string packed_ = std::string(gzip_piece, '\0');
};

}  // namespace

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

// A file ends with the size of its last member, which is mostly the only one. If that size is
// unlikely or too small, the first pass only measures.
std::string gunzip(std::string_view packed) {
  require(is_gzip(packed), "this is not a gzip file");
  constexpr std::size_t likely_ratio = 16;
  const std::size_t stated = unsigned_at(packed, packed.size() - 4, 4, std::endian::little);
  std::string bytes;
  if (stated <= likely_ratio * packed.size()) bytes.reserve(stated);
  if (const std::size_t size = inflate_members(packed, bytes); size > bytes.size()) {
    std::string().swap(bytes);
    bytes.reserve(size);
    inflate_members(packed, bytes);
  }
  return bytes;
}

void gzip(std::ostream& out, const std::function<void(std::ostream&)>& write) {
  GzipBuffer buffer(out);
  std::ostream plain(&buffer);
  write(plain);
  buffer.drain(Z_FINISH);
}

}  // namespace sparsop::io::detail
