#include <algorithm>
#include <array>
#include <fstream>
#include <matio.h>
#include <utility>
#include <zlib.h>

#include <sparsop/base/error.hpp>
#include <sparsop/io/bytes.hpp>
#include <sparsop/io/matlab/elements.hpp>

namespace sparsop::io::detail {
namespace {

/// After a header of 128 bytes, each variable is an element, which may be compressed and is made of
/// further elements. An element is a type, a size, and data with padding to a multiple of 8 bytes.
class MatElements {
 public:
  explicit MatElements(const std::filesystem::path& path)
      : file_(path, std::ios::binary), file_size_(std::filesystem::file_size(path)) {
    order_ = take(next_variable_).ends_with("MI") ? std::endian::big : std::endian::little;
    if (inflateInit(&zlib_) != Z_OK) throw std::bad_alloc();
  }
  ~MatElements() { inflateEnd(&zlib_); }
  MatElements(const MatElements&) = delete;
  MatElements& operator=(const MatElements&) = delete;

  bool has_variable() const { return next_variable_ + 8 <= file_size_; }

  /// Moves past the name of the next variable, which it returns.
  std::string next_variable() {
    file_.clear();
    file_.seekg(static_cast<std::streamoff>(next_variable_));
    is_compressed_ = false;
    padding_ = 0;
    const std::string tag = take(8);
    next_variable_ += 8 + word(tag, 1);
    if (word(tag, 1) == 0) return {};
    is_compressed_ = word(tag, 0) == MAT_T_COMPRESSED;
    if (is_compressed_) {
      inflateReset(&zlib_);
      zlib_.avail_in = 0;
      take(8);
    }
    // The class is the low byte of the flags. An object has no sizes before its name.
    const bool is_object = word(next_element().bytes, 0) % 256 == MAT_C_OPAQUE;
    if (!is_object) next_element();
    const std::string name = next_element().bytes;
    return name.substr(0, name.find('\0'));
  }

  /// The element's bytes stay in the file's byte order.
  MatElement next_element() {
    take(std::exchange(padding_, 0));
    const std::string tag = take(8);
    // Up to four bytes of data may stand in the tag, with their count in the high half of the type.
    if (const unsigned count = word(tag, 0) >> 16; count > 0)
      return {word(tag, 0) & 0xffffU, tag.substr(4, count)};
    MatElement element{word(tag, 0), take(word(tag, 1))};
    padding_ = (8 - (element.bytes.size() % 8)) % 8;
    return element;
  }

  bool is_swapped() const { return order_ != std::endian::native; }

 private:
  unsigned word(std::string_view bytes, std::size_t i) const {
    return static_cast<unsigned>(unsigned_at(bytes, 4 * i, 4, order_));
  }

  /// Piece by piece, so that a false size costs nothing.
  std::string take(std::size_t count) {
    std::string bytes;
    while (bytes.size() < count) {
      const std::size_t start = bytes.size();
      const std::size_t piece = std::min(count - start, input_.size());
      bytes.resize(start + piece);
      const bool is_whole = is_compressed_
                                ? inflate_into(&bytes[start], piece)
                                : file_.read(&bytes[start], static_cast<Index>(piece)).good();
      require(is_whole, "the MAT file is damaged or cut short");
    }
    return bytes;
  }

  bool inflate_into(char* bytes, std::size_t count) {
    zlib_.next_out = reinterpret_cast<Bytef*>(bytes);
    zlib_.avail_out = static_cast<uInt>(count);
    for (int code = Z_OK; code == Z_OK && zlib_.avail_out > 0; code = inflate(&zlib_, Z_NO_FLUSH)) {
      if (zlib_.avail_in > 0) continue;
      zlib_.next_in = reinterpret_cast<Bytef*>(input_.data());
      zlib_.avail_in = static_cast<uInt>(file_.read(input_.data(), std::ssize(input_)).gcount());
    }
    return zlib_.avail_out == 0;
  }

  std::ifstream file_;
  std::size_t file_size_;
  std::size_t next_variable_ = 128;
  /// The padding after the element that was read last. The final element of a file may have none.
  std::size_t padding_ = 0;
  std::endian order_ = std::endian::little;
  bool is_compressed_ = false;
  z_stream zlib_{};
  std::array<char, 1 << 14> input_{};
};

}  // namespace

std::vector<std::string> list_mat_elements(const std::filesystem::path& path) {
  std::vector<std::string> names;
  for (MatElements elements(path); elements.has_variable();) {
    // The one without a name holds the insides of the objects.
    if (std::string name = elements.next_variable(); !name.empty())
      names.push_back(std::move(name));
  }
  return names;
}

MatElement sparse_imaginary_parts(const std::filesystem::path& path, const std::string& name) {
  MatElements elements(path);
  while (elements.next_variable() != name) {
  }
  // The row indices, the starts of the columns and the real parts come first.
  for (int i = 0; i < 3; ++i) elements.next_element();
  MatElement parts = elements.next_element();
  const auto width = static_cast<Index>(
      parts.type <= MAT_T_UINT64 ? Mat_SizeOf(static_cast<matio_types>(parts.type)) : 0);
  if (width == 0) sparsop::detail::fail("the imaginary parts of {} are damaged", name);
  parts.count = std::ssize(parts.bytes) / width;
  for (Index i = 0; i < parts.count && elements.is_swapped(); ++i)
    std::reverse(parts.bytes.begin() + (i * width), parts.bytes.begin() + ((i + 1) * width));
  return parts;
}

}  // namespace sparsop::io::detail
