#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <list>
#include <set>
#include <sstream>
#include <system_error>
#include <unistd.h>

#include <sparsop/io/files.hpp>
#include <sparsop/io/formats.hpp>
#include <sparsop/operators/base/text.hpp>

namespace sparsop::io {
namespace {

namespace fs = std::filesystem;
using sparsop::detail::fail;
using sparsop::detail::joined;
using sparsop::detail::names_of;

struct Format {
  std::string_view name;
  Array (*decode)(std::string_view);
  void (*encode)(const Array&, std::ostream&);
};

constexpr std::array formats{Format{".npy", detail::decode_npy, detail::encode_npy},
                             Format{".csv", detail::decode_csv, detail::encode_csv},
                             Format{".txt", detail::decode_csv, detail::encode_csv}};

const Format& format_of(const fs::path& path) {
  const std::string extension = sparsop::detail::lower_case(path.extension().string());
  const auto* format = std::ranges::find(formats, extension, &Format::name);
  require(format != formats.end(), "{}: unknown file format; the name must end in one of {}",
          path.string(), joined(names_of(formats)));
  return *format;
}

std::string last_system_error() { return std::generic_category().message(errno); }

std::string contents(const fs::path& path) {
  std::error_code ignored;
  require(!fs::is_directory(path, ignored), "cannot read {}: it is a folder", path.string());
  const std::ifstream file(path, std::ios::binary);
  if (!file) fail("cannot read {}: {}", path.string(), last_system_error());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return std::move(bytes).str();
}

/// A file beside its target, which replaces the target on `commit` and otherwise disappears.
class StagedFile {
 public:
  explicit StagedFile(const fs::path& path) : name_(path.string()), format_(format_of(path)) {
    std::error_code error;
    target_ = fs::weakly_canonical(fs::absolute(path), error);  // A link keeps pointing at it.
    if (error) refuse(error.message());
    const fs::file_status old = fs::status(target_, error);
    if (fs::exists(old) && !fs::is_regular_file(old)) refuse("it is not a regular file");
    if (fs::exists(old) && access(target_.c_str(), W_OK) != 0) refuse(last_system_error());
    staged_ = target_.string() + fmt::format(".{}.part", gettid());
    stream_.open(staged_, std::ios::binary);
    if (!stream_) refuse(last_system_error());
    if (fs::exists(old)) fs::permissions(staged_, old.permissions(), error);
  }
  ~StagedFile() {
    std::error_code ignored;
    fs::remove(staged_, ignored);
  }
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  const fs::path& target() const { return target_; }

  void write(const Array& values) {
    format_.encode(values, stream_);
    stream_.close();
    if (!stream_) refuse(last_system_error());
  }

  void commit() const {
    std::error_code error;
    fs::rename(staged_, target_, error);
    if (error) refuse(error.message());
  }

 private:
  [[noreturn]] void refuse(std::string_view cause) const {
    fail("cannot write {}: {}", name_, cause);
  }

  std::string name_;
  Format format_;
  fs::path target_;
  fs::path staged_;
  std::ofstream stream_;
};

std::list<StagedFile> stage(const std::vector<fs::path>& paths) {
  std::list<StagedFile> files;
  std::set<fs::path> targets;
  for (const fs::path& path : paths) {
    const bool is_new = targets.insert(files.emplace_back(path).target()).second;
    require(is_new, "{} is named for two outputs", path.string());
  }
  return files;
}

}  // namespace

Array read_array(const fs::path& path) {
  const std::string bytes = contents(path);
  const Format& format = format_of(path);
  try {
    return format.decode(bytes);
  } catch (const Error& error) {
    fail("{}: {}", path.string(), error.what());
  }
}

void write_array(const fs::path& path, const Array& values) {
  StagedFile file(path);
  file.write(values);
  file.commit();
}

void write_arrays(const std::vector<Output>& outputs) {
  std::vector<fs::path> paths(outputs.size());
  std::ranges::transform(outputs, paths.begin(), &Output::path);
  std::list<StagedFile> files = stage(paths);
  auto output = outputs.begin();
  for (StagedFile& file : files) file.write((output++)->values);
  for (const StagedFile& file : files) file.commit();
}

void check_writable(const std::vector<fs::path>& paths) { stage(paths); }

}  // namespace sparsop::io
