// NumPy's .npz, a ZIP archive of .npy files, through libzip. SciPy keeps a sparse matrix in one.
#include <algorithm>
#include <array>
#include <deque>
#include <memory>
#include <zip.h>

#include <sparsop/io/formats.hpp>
#include <sparsop/io/numpy/npy.hpp>
#include <sparsop/io/numpy/scipy_sparse.hpp>

namespace sparsop::io::detail {
namespace {

class Archive {
 public:
  Archive(const std::filesystem::path& path, int flags) : path_(path) {
    int code = 0;
    zip_.reset(zip_open(path.c_str(), flags, &code));
    require(zip_ != nullptr, "this is not a .npz file, or it is cut short");
  }

  /// The names of the arrays and, if asked for, of the archive's other files.
  std::vector<std::string> names(bool has_other_files = false) const {
    std::vector<std::string> all;
    for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
      const char* name = zip_get_name(zip_.get(), i, 0);
      check(name != nullptr);
      if (const std::string_view file = name; file.ends_with(".npy")) {
        all.emplace_back(file.substr(0, file.size() - 4));
      } else if (has_other_files) {
        all.push_back(fmt::format("the file {}", file));
      }
    }
    return all;
  }

  ByteStream open(const std::string& name) const {
    zip_stat_t entry;
    require(zip_stat(zip_.get(), (name + ".npy").c_str(), 0, &entry) == 0, "it has no '{}'", name);
    const auto size = static_cast<double>(entry.size);
    const double ratio = entry.comp_method == ZIP_CM_STORE ? 1 : best_compression;
    require(size <= ratio * static_cast<double>(std::filesystem::file_size(path_)),
            "'{}' claims {} bytes, more than the file can hold", name, entry.size);
    zip_file_t* opened = zip_fopen_index(zip_.get(), entry.index, 0);
    check(opened != nullptr);
    const std::shared_ptr<zip_file_t> file(opened, zip_fclose);
    auto left = static_cast<Index>(entry.size);
    return {left, [=](char* bytes, Index count) mutable {
              left -= count;
              // Reading past the end tests the checksum.
              char more = 0;
              require(zip_fread(file.get(), bytes, count) == count &&
                          (left > 0 || zip_fread(file.get(), &more, 1) == 0),
                      "'{}' is damaged", name);
            }};
  }

  void add(const std::string& name, NpyPieces pieces) {
    const auto fragment = [](std::string_view bytes) {
      return zip_buffer_fragment_t{reinterpret_cast<zip_uint8_t*>(const_cast<char*>(bytes.data())),
                                   bytes.size()};
    };
    const NpyPieces& kept = pending_.emplace_back(std::move(pieces));
    const std::array fragments{fragment(kept.front), fragment(kept.rest)};
    zip_source_t* source =
        zip_source_buffer_fragment(zip_.get(), fragments.data(), kept.rest.empty() ? 1 : 2, 0);
    check(source != nullptr);
    const zip_int64_t index =
        zip_file_add(zip_.get(), (name + ".npy").c_str(), source, ZIP_FL_ENC_UTF_8);
    if (index < 0) zip_source_free(source);
    check(index >= 0 && zip_set_file_compression(zip_.get(), index, ZIP_CM_DEFLATE, 1) == 0);
  }

  /// Writes what was added.
  void close() {
    zip_t* zip = zip_.release();
    if (zip_close(zip) == 0) return;
    zip_.reset(zip);
    check(false);
  }

 private:
  void check(bool succeeded) const {
    if (!succeeded) sparsop::detail::fail("{}", zip_strerror(zip_.get()));
  }

  std::filesystem::path path_;
  std::deque<NpyPieces> pending_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
};

}  // namespace

std::vector<std::string> list_npz(const std::filesystem::path& path) {
  return Archive(path, ZIP_RDONLY).names(true);
}

Contents decode_npz(Source& file) {
  const Archive archive(file.path, ZIP_RDONLY);
  const std::vector<std::string> names = archive.names();
  if (file.variable.empty() && is_scipy_sparse(names))
    return {read_scipy_sparse(names, [&](const std::string& name) { return archive.open(name); })};
  return {read_npy(archive.open(choose_variable(file, names)))};
}

void check_npz_output(const FileName& name) {
  require(name.options.empty(), "a .npz file takes no options");
}

void encode_npz(const Sink& sink) {
  Archive archive(sink.path, ZIP_CREATE | ZIP_TRUNCATE);
  for (const Variable& variable : sink.variables) {
    if (const auto* sparse = std::get_if<SparseArray>(&variable.output->contents)) {
      require(sink.variables.size() == 1 && variable.name.variable.empty(),
              "a sparse matrix takes a whole .npz file, and has no name in it");
      for (auto& [name, bytes] : scipy_sparse_members(*sparse))
        archive.add(name, {std::move(bytes)});
      continue;
    }
    archive.add(written_name(variable.name),
                npy_pieces(std::get<Array>(variable.output->contents)));
  }
  archive.close();
}

}  // namespace sparsop::io::detail
