#include <array>
#include <fstream>
#include <utility>

#include <sparsop/base/memory.hpp>
#include <sparsop/base/staged_file.hpp>
#include <sparsop/base/text.hpp>
#include <sparsop/io/formats.hpp>

namespace sparsop::io {
namespace {

std::ifstream opened(const std::filesystem::path& path) {
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::status(path, ignored);
  require(!is_directory(status), "cannot read {}: it is a folder", path.string());
  require(!is_character_file(status), "cannot read {}: it is a device", path.string());
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    sparsop::detail::fail("cannot read {}: {}", path.string(),
                          sparsop::detail::last_system_error());
  }
  return file;
}

std::string bytes_of(std::istream& file, const std::filesystem::path& path) {
  std::string bytes;
  std::error_code is_a_pipe;
  if (const std::uintmax_t size = std::filesystem::file_size(path, is_a_pipe); !is_a_pipe) {
    // The bytes and their numbers are held together.
    sparsop::detail::require_memory("the file", 1.3 * static_cast<double>(size));
    bytes.reserve(size);
  }
  std::array<char, 1 << 16> piece{};
  while (file.read(piece.data(), piece.size()).gcount() > 0)
    bytes.append(piece.data(), file.gcount());
  require(!file.bad(), "cannot read it: {}", sparsop::detail::last_system_error());
  return bytes;
}

}  // namespace

detail::ByteStream detail::Source::stream() {
  if (unread == nullptr) return ByteStream(bytes);
  std::error_code is_a_pipe;
  const std::uintmax_t size = std::filesystem::file_size(path, is_a_pipe);
  if (!is_a_pipe) return {static_cast<Index>(size), *unread};
  bytes = bytes_of(*std::exchange(unread, nullptr), path);
  return ByteStream(bytes);
}

std::string extension_of(const std::filesystem::path& path) {
  return sparsop::detail::lower_case(path.extension().string());
}

Contents read_file(const std::filesystem::path& path, const ReadOptions& options) {
  detail::Source source{detail::parse_file_name(path), {}, options};
  source.wanted.warn = [&](const std::string& warning) {
    if (options.warn) options.warn(fmt::format("{}: {}", path.string(), warning));
  };
  std::ifstream file = opened(source.path);
  const detail::Format& format = detail::format_of(source, detail::Use::reading);
  Contents contents;
  try {
    require(format.reads_options || source.options.empty(),
            "only tables and SEG-Y take options for reading");
    require(format.reads_options || format.list != nullptr || source.variable.empty(),
            "a {} file has no variables", format.name);
    require(format.list == nullptr || !is_fifo(source.path), "a {} file cannot be read from a pipe",
            format.name);
    if (format.needs_bytes) {
      source.bytes = bytes_of(file, source.path);
    } else {
      source.unread = &file;
    }
    contents = format.decode(source);
  } catch (const Error& error) {
    sparsop::detail::fail("{}: {}", path.string(), error.what());
  }
  if (options.finite) {
    std::visit([&](const auto& values) { sparsop::detail::require_finite(path.string(), values); },
               contents.values);
  }
  return contents;
}

Array read_array(const std::filesystem::path& path, const ReadOptions& options) {
  return dense_form(read_file(path, options).values);
}

Array dense_form(Values values) {
  if (const auto* sparse = std::get_if<SparseArray>(&values)) return sparse->dense();
  return std::get<Array>(std::move(values));
}

}  // namespace sparsop::io
