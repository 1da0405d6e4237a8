// Numeric variables of MATLAB files, and numeric fields of their structs.
#include <fstream>

#include <sparsop/io/formats.hpp>
#include <sparsop/io/matlab/session.hpp>
#include <sparsop/io/matlab/versions.hpp>
#include <sparsop/io/table/octave.hpp>

namespace sparsop::io::detail {
namespace {

/// Octave saves in formats of its own, whatever the file is called.
void refuse_octave_formats(std::istream& file) {
  std::string front(1024, '\0');
  file.read(front.data(), std::ssize(front));
  file.clear();
  const bool is_text =
      front.starts_with("# Created by Octave") || (front.starts_with('#') && is_octave_text(front));
  require(!is_text && !front.starts_with("Octave-1-"),
          "this is Octave's {} format, not MATLAB's; write it with save -v7",
          is_text ? "text" : "binary");
}

/// Calls `work` with the reader for the file's version.
template <class Work>
auto with_mat_reader(const std::filesystem::path& path, const Work& work) {
  std::ifstream stream(path, std::ios::binary);
  refuse_octave_formats(stream);
  const MatSession session;
  const mat_ft version = Mat_GetVersion(MatSession::open(path).get());
  if (version == MAT_FT_MAT73) return work(*mat73_reader(path));
  if (version == MAT_FT_MAT5) return work(*mat5_reader(stream));
  return work(*mat4_reader(path));
}

}  // namespace

std::vector<std::string> list_mat(const std::filesystem::path& path) {
  return with_mat_reader(path, [](MatReader& reader) { return reader.variables(); });
}

Contents decode_mat(Source& source) {
  return {with_mat_reader(source.path,
                          [&](MatReader& reader) { return read_mat_variable(reader, source); })};
}

}  // namespace sparsop::io::detail
