#include <algorithm>
#include <matio.h>

#include <sparsop/io/bytes.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/io/matlab/elements.hpp>

namespace sparsop::io::detail {

void require_sound_mat(bool holds) { require(holds, "the MAT file is damaged or cut short"); }

MatElements::MatElements(std::istream& file)
    : file_(file), file_size_(file.seekg(0, std::ios::end).tellg()) {
  std::string header(first_variable, '\0');
  require_sound_mat(file_.seekg(0).read(header.data(), first_variable).good());
  if (header.ends_with("MI")) order_ = std::endian::big;
  if (inflateInit(&zlib_) != Z_OK) throw std::bad_alloc();
}

Index MatElements::open_variable(Index offset) {
  file_.clear();
  file_.seekg(offset);
  is_compressed_ = false;
  const unsigned type = next_word();
  const Index size = next_word();
  require_sound_mat(size == 0 || type == MAT_T_MATRIX || type == MAT_T_COMPRESSED);
  variable_end_ = offset + 8 + size;
  most_bytes_ = file_size_ - offset - 8;
  position_ = next_element_ = 0;
  if (size > 0 && type == MAT_T_COMPRESSED) {
    is_compressed_ = true;
    inflateReset(&zlib_);
    zlib_.avail_in = 0;
    most_bytes_ = std::min(size, most_bytes_) * static_cast<Index>(best_compression);
    next_element_ = 8;  // The stream begins with the tag that the variable would have had.
  }
  return size;
}

bool MatElements::close_variable() {
  if (!is_compressed_) return variable_end_ <= file_size_;
  std::array<char, 1 << 14> unused{};
  int status = Z_OK;
  while (status == Z_OK) status = inflate_into(unused.data(), unused.size());
  require_sound_mat(status == Z_STREAM_END || status == Z_BUF_ERROR);
  return status == Z_STREAM_END;
}

MatNumbers MatElements::next() {
  skip(next_element_ - position_);
  const unsigned word = next_word();
  // Up to four bytes of data may stand in the tag, with their count in the high half of the type.
  const bool is_small = word >> 16 != 0;
  const Index size = is_small ? word >> 16 : next_word();
  require_sound_mat(size <= (is_small ? 4 : most_bytes_ - position_));
  next_element_ = position_ + (is_small ? 4 : (size + 7) / 8 * 8);
  return {word & 0xffffU, order_, {size, [this](char* bytes, Index count) { read(bytes, count); }}};
}

unsigned MatElements::next_word() {
  std::array<char, 4> bytes{};
  read(bytes.data(), bytes.size());
  return static_cast<unsigned>(unsigned_at({bytes.data(), bytes.size()}, 0, 4, order_));
}

void MatElements::read(char* bytes, Index count) {
  if (is_compressed_) inflate_into(bytes, count);
  require_sound_mat(is_compressed_ ? zlib_.avail_out == 0 : file_.read(bytes, count).good());
  position_ += count;
}

void MatElements::skip(Index count) {
  if (!is_compressed_ && count > 0) {
    file_.seekg(count, std::ios::cur);
    position_ += count;
    return;
  }
  std::string unused(std::min<Index>(count, 1 << 16), '\0');
  for (; count > 0; count -= std::ssize(unused))
    read(unused.data(), std::min(count, std::ssize(unused)));
}

int MatElements::inflate_into(char* bytes, Index count) {
  zlib_.next_out = reinterpret_cast<Bytef*>(bytes);
  zlib_.avail_out = static_cast<uInt>(count);
  int status = Z_OK;
  while (status == Z_OK && zlib_.avail_out > 0) {
    if (zlib_.avail_in == 0 && file_.good()) {
      const Index left = std::min<Index>(variable_end_ - file_.tellg(), std::ssize(input_));
      zlib_.next_in = reinterpret_cast<Bytef*>(input_.data());
      zlib_.avail_in = static_cast<uInt>(file_.read(input_.data(), left).gcount());
    }
    status = inflate(&zlib_, Z_NO_FLUSH);
  }
  return status;
}

}  // namespace sparsop::io::detail
